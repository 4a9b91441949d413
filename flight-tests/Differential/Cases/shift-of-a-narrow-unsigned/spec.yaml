# Under the undefined-behaviour sanitizer, gcc sees a narrowing in this shift that it does not see without.
monitor: narrow
inputs: {x: uint16, n: int16}
triggers:
  odd: x >> n & 1 == 1
