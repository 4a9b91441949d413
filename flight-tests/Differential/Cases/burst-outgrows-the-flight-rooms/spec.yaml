# The log has twelve steps in a second where max_rate allows one. Replay makes more room, and loses no verdict.
monitor: burst
step: {max_rate: 1}
inputs: {p: bool}
streams:
  recent: count_over[0, 1s](p)
triggers:
  soon: eventually[0, 1s](not p)
  a_second_ago: once[1s, 1s](p)
