# Two layers on one map of Italy. From the top of the repository:
#   snug label --config examples/label/snug.yaml -o italy.png
version: 1

label:
  size: 900x1000
  base: land.geojson
  stack: true
  layers:
    - file: towns.geojson
      name: Italy
      weight: population
      font_size: 11
      radius: 2
      class: kind
      classes:
        - {value: capital, font_size: 17, bold: true, radius: 4.5, symbol_color: "#b42318"}
        - {value: regional capital, font_size: 13, bold: true, radius: 3}
    - file: peaks.csv
      weight: 100000 # each peak counts as much as a town of this size
      font_size: 10
      radius: 2
      color: "#8a5a2b"
      symbol_color: "#8a5a2b"
