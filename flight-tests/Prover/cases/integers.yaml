monitor: integers
inputs: {i: int32, j: int32, u: uint32, byte: uint8, wide: int64}
prove:
  negation_flips_at_0: i < 0 implies -i > 0
  doubling_grows_at_0: u > 0 implies u * 2 > u
  mask_bounds: 0 <= i & 0x70 <= 112
  masks_split: (i & j) | (i & ~j) == i
  halving_truncates: i == -7 implies i / 2 == -3 and i % 2 == -1
  least_over_minus_one: i == -2147483648 and j == -1 implies i / j == i
  wide_shift_empties: j >= 32 or j < 0 implies i << j == 0 and i >> j == (if i < 0 then -1 else 0)
  shift_is_division_at_0: i >> 1 == i / 2
  narrowing_wraps: wide == 4294967297 implies int32(wide) == 1
  bytes_are_promoted: byte * byte >= byte
  table_has_zero_outside: "byte > 2 implies [4, 5, 6][byte] == 0"
