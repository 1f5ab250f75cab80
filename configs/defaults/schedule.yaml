schedule:
  # The number of machines. 0 means those that the input names, or else one.
  machines: 0

  # Names for the machines, such as [Mill, Lathe].
  machine_names: []

  # Start jobs only at multiples of this, such as 15m. Empty allows any start.
  step: ""

  # What a plain number of time means: seconds, minutes, hours or days. With
  # auto, a header such as "Duration (h)" says, and otherwise it is minutes.
  unit: auto

  # How to read 03/04/2031: dmy, mdy or ymd. With auto, the other dates must show.
  date_order: auto

  # The zone of the times, such as Europe/Berlin, so that daylight saving
  # counts. Empty means a clock that never changes.
  time_zone: ""

  # Jobs that every plan must have, besides those marked in a Must column.
  must_run: []

  # When machines stand still. Without a machine, all of them do. For example:
  #   - {machine: Mill, from: 2031-03-04 12:00, to: 2031-03-04 14:00}
  downtime: []

  # When machines work. One with no shift works all the time. For example:
  #   - {days: Mon-Fri, from: "6:00", to: "22:00"}
  shifts: []
