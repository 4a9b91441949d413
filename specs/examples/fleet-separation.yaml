# One monitor watches several vehicles. Replay one log that holds them all, or a log for each with --merge.
monitor: fleet_separation
description: Three vehicles keep apart, and each keeps reporting.

# MAVLink system numbers. FLEET is how many there are.
fleet: {systems: [1, 2, 3]}

# Each step is a round: it sees the latest position of every vehicle at one moment.
step: {every: 500ms}

constants:
  HORIZONTAL: 10.0
  VERTICAL: 5.0

# A `per_vehicle` input is an array with a slot for each vehicle, which arrives on its own.
inputs:
  lat:
    per_vehicle: true
    mavlink: GLOBAL_POSITION_INT.lat / 1e7 where lat != 0 or lon != 0
  lon:
    per_vehicle: true
    mavlink: GLOBAL_POSITION_INT.lon / 1e7 where lat != 0 or lon != 0
  altitude:
    per_vehicle: true
    unit: m
    mavlink: GLOBAL_POSITION_INT.alt / 1000.0

triggers:
  separated:
    text: Every two vehicles are apart, sideways or in height.
    # `j in 0..i` takes each pair once. The rule starts when every vehicle has been heard.
    require: >-
      all(distance_m(lat[i], lon[i], lat[j], lon[j]) >= HORIZONTAL or abs(altitude[i] - altitude[j]) >= VERTICAL
          for i in 0..FLEET for j in 0..i)
    args: [lat, lon, altitude]
    severity: critical
  silent:
    text: A vehicle has given no position for two seconds, so the separation is not known.
    # `age` does not wait for its input, so this also catches a vehicle that is never heard.
    when: any(age(lat[i]) > 2s for i in 0..FLEET)
    args:
      ages: array(age(lat[i]) for i in 0..FLEET)

# A ten-thousandth of a degree of latitude is 11 m.
examples:
  one_passes_over_another:
    records:
      - {time: 0s, lat: "[47.0000, 47.0002, 47.0004]", lon: "[8.0, 8.0, 8.0]", altitude: "[420.0, 430.0, 420.0]"}
      - {time: 1s, "lat[1]": 47.0000}
    clear: [separated, silent]
  two_meet_at_one_height:
    records:
      - {time: 0s, lat: "[47.0000, 47.0002, 47.0004]", lon: "[8.0, 8.0, 8.0]", altitude: "[420.0, 430.0, 420.0]"}
      - {time: 1s, "lat[2]": 47.00005}
      - {time: 2s, "lat[2]": 47.0003}
    fires: {separated: [1s..1500ms]}
  the_third_is_never_heard:
    records:
      - {time: 0s, "lat[0]": 47.0000, "lat[1]": 47.0002}
      - {time: 2s, "lat[0]": 47.0000, "lat[1]": 47.0002}
      - {time: 3s, "lat[0]": 47.0000, "lat[1]": 47.0002}
    fires: {silent: [2500ms]}
