name: perf
number: 1
