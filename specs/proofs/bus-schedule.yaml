# The table is an input, so one proof covers every valid table of this size. After the Pipit paper (Robinson and Potanin).
monitor: bus_schedule
description: A time-triggered bus driver that reads one table entry in each tick reaches every entry before it is due.

step: {wait_for_all: true}

constants:
  ENTRIES: 4

types:
  Entry:
    struct:
      due: uint16      # the tick at which it is sent
      period: uint8    # it is sent in one of this many cycles, a power of two
      phase: uint8     # and in which

inputs:
  table: Entry[ENTRIES]
  cycle: uint8

streams:
  is_sent: array(cycle & (table[i].period - 1) == table[i].phase for i in 0..ENTRIES)
  tick: 0 fby tick + 1
  waits: cursor == ENTRIES or is_sent[cursor] and tick < table[cursor].due
  cursor: 0 fby (if waits then cursor else cursor + 1)

assume:
  one_cycle:
    text: A run is one cycle of one table.
    is: not changed(table) and not changed(cycle)
  time_to_get_there: all(i <= table[i].due for i in 0..ENTRIES)
  time_between:
    text: Two entries of the same cycle are at least as many ticks apart as they are rows.
    is: >-
      all(is_sent[early] and is_sent[late] implies table[early].due + (late - early) <= table[late].due
          for late in 0..ENTRIES for early in 0..late)

prove:
  on_time: cursor < ENTRIES and is_sent[cursor] implies tick <= table[cursor].due
  cursor_in_table: 0 <= cursor <= ENTRIES
  time_in_hand:
    text: Every entry still to be sent can be reached, at one row a tick.
    is: all(i >= cursor and is_sent[i] implies tick <= table[i].due - (i - cursor) for i in 0..ENTRIES)

examples:
  a_crowded_table:
    text: Rows 0 and 3 are due one tick apart, with two rows of another cycle to pass in between. Row 3 is late.
    records:
      - cycle: 0
        table[0]: Entry(due = 2, period = 1, phase = 0)
        table[1]: Entry(due = 2, period = 2, phase = 1)
        table[2]: Entry(due = 2, period = 2, phase = 1)
        table[3]: Entry(due = 3, period = 1, phase = 0)
      - {cycle: 0}
      - {cycle: 0}
      - {cycle: 0}
      - {cycle: 0}
      - {cycle: 0}
    fires: {time_between: [0s], time_in_hand: [1s], on_time: [5s]}
