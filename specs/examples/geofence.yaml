# A fence with a ceiling, and a circle to keep out of. `in_polygon` and `distance_m` come from the standard library.
monitor: geofence
description: Keeps a vehicle over its field, under a ceiling and away from a mast.

constants:
  # Corners are [latitude, longitude] in degrees. The polygon need not be convex: this one is an L.
  FIELD: "[[47.000, 8.000], [47.000, 8.010], [47.003, 8.010], [47.003, 8.005], [47.006, 8.005], [47.006, 8.000]]"
  MAST: "[47.001, 8.008]"
  MAST_CLEARANCE: 50.0
  CEILING: 120.0

inputs:
  # A position of 0, 0 means that there is no fix yet. `where` makes such a message no update.
  lat:
    unit: deg
    mavlink: GLOBAL_POSITION_INT.lat / 1e7 where lat != 0 or lon != 0
  lon:
    unit: deg
    mavlink: GLOBAL_POSITION_INT.lon / 1e7 where lat != 0 or lon != 0
  height:
    unit: m
    mavlink: GLOBAL_POSITION_INT.relative_alt / 1000.0

streams:
  inside: in_polygon(lat, lon, FIELD)
  to_mast: {is: "distance_m(lat, lon, MAST[0], MAST[1])", unit: m}

triggers:
  breach:
    require: inside
    args: [lat, lon]
  comes_back:
    text: After a breach, the vehicle is back inside within ten seconds.
    # This looks ahead. Its firing is about the step of the breach, and comes once the ten seconds have passed.
    require: falling(inside) implies eventually[0, 10s](inside)
    severity: critical
  near_mast:
    require: to_mast >= MAST_CLEARANCE
    args: [to_mast]
  too_high:
    # One episode, however the height wavers about the ceiling: it ends only 5 m below.
    when: hysteresis(height, CEILING - 5, CEILING)
    args: [height]

examples:
  along_both_arms_of_the_field:
    records:
      - {lat: 47.002, lon: 8.009, height: 50.0}
      - {lat: 47.002, lon: 8.002}
      - {lat: 47.005, lon: 8.002}
    clear: [breach, comes_back, near_mast, too_high]
  cutting_the_corner:
    records:
      - {time: 0s, lat: 47.002, lon: 8.007, height: 50.0}
      - {time: 5s, lat: 47.004, lon: 8.006}
      - {time: 9s, lat: 47.005, lon: 8.004}
    fires: {breach: [5s]}
    clear: [comes_back]
  a_flyaway:
    records:
      - {time: 0s, lat: 47.001, lon: 8.0075, height: 110.0}
      - {time: 5s, lon: 8.011, height: 121.0}
      - {time: 10s, lon: 8.012, height: 118.0}
      - {time: 16s, lon: 8.013, height: 122.0}
    fires: {near_mast: [0s], breach: [5s..16s], comes_back: [5s], too_high: [5s..16s]}
