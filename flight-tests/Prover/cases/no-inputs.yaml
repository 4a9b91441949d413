monitor: no_inputs
streams:
  older: 0 fby newer
  newer: 1 fby older + newer
prove:
  small_at_12: older < 100
  steps_count: step >= 0
