# A made-up machine with two banks. docs/feeders.md explains every key.
version: 1
rack:
  name: Line 1
  slots_by_width: {8: 1, 12: 2, 16: 2, 24: 3, 32: 4}
  banks:
    # The bottom camera sits in the middle of the front bank.
    - {name: front, slots: 1-30, blocked: 15-16, pitch: 12, y: -140}
    - {name: rear, slots: 31-60, from_right: true, pitch: 12, y: 190}
