monitor: floats
inputs: {x: double, y: double, f: float, i: int32}
prove:
  trichotomy_at_0: x < y or x == y or x > y
  mean_is_between: 0 <= x <= 10 and 0 <= y <= 10 implies 0 <= (x + y) / 2 <= 10
  tenths_add_up_at_0: x == 0.1 implies x + 0.2 == 0.3
  float_holds_any_int_at_0: int32(float(i)) == i
  double_holds_any_int: int32(double(i)) == i
  nan_casts_to_zero: isnan(f) implies int16(f) == 0
  clamp_hides_nan_at_0: 0 <= clamp(x, 0, 1) <= 1
  sum_is_finite_at_0: isfinite(f) implies isfinite(f + f)
  floor_is_below: isfinite(x) implies floor(x) <= x
  sine_is_bounded: isfinite(x) implies abs(sin(x)) <= 1
  sine_is_small_at_0: isfinite(x) implies sin(x) < 0.9
