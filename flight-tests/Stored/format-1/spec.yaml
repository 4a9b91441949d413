# Stored as a user would have stored it. Never edit the files in this folder: a new format gets a folder of its own.
monitor: stored
format: 1
description: One of each thing that results and tables keep.
step: {inputs: all, every: 1s}
types:
  Volts: {refine: double, where: 0 <= it <= 60}
  Power_t: {struct: {Header: "uint8[16]", Volts: double, Armed: bool}}
constants:
  RESERVE: {type: Volts, is: 10.5, tunable: true, unit: V}
  CELLS: {type: uint8, is: 3, tunable: true}
cfs:
  topics:
    power: {mid: 0x0890, type: Power_t}
inputs:
  volts: {type: double, unit: V, cfs: power.Volts}
  armed: {cfs: power.Armed}
machines:
  phase:
    initial: ground
    states:
      ground: {unless: [{if: armed, then: flying}]}
      flying: {unless: [{if: not armed, then: ground}]}
triggers:
  low:
    id: BAT-1
    text: The battery stays above its reserve in flight.
    when: phase.flying and held(volts < RESERVE, 1s)
    args: [volts, phase]
    severity: warning
  lands: {require: "volts < RESERVE implies eventually[0, 30s](not armed)"}
  overcharged: volts > 4.3 * CELLS
assume:
  sane: volts >= 0
prove:
  follows: phase.flying iff armed
  never_flat: volts > 1
examples:
  sags:
    records: [{volts: 12, armed: true}, {volts: 10}, {volts: 10}]
    fires: {low: [2s]}
