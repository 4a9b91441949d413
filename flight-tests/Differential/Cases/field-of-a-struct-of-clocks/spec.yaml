monitor: clocks
types:
  Stamp: {struct: {number: int64, at: duration}}
inputs: {x: bool}
streams:
  now: Stamp(number = step, at = time).at
