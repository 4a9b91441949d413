monitor: records_and_ticks
step: {inputs: [x], every: 1s}
inputs: {x: bool, y: bool}
prove:
  gaps_are_short: time - (0s fby time) <= 1s
  a_record_is_now: fresh(x) implies age(x) == 0s
  ticks_never_come_at_1: fresh(x)
  silence_is_short_at_4: age(x) < 3s
  others_keep_up_at_1: fresh(y)
