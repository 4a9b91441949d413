# gcc's -Wconversion looks through the cast of the right operand.
monitor: wrapped
inputs: {x: uint32, n: int8, m: int16}
streams:
  sum: x + uint32(n)
  mask: x & uint32(int64(m))
  either: x - uint32(if n < 0 then uint32(n) else n)
  round_trip: x + uint32(uint64(m))
