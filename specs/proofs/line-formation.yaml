# After the Koord paper (Ghosh et al.): the coordination is proved, and the flight controllers are assumed and watched.
monitor: line_formation
description: Robots that each fly toward the middle of their two neighbours stay inside the arena.

fleet: {size: ROBOTS}
step: {every: 1s, wait_for_all: true}

constants:
  ROBOTS: 3
  SIDE: {is: 100.0, text: The arena is a cube with this edge in metres.}

nodes:
  in_arena:
    params: {place: "double[3]"}
    returns: all(0 <= place[axis] <= SIDE for axis in 0..3)

inputs:
  position:
    type: double[3]
    unit: m
    per_vehicle: true

streams:
  goal:
    text: The robots at the two ends hold still.
    is: >-
      array(if 0 < r < FLEET - 1
            then array((position[max(r - 1, 0)][axis] + position[min(r + 1, FLEET - 1)][axis]) / 2 for axis in 0..3)
            else position[r]
            for r in 0..FLEET)
  is_in: array(in_arena(position[r]) for r in 0..FLEET)
  aims_in: array(in_arena(goal[r]) for r in 0..FLEET)

assume:
  launched_inside: step > 0 or all(is_in[r] for r in 0..FLEET)
  flies_straight:
    text: A robot that is inside and heads for a point inside is still inside a round later.
    is: all(is_in[r] or not previous(is_in[r] and aims_in[r]) for r in 0..FLEET)

prove:
  all_inside: all(is_in[r] for r in 0..FLEET)

examples:
  a_gust:
    text: The middle robot is blown out. The broken assumption shows why the proof did not apply.
    records:
      - {"position[0]": [0.0, 0.0, 5.0], "position[1]": [2.0, 30.0, 5.0], "position[2]": [40.0, 40.0, 5.0]}
      - {"position[1]": [-1.0, 28.0, 5.0]}
    fires: {flies_straight: [1s], all_inside: [1s]}
