name: prod
number: 1
