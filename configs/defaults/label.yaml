label:
  # The property or column to label by. Empty looks for one such as "name".
  text: ""

  # The property that says what a label is worth, or one number for all. Weights
  # add up, so several small labels can outweigh a large one. Empty counts each as 1.
  weight: ""

  # The property that ranks labels, lowest first, or one number for all. Ranks
  # are strict: no number of labels displaces one of a more important rank.
  rank: ""

  # A yes-or-no property for the labels that must be placed.
  force: ""

  # A property that holds a label to one position: NE, NW, SE, SW, E, W, N, S or C.
  pin: ""

  # For ready-made candidates, the property that the rectangles of one label share.
  key: ""

  # A property that gives each label's font size in pixels.
  font_size_by: ""

  # degrees, planar, or a code such as EPSG:3857. Empty lets the file decide.
  crs: ""

  # A table's column of longitudes or eastings. Empty finds it by its header.
  x: ""

  # A table's column of latitudes or northings. Empty finds it by its header.
  y: ""

  # A workbook's sheet. Empty takes the first with coordinates.
  sheet: ""

  # The property that chooses among the classes.
  class: ""

  # Looks by class, such as [{value: capital, font_size: 15, bold: true}]. A
  # class can replace any setting from font to stack.
  classes: []

  # TTF or OTF files, each a fallback for the one before. Behind them stand the
  # embedded Noto Sans and the system's fonts.
  font: []

  # The size of the text in pixels.
  font_size: 12

  # Use the bold weight of the fonts.
  bold: false

  # A language tag, such as ja or zh-TW, that picks regional letter forms. Empty
  # takes it from a text property such as name_ja.
  language: ""

  # The colour of the text. Keep the quotes, or YAML takes it for a comment.
  color: "#22272e"

  # The colour of the dots.
  symbol_color: "#4a525c"

  # The radius of the dots in pixels.
  radius: 2.5

  # The pixels between a dot's edge and its text.
  gap: 2

  # 4 offers a label the corners around its point, and 8 the sides too.
  positions: 8

  # Break lines that are wider than so many times the font size. 0 never does.
  wrap: 0

  # Offer each label on two lines too, where one line does not fit.
  stack: false

  # A Web Mercator zoom in 256-pixel tiles, or a range such as 2-10. Empty fits
  # the features to the page.
  zoom: ""

  # The page in pixels, such as 1200x800. Empty lets it follow the features.
  size: ""

  # The least distance between two labels, in pixels.
  padding: 6

  # Which points get a dot, which no label may cover: labelled, all or none.
  symbols: labelled

  # Files of points, lines and polygons that no label may cover.
  obstacles: []

  # Files of land and lines to draw under the labels.
  base: []

  # The files of a map, such as [{file: peaks.csv, name: peaks, rank: 2}]. A
  # layer can replace any setting from text to stack.
  layers: []
