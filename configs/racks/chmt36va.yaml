# Charmhigh CHMT36VA: 29 lanes, each of one tape width.
# The lane widths are those of the feeder sheet in github.com/lukh/kicad2charmhigh.
# It gives no pitch or position, so none is given here.
version: 1
rack:
  name: Charmhigh CHMT36VA
  banks:
    - name: lanes
      slots: 1-29
      lanes: {8: 1-22, 12: 23-26, 16: 27-28, 24: 29}
