monitor: foregone
inputs: {u: uint64, n: int32}
streams:
  same: abs(u) != u
  in_the_gap: uint64(n) == 4318004882425388116
