name: sample
number: 1
hosts:
  - {name: a, port: 80, open: True}
  - name: "b"
    port: 8.5
# A typo, so that a warning is printed.
_skipp: false
