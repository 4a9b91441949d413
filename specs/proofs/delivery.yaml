# Paths are one-dimensional: each is a stretch of one corridor. After the delivery study in the Koord paper (Ghosh et al.).
# Prove it with --reals. With --set CLEARANCE=2.9, which is under 2 * BETA + EPSILON, it is refuted.
monitor: delivery
description: Robots that claim only paths well clear of all other claims, and keep near their own, stay apart.

fleet: {size: ROBOTS}
step: {every: 1s, wait_for_all: true}

constants:
  ROBOTS: 3
  BETA: {is: 1.0, text: How far a robot may stray from its path.}
  EPSILON: {is: 1.0, text: The least distance between two robots.}
  CLEARANCE: {is: 2 * BETA + EPSILON, text: The least distance between two claimed paths.}
  DOCK_SPACING: 10.0

types:
  Stretch:
    struct: {low: double, high: double}

nodes:
  are_clear:
    params: {a: Stretch, b: Stretch}
    returns: a.high + CLEARANCE <= b.low or b.high + CLEARANCE <= a.low

inputs:
  position: {type: double, unit: m, per_vehicle: true}
  asker: {type: int32, text: The robot that holds the lock on the claims in this round.}
  wanted: {type: Stretch, text: The path that it asks for.}

streams:
  is_granted: wanted.low <= wanted.high and all(r == asker or are_clear(wanted, claim[r]) for r in 0..FLEET)
  claim: >-
    array(Stretch(low = r * DOCK_SPACING, high = r * DOCK_SPACING) for r in 0..FLEET)
    fby array(if is_granted and r == asker then wanted else claim[r] for r in 0..FLEET)

assume:
  keeps_to_path: all(claim[r].low - BETA <= position[r] <= claim[r].high + BETA for r in 0..FLEET)

prove:
  claims_are_clear: all(are_clear(claim[a], claim[b]) for a in 0..FLEET for b in 0..a)
  robots_are_apart: all(abs(position[a] - position[b]) >= EPSILON for a in 0..FLEET for b in 0..a)

examples:
  a_refused_path:
    text: Robot 0 is refused a path that ends 2 m from robot 1's dock, and drives it all the same.
    records:
      - {position: array(r * DOCK_SPACING for r in 0..FLEET), asker: 0, wanted.low: 0.0, wanted.high: 8.0}
      - {"position[0]": 8.5, "position[1]": 9.0}
    fires: {keeps_to_path: [1s], robots_are_apart: [1s]}
  a_granted_path:
    records:
      - {position: array(r * DOCK_SPACING for r in 0..FLEET), asker: 0, wanted.low: 0.0, wanted.high: 7.0}
      - {"position[0]": 8.0, "position[1]": 9.0}
    clear: [keeps_to_path, claims_are_clear, robots_are_apart]
