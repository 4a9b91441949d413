# A `model` stands in for an input when there is no log, so the rules can be tried before the plant exists:
#   monitor simulate specs/examples/water-tank.yaml --steps 300 --trace tank.csv
# Add --set INFLOW=1.0 to see a pump that is too weak. Replay and flight ignore the models and read the real inputs.
monitor: water_tank
description: A tank that drains all the time, and a pump that refills it between two marks.

step: {every: 1s}

constants:
  LOW_MARK: 40.0
  HIGH_MARK: 80.0
  # Litres in each step.
  INFLOW: 5.0
  OUTFLOW: 2.0

inputs:
  level:
    type: double
    unit: L
    # The plant. `a fby b` is a at the first step and then the b of the step before, which is what lets the loop close.
    model: 60.0 fby max(0.0, level - OUTFLOW + (if pump then INFLOW else 0.0))
  pump:
    type: bool
    # The controller.
    model: should_pump

streams:
  should_pump: latch(level < LOW_MARK, level > HIGH_MARK)

triggers:
  in_range:
    require: 20 <= level <= 90
    args: [level, pump]
    severity: critical
  pump_obeys:
    text: The pump does not differ from its command for two seconds.
    when: held(pump != should_pump, 2s)
  pump_delivers:
    text: A pump that has run for three seconds has raised the level.
    require: held(pump, 3s) implies level > min_over[0, 3s](level)
    args: [level]

examples:
  # With `steps`, an example runs on the models.
  the_design_keeps_the_level:
    steps: 300
    clear: [in_range, pump_obeys, pump_delivers]
  # With `records`, it runs on these values.
  the_pump_sticks_on:
    records:
      - {time: 0s, level: 79.0, pump: false}
      - {time: 1s, level: 82.0, pump: true}
      - {time: 2s, level: 85.0}
      - {time: 3s, level: 88.0}
      - {time: 4s, level: 91.0}
    fires: {pump_obeys: [3s], in_range: [4s]}
  the_tank_leaks:
    records:
      - {time: 0s, level: 39.0, pump: true}
      - {time: 2s, level: 37.0}
      - {time: 4s, level: 35.0}
    fires: {pump_delivers: [3s]}
