# Try it on synthetic-flight.tlog, a generated flight whose battery runs low.
monitor: battery_watch
description: Battery and link rules for a three-cell quadcopter.

# A step on each update, and once a second so that silence is noticed.
step: {inputs: all, every: 1s}

constants:
  RESERVE: 10.5

inputs:
  volts:
    type: double
    unit: V
    mavlink: SYS_STATUS.voltage_battery / 1000.0 where voltage_battery != 65535
  armed:
    type: bool
    mavlink: HEARTBEAT.base_mode & MAV_MODE_FLAG_SAFETY_ARMED != 0

streams:
  low: volts < RESERVE

triggers:
  low_battery:
    text: The battery stays under its reserve for three seconds in flight.
    when: armed and held(low, 3s)
    args: [volts]
    severity: warning
  lands_in_time:
    text: The vehicle disarms within a minute of reaching the reserve.
    require: armed and rising(low) implies eventually[0, 60s](not armed)
    severity: critical
  link_lost:
    text: No heartbeat comes for three seconds.
    when: age(armed) > 3s

# Small logs with the firings that each must give. `monitor test` runs them.
examples:
  a_short_dip_is_no_low_battery:
    records:
      - {time: 0s, armed: true, volts: 12.0}
      - {time: 1s, armed: true, volts: 10.0}
      - {time: 3s, armed: true, volts: 11.0}
      - {time: 4s, armed: false}
    clear: [low_battery, lands_in_time, link_lost]
  the_link_drops_and_it_flies_on:
    records:
      - {time: 0s, armed: true, volts: 12.0}
      - {time: 2s, armed: true, volts: 10.0}
      - {time: 70s, armed: true}
    fires: {low_battery: [5s], lands_in_time: [2s], link_lost: [6s]}
