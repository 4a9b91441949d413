# Three sensors measure one thing. A node states a rule once, and each call of it has its own memory.
monitor: sensor_voter
description: Votes among three airspeed sensors, and names one that strays.

constants:
  TOLERANCE: 2.0
  PATIENCE: 2s

nodes:
  agree:
    # Written so that a NaN agrees with nothing.
    params: {a: double, b: double}
    returns: abs(a - b) <= TOLERANCE
  outvoted:
    text: True once a sensor has stood against the other two for a while, and from then on.
    params: {own: double, left: double, right: double}
    streams:
      is_alone: agree(left, right) and not agree(own, left) and not agree(own, right)
    returns: once(held(is_alone, PATIENCE))

inputs:
  # With no binding, an input is read from the CSV columns of its name: speed[0], speed[1] and speed[2].
  speed: {type: "double[3]", unit: m/s}

streams:
  # The middle reading outvotes one wild sensor.
  voted: median3(speed[0], speed[1], speed[2])
  # A comprehension makes three calls, and so three memories.
  failed: array(outvoted(speed[i], speed[(i + 1) % 3], speed[(i + 2) % 3]) for i in 0..3)

triggers:
  sensor_failed:
    when: any(rising(failed[i]) for i in 0..3)
    args: [failed, speed, voted]
    severity: warning
  no_quorum:
    text: Some two sensors that have not failed agree.
    require: any(agree(speed[i], speed[j]) and not failed[i] and not failed[j] for i in 0..3 for j in 0..i)
    args: [speed]
    severity: critical

examples:
  a_spike_is_outvoted:
    records:
      - {speed: "[20.0, 20.5, 19.8]"}
      - {"speed[1]": 90.0}
      - {"speed[1]": 20.4}
    clear: [sensor_failed, no_quorum]
  one_ices_up_and_then_another:
    records:
      - {time: 0s, speed: "[20.0, 20.5, 19.8]"}
      - {time: 1s, "speed[2]": 5.0}
      - {time: 3s, "speed[2]": 4.0}
      # Two now agree on the wrong value, but one of them is known to have failed.
      - {time: 4s, "speed[0]": 4.5}
    fires: {sensor_failed: [3s], no_quorum: [4s]}
