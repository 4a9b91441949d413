monitor: periodic
step: {every: 250ms}
inputs:
  x: int32
  spare: {type: int32, default: 7}
prove:
  time_follows_steps: step < 1000 implies time == 250ms * step
  fresh_is_young: fresh(x) implies age(x) < 250ms
  stale_holds: not fresh(x) implies not changed(x)
  unseen_is_default: not seen(spare) implies spare == 7
  spare_comes_at_0: seen(spare)
  never_silent_at_5: age(x) <= 1s
  updates_are_on_ticks_at_1: fresh(x) implies age(x) == 0s
  window_holds_five: count_over[0, 1s](x > 0) <= 5
