# The place to start: one sensor, and rules about how long, how fast and how often.
monitor: engine_temp
description: Watches a piston engine's cylinder head and its cooling fan.

constants:
  # Try another limit without editing this file: --set HOT=200.0
  HOT: 220.0
  FASTEST_RISE: 15.0

inputs:
  temperature:
    type: double
    unit: degC
    mavlink: EFI_STATUS.cylinder_head_temperature
  fan_on:
    type: bool
    mavlink: RELAY_STATUS.on & 1 != 0

# A stream names a value that is computed at every step.
streams:
  hot: temperature > HOT

triggers:
  overheated:
    text: The head is hot for five seconds on end.
    # `when` fires while its condition is true. `args` are reported with the firing.
    when: held(hot, 5s)
    args:
      now: temperature
      peak: max_over[0, 5s](temperature)
    severity: critical
  fan_starts:
    text: The fan runs within two seconds of the head becoming hot.
    # `require` fires while its condition is false.
    require: rising(hot) implies eventually[0, 2s](fan_on)
  heats_too_fast:
    when: rate(temperature) > FASTEST_RISE
    severity: warning
  keeps_getting_hot:
    text: The head becomes hot three times in a minute.
    when: rising(hot) and count_over[0, 1min](rising(hot)) >= 3
    severity: warning

# `monitor test` runs these. `fires` gives the start of each episode, and a trigger that it does not list must not fire.
examples:
  the_fan_does_its_job:
    records:
      - {time: 0s, temperature: 215.0, fan_on: false}
      - {time: 1s, temperature: 222.0}
      - {time: 2s, temperature: 223.0, fan_on: true}
      - {time: 5s, temperature: 218.0}
    clear: [overheated, fan_starts, heats_too_fast, keeps_getting_hot]
  the_fan_is_dead:
    records:
      - {time: 0s, temperature: 215.0, fan_on: false}
      - {time: 1s, temperature: 222.0}
      - {time: 2s, temperature: 240.0}
      - {time: 6s, temperature: 250.0}
    fires: {fan_starts: [1s], heats_too_fast: [2s], overheated: [6s]}
  it_hunts_about_the_limit:
    records:
      - {temperature: 219.0, fan_on: true}
      - {temperature: 221.0}
      - {temperature: 219.0}
      - {temperature: 221.0}
      - {temperature: 219.0}
      - {temperature: 221.0}
    fires: {keeps_getting_hot: [5s]}
