# The standard library. A spec may use these with no import, and may hide any of them with a name of its own.
constants:
  PI: 3.141592653589793
  EARTH_RADIUS_M: {is: 6371008.8, text: The mean radius of the WGS 84 ellipsoid.}

nodes:
  delta:
    text: The change in x since the step before; zero at the first step.
    params: {x: any}
    returns: x - (x fby x)

  rate:
    text: >-
      The change in x per second, between its two latest different values, or zero until it has had two. While x stands
      still for longer than it last took to change, the rate falls as the time since that change grows.
    params: {x: any}
    streams:
      moves: double(x) != from_value and time > from_time
      from_time: time fby (if moves then time else from_time)
      from_value: double(x) fby (if moves then double(x) else from_value)
      change: if moves then double(x) - from_value else 0.0 fby change
      took: if moves then time - from_time else 1us fby took
    returns: change / seconds(if moves then took else max(took, time - from_time))

  count_when:
    text: The number of steps at which inc has held, up to limit.
    params: {limit: int32, inc: bool}
    streams:
      before: 0 fby n
      n: if inc and before < limit then before + 1 else min(before, limit)
    returns: n
    rely: limit >= 0
    guarantee: 0 <= result <= limit

  time_since:
    text: The time since p last held, or since the first step if it has not.
    params: {p: bool}
    streams:
      latest: if p then time else time fby latest
    returns: time - latest

  latch:
    text: True from a step where set holds until one where clear holds. Where both hold, set wins.
    params: {set: bool, clear: bool}
    returns: (not clear) since set

  hysteresis:
    text: True from when x rises above high until it falls below low.
    params: {x: any, low: any, high: any}
    returns: (not (x < low)) since x > high

  clock:
    text: True at one step in every period, first at the step numbered phase.
    params: {period: int32, phase: int32}
    streams:
      count: 0 fby (if count + 1 >= period then 0 else count + 1)
    returns: count == phase
    rely: 0 <= phase < period

  majority:
    text: The value that most elements of an array have; among equals, the first. Ask has_majority whether to trust it.
    params: {votes: any}
    streams:
      support: array(count(votes[j] == votes[i] for j in 0..length(votes)) for i in 0..length(votes))
      most: max(support[i] for i in 0..length(votes))
    returns: votes[min(if support[i] == most then i else length(votes) - 1 for i in 0..length(votes))]

  has_majority:
    text: Whether over half the elements of an array are equal.
    params: {votes: any}
    returns: any(count(votes[j] == votes[i] for j in 0..length(votes)) > length(votes) / 2 for i in 0..length(votes))

  median3:
    text: The middle one of three numbers, which outvotes one wild sensor.
    params: {a: any, b: any, c: any}
    returns: max(min(a, b), min(max(a, b), c))

  radians:
    params: {angle: double}
    returns: angle * (PI / 180)

  degrees:
    params: {angle: double}
    returns: angle * (180 / PI)

  wrap_180:
    text: An angle in degrees, brought into the range from -180 up to 180.
    params: {angle: double}
    returns: angle - 360 * floor((angle + 180) / 360)

  distance_m:
    text: The great-circle distance in metres between two places, given in degrees.
    params: {lat1: double, lon1: double, lat2: double, lon2: double}
    streams:
      haversine: sin(radians(lat2 - lat1) / 2) ** 2 + cos(radians(lat1)) * cos(radians(lat2)) * sin(radians(lon2 - lon1) / 2) ** 2
    returns: 2 * EARTH_RADIUS_M * asin(sqrt(clamp(haversine, 0, 1)))

  bearing_deg:
    text: The direction in which the great circle leaves the first place for the second, clockwise from north, from -180 to 180.
    params: {lat1: double, lon1: double, lat2: double, lon2: double}
    streams:
      east: sin(radians(lon2 - lon1)) * cos(radians(lat2))
      north: sin(radians(lat2 - lat1)) + 2 * sin(radians(lat1)) * cos(radians(lat2)) * sin(radians(lon2 - lon1) / 2) ** 2
    returns: degrees(atan2(east, north))

  in_polygon:
    text: >-
      Whether a place is inside a polygon of [latitude, longitude] corners in degrees, joined by great circles. The polygon
      may cross the date line or hold a pole, and its corners lie within 5,000 km of one another.
    params: {lat: double, lon: double, corners: any}
    streams:
      bearings: array(bearing_deg(lat, lon, corners[i][0], corners[i][1]) for i in 0..length(corners))
      swept: sum(wrap_180(bearings[(i + 1) % length(corners)] - bearings[i]) for i in 0..length(corners))
    # Seen from inside, the corners go once around. So they do from the far side of the Earth, which the distance rules out.
    returns: abs(swept) > 180 and distance_m(lat, lon, corners[0][0], corners[0][1]) < 10000000
