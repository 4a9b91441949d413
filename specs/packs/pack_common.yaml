# What the rule packs share. A pack that was copied out still finds this by name.
monitor: pack_common

nodes:
  smoothed:
    text: A first-order lag with the time constant tau, whatever the rate of steps.
    params: {x: double, tau: duration}
    streams:
      before: {type: double, is: x fby y}
      share: min(1.0, seconds(time - (time fby time)) / seconds(tau))
      y: {type: double, is: if isfinite(before) then before + (x - before) * share else x}
    returns: y

  persists:
    text: True once p has held for d, and until it has been absent for rest, so that one spell of trouble is one episode.
    params: {p: bool, d: duration, rest: duration}
    returns: not held(not p, rest) since held(p, d)

  cell_voltage:
    text: >-
      The mean voltage of a cell. Where cells is 0, it is taken to be the fewest lithium cells that could give
      the highest voltage so far. That errs towards too few, and so towards no alarm.
    params: {volts: double, cells: int32}
    streams:
      highest: {type: double, is: "max(volts, 0.0 fby highest)"}
    returns: volts / (if cells > 0 then double(cells) else ceil(highest / 4.4))

  tilt_from:
    text: The angle from level, in degrees.
    params: {roll: double, pitch: double}
    returns: degrees(acos(cos(radians(roll)) * cos(radians(pitch))))

  tracking_error:
    text: How far an angle lies outside the span between its demand and that demand lagged, since no vehicle follows at once.
    params: {actual: double, demand: double, lag: duration}
    streams:
      lagged: smoothed(demand, lag)
    returns: max(0.0, max(actual - max(demand, lagged), min(demand, lagged) - actual))

  spread:
    text: The difference between the highest and the lowest of four smoothed outputs.
    params: {outputs: "double[4]", tau: duration}
    streams:
      mean: array(smoothed(outputs[i], tau) for i in 0..4)
    returns: max(mean[i] for i in 0..4) - min(mean[i] for i in 0..4)
