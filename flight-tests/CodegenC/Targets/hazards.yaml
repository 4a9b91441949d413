# Every operation that C leaves undefined for some operand, and every kind of memory.
monitor: hazards
step: {inputs: all, every: 1s, max_rate: 2}
inputs: {a: int32, b: int32, wide: int64, wider: int64, u: uint64, small: int8, x: double, f: float, d: duration, cells: 'int16[4]', p: bool, q: bool}
triggers:
  sums: a + b > a - b or wide + wider > wide - wider
  products: a * b > 0 or wide * wider > 0 or small * small > 4
  quotients: a / b > a % b or wide / wider > wide % wider or u / uint64(a) > u % uint64(b)
  signs: -a > abs(b) or -wide > abs(wider) or abs(small) > sign(small)
  shifts: a << b > a >> b or wide << a > wide >> small or u << u > u >> wide
  casts: int32(x) > int8(f) or int64(x) > 0 or uint64(x) > uint8(f) or float(x) > f
  floats: f * f + f > 2 or x / x > sqrt(x) or pow(x, x) > log(x) or min(f, 1.0) > atan2(f, f) or not isfinite(x)
  indexes: cells[a] > cells[u] or with(cells, small, 1) == cells
  durations: d + time > d * a or age(p) > d
  past: p since[3, 9] q or once[1s, 1001ms](p) or historically[0, 5 by a](q) or held(p, 3s)
  folds: sum_over[0, 3](a) > max_over[0, 2s](b) or mean_over[0, 4](x) > 1
  future: p until[1, 4] (q or always[0, 2s](once[1, 2](next(p))))
