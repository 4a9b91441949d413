# Most rules hold in one phase of flight only. A state machine names the phases once, and each rule says where it applies.
monitor: flight_phases
description: Follows a copter from the ground to cruise and back, with a rule for each phase.

constants:
  CRUISE_HEIGHT: 10.0
  GROUND_HEIGHT: 0.5
  LANDING_SPEED: 1.5

inputs:
  armed:
    mavlink: HEARTBEAT.base_mode & MAV_MODE_FLAG_SAFETY_ARMED != 0
  height:
    unit: m
    mavlink: GLOBAL_POSITION_INT.relative_alt / 1000.0
  sink:
    unit: m/s
    mavlink: GLOBAL_POSITION_INT.vz / 100.0

machines:
  phase:
    initial: parked
    # An output is a stream that states may set. Where none does, it keeps its value.
    outputs:
      flights: {type: int32, initial: 0}
      slow_climb: {type: bool, initial: false}
    states:
      parked:
        # `unless` is tested first, so the new state runs in the same step. The first true guard wins.
        unless:
          - {if: armed and height > GROUND_HEIGHT, then: takeoff}
      takeoff:
        # `then` restarts a state's memory, so `initially` and `held` begin again with each takeoff.
        set:
          flights: initially(last(flights) + 1, last(flights))
          slow_climb: held(true, 20s)
        unless:
          - {if: not armed, then: parked}
          - {if: height >= CRUISE_HEIGHT, then: cruise}
      cruise:
        unless:
          - {if: not armed, then: parked}
          - {if: height < CRUISE_HEIGHT / 2, then: landing}
      landing:
        unless:
          - {if: not armed, then: parked}
          - {if: height >= CRUISE_HEIGHT, then: cruise}

triggers:
  takeoff_stalls:
    text: A takeoff has not reached cruise height in 20 seconds.
    when: phase.takeoff and slow_climb
    args: [height, flights]
    severity: warning
  hard_landing:
    text: Coming down from cruise, the vehicle sinks no faster than the landing speed near the ground.
    require: phase.landing implies sink <= LANDING_SPEED
    args: [sink, height]
  disarmed_aloft:
    text: The motors stop in cruise.
    when: previous(phase.cruise) and phase.parked
    args: [height]
    severity: critical

# A record with no time comes a second after the one before, and an input keeps its value until a record changes it.
examples:
  a_good_flight:
    records:
      - {armed: true, height: 0.0, sink: 0.0}
      - {height: 4.0, sink: -3.0}
      - {height: 12.0}
      - {height: 8.0, sink: 3.0}
      - {height: 4.0, sink: 1.0}
      - {armed: false, height: 0.0, sink: 0.0}
    clear: [takeoff_stalls, hard_landing, disarmed_aloft]
  the_second_takeoff_is_timed_afresh:
    records:
      - {time: 0s, armed: true, height: 1.0, sink: 0.0}
      - {time: 15s, armed: false}
      - {time: 16s, armed: true}
      - {time: 30s, height: 2.0}
      - {time: 36s, height: 3.0}
    fires: {takeoff_stalls: [36s]}
  a_drop_and_then_a_cut:
    records:
      - {armed: true, height: 1.0, sink: 0.0}
      - {height: 12.0}
      - {height: 4.0, sink: 4.0}
      - {height: 11.0, sink: -2.0}
      - {armed: false}
    fires: {hard_landing: [2s], disarmed_aloft: [4s]}
