service:
  # The cost of one run, in the same money as the penalties.
  run_cost: 1

  # Dates on which a run costs something else. Later entries win. For example:
  #   - {dates: 2031-12-22 to 2031-12-31, cost: 25}
  costs: []

  # Dates without runs, such as [2031-12-25, 2031-08-04 to 2031-08-15].
  closed: []

  # Days of the week without runs, such as Sat-Sun.
  closed_days: ""

  # How to read 03/04/2031: dmy, mdy or ymd. With auto, the other dates must show.
  date_order: auto

  # The zone of windows that have times of day, such as Europe/Berlin.
  time_zone: ""
