# Prove it with --reals: braking distance is quadratic in speed. The figures are those of the MARVeLus paper (Chen et al.).
monitor: follower
description: A car that brakes in time never reaches the one ahead, however hard that one brakes.

step: {every: 100ms}

constants:
  TICK: {is: 0.1, text: Seconds between two decisions.}
  BRAKING: 0.136
  THRUST: 0.06
  STANDOFF: {is: 0.5, text: Metres to leave between the two stopping points.}

nodes:
  run_out:
    text: How far a car goes from this speed if it brakes from now on.
    params: {speed: double}
    returns: speed * (speed / BRAKING + TICK) / 2
  speed_after:
    params: {speed: double, push: double}
    returns: max(speed + push * TICK, 0.0)

streams:
  leader_speed: 0.5 fby speed_after(leader_speed, if leader_at < 4 then 0.0 else -BRAKING)
  leader_at: initially(2.0, (0.0 fby leader_at) + TICK * leader_speed)
  own_speed: 0.5 fby speed_after(own_speed, if is_safe_to_push then THRUST else -BRAKING)
  own_at: initially(0.0, (0.0 fby own_at) + TICK * own_speed)
  leader_stops_at: leader_at + run_out(leader_speed)
  own_stops_at: own_at + run_out(own_speed)
  cost_of_pushing:
    text: A bound on how much further the stopping point moves in two more ticks of thrust.
    is: 2 * TICK * (own_speed + THRUST * TICK) * (BRAKING + THRUST) / BRAKING
  is_safe_to_push: own_stops_at + cost_of_pushing + STANDOFF < leader_at + run_out(leader_speed - BRAKING * TICK)

prove:
  no_collision: own_at < leader_at
  no_reversing: min(own_speed, leader_speed) >= 0
  stops_behind: own_stops_at < leader_stops_at

examples:
  both_come_to_rest:
    steps: 300
    clear: [no_collision, no_reversing, stops_behind]
