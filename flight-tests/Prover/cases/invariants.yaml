# None of these is inductive by itself.
monitor: invariants
inputs: {go: bool, stop: bool}
streams:
  odd: 1 fby odd + 4
  ring: 0 fby (if not go then ring else if ring == 999 then 0 else ring + 1)
  up: 0 fby up + int32(go)
  down: 0 fby down - int32(go)
machines:
  pump:
    initial: idle
    outputs:
      strokes: {type: int32, initial: 0}
    states:
      idle:
        set: {strokes: 0}
        until: [{if: go, then: running}]
      running:
        set: {strokes: last(strokes) + int32(go)}
        until: [{if: stop or strokes == 200, then: idle}]
prove:
  odd_is_never_ten: odd != 10
  ring_skips_5000: ring != 5000
  counters_mirror: up == 77 implies down == -77
  strokes_stay_low: strokes != 300
  few_strokes_at_12: strokes < 12
