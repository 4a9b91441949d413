# gcc's -Wconversion looks through the cast of the right operand.
monitor: wrapped
inputs: {x: uint32, n: int8, m: int16}
streams:
  sum: x + uint32(n)
  mask: x & uint32(int64(m))
