# A monitor for NASA's ICAROUS, which flies on cFE 6.7.
monitor: takeoff_guard
description: ICAROUS must not be told to take off soon after it has seen conflict traffic.

# Only the fields that the monitor reads are listed. With `includes`, the app's build checks them against ICAROUS's headers.
types:
  argsCmd_t:
    size: 144
    struct:
      param1: {type: double, offset: 24}
  bands_t:
    size: 488
    struct:
      numConflictTraffic: {type: int32, offset: 8}
  TrackBands:       # ICAROUS copies a packed bands_t behind a bare primary header, and C has no name for the two together
    c: none
    packed: true
    struct: {header: "uint8[6]", bands: bands_t}

constants:
  ICAROUS_COMMANDS_MID: 0x081A
  ICAROUS_BANDS_TRACK_MID: 0x0350

cfs:
  api: 6.7
  clock: arrival    # the bands carry no time stamp
  includes: [Icarous_msg.h, Icarous_msgids.h, traffic_msgids.h]
  topics:
    argsCmd: {mid: ICAROUS_COMMANDS_MID, type: argsCmd_t}
    track: {mid: ICAROUS_BANDS_TRACK_MID, type: TrackBands}

# Periodic steps put the latest bands in the window even when few packets come.
step: {inputs: all, every: 100ms}

inputs:
  # The defaults start the trigger at once. Without them its window would open only at the first command, and see nothing before it.
  param1: {cfs: argsCmd.param1, default: 0}
  conflicts: {cfs: track.bands.numConflictTraffic, default: 0}

streams:
  takeoff: fresh(param1) and param1 == 1

triggers:
  takeoff_after_conflict:
    text: At a take-off command, there was no conflict traffic from 3 to 5 seconds before.
    require: takeoff implies historically[3s, 5s](conflicts == 0)
    args: [conflicts]
    severity: critical
  takeoff_unwatched:
    text: At a take-off command, traffic bands had been arriving for 5 seconds, so the rule above had something to judge.
    require: takeoff implies held(seen(conflicts) and age(conflicts) < 2s, 5s)
    severity: warning
