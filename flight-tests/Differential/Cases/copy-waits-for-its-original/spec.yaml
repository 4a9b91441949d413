# The copy keeps no field of r, and still has no value until r has arrived.
monitor: copy
types:
  Reading: {struct: {level: int32}}
inputs: {r: Reading, x: int32}
streams:
  changed_copy: with(r, level = x)
triggers:
  high: changed_copy.level > 3
