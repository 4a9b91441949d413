monitor: blocks
inputs: {tick: bool, wipe: bool}
streams:
  ticks: restart(activate(count_when(5, true), tick, 0), wipe)
  lately: activate(once[1, 2](wipe), tick, false)
prove:
  capped: 0 <= ticks <= 5
  never_full_at_4: ticks < 5
  lately_was_once: lately implies once(wipe and tick)
  the_end_is_far_at_1: step > 0 implies not at_end
