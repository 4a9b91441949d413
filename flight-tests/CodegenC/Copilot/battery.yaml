# The twin of Battery.hs.
monitor: twin
types:
  battery:
    struct: {temp: int16, volts: 'uint16[3]'}
inputs: {pack: battery, cells: 'float[4]', armed: bool}
streams:
  total: {type: uint32, is: 0 fby total + uint32(armed)}
triggers:
  hot:
    when: pack.temp > 50
    args: {pack: pack, cells: cells, volts: pack.volts, total: total}
  sagging:
    when: step > 3 and alwaysBeen[0, 3](cells[1] < 3.5)
    args: {cell: 'cells[1]'}
  disarmed: falling(armed)
