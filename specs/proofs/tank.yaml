# A plant and its controller in one spec. The proof uses the level's model; replay checks the same claims on a real sensor.
# The figures are those of the water tank in the MARVeLus paper (Chen et al.).
monitor: water_tank
description: A leaking tank, refilled through a valve with hysteresis, neither runs dry nor spills.

step: {every: 100ms}

constants:
  PERIOD: {is: 0.1, text: Seconds between two decisions.}
  FILL: {is: 0.5, text: Rise in a second through the open valve.}
  LEAK: {is: 0.1, text: Fall in a second.}
  LOW_MARK: 1.5
  HIGH_MARK: 18.5

inputs:
  depth:
    type: double
    model: 15.0 fby depth + PERIOD * (supply - LEAK)

streams:
  valve_open: false fby (depth <= LOW_MARK or valve_open and depth < HIGH_MARK)
  supply: if valve_open then FILL else 0.0

prove:
  neither_dry_nor_spilling: 1 <= depth <= 19
  room_to_react:
    text: The valve acts a step late, so the level keeps one step's travel from the limit that it is heading for.
    is: if valve_open then depth <= 18.96 else depth >= 1.01

examples:
  a_whole_cycle:
    text: The tank drains to the low mark, fills to the high one, and drains again.
    steps: 2500
    clear: [neither_dry_nor_spilling, room_to_react]
