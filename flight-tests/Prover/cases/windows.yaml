monitor: windows
inputs: {p: bool, q: bool, n: int8}
prove:
  both_means_one: once[0, 2s](p and q) implies once[0, 2s](p)
  count_fits: 0 <= count_over[0, 4](p) <= 5
  count_is_small_at_4: count_over[0, 4](p) < 5
  extremes_enclose: min_over[0, 1s](n) <= n <= max_over[0, 1s](n)
  bunching_is_bounded_at_3: count_over[0, 1ms](p) <= 3
  hours_never_pass_at_1: not held(p, 3h)
  sum_is_short_at_2: sum_over[0, 2](n) <= 254
