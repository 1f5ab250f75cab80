# Opulo LumenPnP: 25 slots on the front rail, and 25 on the rear rail numbered
# from the right. Only the numbering is given here. Pitch, position and the slots
# that wide tape takes are snug's defaults; measure your machine and add them to
# a copy of this file.
version: 1
rack:
  name: LumenPnP
  banks:
    - {name: front, slots: 1-25}
    - {name: rear, slots: 26-50, from_right: true}
