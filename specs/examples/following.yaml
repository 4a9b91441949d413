# One vehicle follows another. A struct keeps each one's values together, and `assume` states what the rules take for granted.
monitor: following
description: A rover keeps a gap in which it could stop, whatever the one ahead does.

# A step ten times a second on the latest values, so that `age` notices a leader that has gone silent.
step: {every: 100ms}

types:
  Motion:
    struct:
      position: double
      speed: double

constants:
  BRAKING: 4.0
  REACTION: 500ms
  MARGIN: 2.0

nodes:
  stops_at:
    text: Where a vehicle comes to rest if it brakes after a delay.
    params: {vehicle: Motion, delay: duration}
    returns: vehicle.position + vehicle.speed * seconds(delay) + vehicle.speed ** 2 / (2 * BRAKING)

# Metres along the track, and metres a second.
inputs:
  leader: Motion
  own: Motion
  braking: bool

streams:
  room: stops_at(leader, 0s) - stops_at(own, REACTION)
  too_close: not (room >= MARGIN)

# An assumption is watched too, as a warning, so a log shows when the reasoning behind the rules did not apply.
assume:
  nobody_reverses: leader.speed >= 0 and own.speed >= 0

triggers:
  brakes_in_time:
    text: Once it is too close, the rover brakes within its reaction time, unless the gap opens again.
    require: too_close implies eventually[0, REACTION](braking or not too_close)
    args: [room]
  collision:
    when: own.position >= leader.position
    args: [own, leader]
    severity: critical
  leader_lost:
    text: The rover drives on with no word from the leader for a second.
    when: age(leader) > 1s and own.speed > 0 and not braking

examples:
  it_brakes_when_the_leader_does:
    records:
      - {time: 0s, leader.position: 20.0, leader.speed: 8.0, own.position: 0.0, own.speed: 8.0, braking: false}
      - {time: 1s, leader.position: 21.0, leader.speed: 0.0, own.position: 8.0}
      - {time: 1300ms, own.position: 10.4, braking: true}
      - {time: 3300ms, own.position: 18.4, own.speed: 0.0}
    clear: [brakes_in_time, collision, leader_lost]
  it_drives_on:
    records:
      - {time: 0s, leader.position: 20.0, leader.speed: 8.0, own.position: 0.0, own.speed: 8.0, braking: false}
      - {time: 1s, leader.position: 21.0, leader.speed: 0.0, own.position: 8.0}
      - {time: 3s, own.position: 24.0}
    fires: {brakes_in_time: [1s], leader_lost: [2100ms], collision: [3s]}
  the_leader_backs_up:
    records:
      - {time: 0s, leader.position: 20.0, leader.speed: 0.0, own.position: 0.0, own.speed: 0.0, braking: true}
      - {time: 1s, leader.position: 19.0, leader.speed: -1.0}
    fires: {nobody_reverses: [1s]}
