# A machine inside a machine says what a drive should do, and triggers compare the real drive with it.
monitor: stepper_motor
description: Checks the coil sequence of a stepper drive that can be paused and switched off.

inputs:
  enabled: bool
  paused: bool
  pulse: {type: bool, text: Each rising edge asks for one step.}
  coils: {type: uint8, text: "The coils that are powered, a bit for each."}

streams:
  # Memory in a state is frozen while the state is inactive. This edge is found out here, where it never is.
  advance: rising(pulse)

machines:
  drive:
    initial: idle
    outputs:
      wanted: {type: uint8, initial: 0}
      steps: {type: int32, initial: 0}
    states:
      idle:
        set: {wanted: 0, steps: 0}
        unless:
          # `then` enters afresh, so the inner machine begins at its initial state.
          - {if: enabled, then: turning}
      turning:
        set:
          steps: last(steps) + int32(advance)
        machines:
          # An inner machine may set the outputs of those around it.
          winding:
            initial: a
            states:
              a:
                set: {wanted: 0b0001}
                unless: [{if: advance, then: b}]
              b:
                set: {wanted: 0b0010}
                unless: [{if: advance, then: c}]
              c:
                set: {wanted: 0b0100}
                unless: [{if: advance, then: d}]
              d:
                set: {wanted: 0b1000}
                unless: [{if: advance, then: a}]
        unless:
          - {if: not enabled, then: idle}
          - {if: paused, then: holding}
      # This state sets nothing, so the same coil stays wanted and the rotor is held.
      holding:
        unless:
          - {if: not enabled, then: idle}
          # `resume` enters as it was left, so the sequence goes on from the same coil.
          - {if: not paused, resume: turning}

triggers:
  wrong_coils:
    require: coils == wanted
    args: [coils, wanted, steps]
  pulse_lost:
    text: A step is asked for while the drive cannot make it.
    when: advance and not drive.turning
    severity: warning
  held_too_long:
    text: One coil carries the holding current for a minute, and gets hot.
    when: held(drive.holding, 1min)

examples:
  a_pause_keeps_the_place_and_switching_off_forgets_it:
    records:
      - {enabled: true, paused: false, pulse: false, coils: 0b0001}
      - {pulse: true, coils: 0b0010}
      - {pulse: false, paused: true}
      - {paused: false}
      - {pulse: true, coils: 0b0100}
      - {pulse: false, enabled: false, coils: 0}
      - {enabled: true, coils: 0b0001}
    clear: [wrong_coils, pulse_lost, held_too_long]
  the_drive_starts_over_after_a_long_pause:
    records:
      - {time: 0s, enabled: true, paused: false, pulse: false, coils: 0b0001}
      - {time: 1s, pulse: true, coils: 0b0010}
      - {time: 2s, pulse: false, paused: true}
      - {time: 62s, pulse: true}
      - {time: 63s, paused: false, coils: 0b0001}
    fires: {pulse_lost: [62s], held_too_long: [62s], wrong_coils: [63s]}
