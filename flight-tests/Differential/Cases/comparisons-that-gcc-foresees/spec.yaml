monitor: foregone
inputs: {u: uint64, n: int32, b: bool}
streams:
  same: abs(u) != u
  in_the_gap: uint64(n) == 4318004882425388116
  complement: -3 != int8(2147483647 - int8(b))
