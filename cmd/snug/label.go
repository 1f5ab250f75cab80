package main

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/snug/snug/configs"
	"github.com/snug/snug/domain/label"
	"github.com/snug/snug/exporters/labelmap"
	"github.com/snug/snug/importers/places"
)

// A labelledMap is a plan with the fonts that measured it.
type labelledMap struct {
	*label.Plan
	fonts *labelmap.Fonts
}

func newLabelCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "label [FILE...]",
		Short: "Place the labels of a map so that none overlap",
		Long: `Choose which labels of a map to show, and where, so that none overlap.

FILE is GeoJSON (also line by line, or gzipped), a table with coordinate
columns, or - for standard input. Several files compete on one map. With no
FILE, the layers in snug.yaml are labelled.

--weight adds up, so several small labels can outweigh a large one.
--rank is strict, so they never can: the lowest rank is placed first.

Over a range of zooms, a label that has appeared stays where it is.
-o FILE.json is a MapLibre style, FILE.qml a QGIS style for the GeoJSON output,
and FILE.html a viewer that works offline.`,
		Example: `  snug label places.geojson -o map.svg
  snug label places.geojson --text name --weight pop_max --zoom 4 -o map.geojson -o map.png
  snug label airports.csv --rank scalerank --size 1600x900 --base land.geojson -o map.pdf
  snug label places.geojson --weight population --zoom 2-10 -o map.html -o style.json`,
	}
	for _, flag := range [][3]string{
		{"text", "text", "label by this `PROPERTY` (default: one such as name)"},
		{"weight", "weight", "place the greatest sum of this `PROPERTY` (default: 1 each)"},
		{"rank", "rank", "place strictly in the order of this `PROPERTY`, lowest first"},
		{"force", "force", "always label where this `PROPERTY` says yes"},
		{"pin", "pin", "hold labels to the position in this `PROPERTY`, such as NE"},
		{"key", "key", "take rectangles as ready-made candidates, one per `PROPERTY` value"},
		{"crs", "crs", "read coordinates as `NAME`: degrees, planar or EPSG:3857"},
		{"x", "x", "read a table's longitudes or eastings from this `COLUMN`"},
		{"y", "y", "read a table's latitudes or northings from this `COLUMN`"},
		{"sheet", "sheet", "read the workbook's sheet of this `NAME`"},
		{"zoom", "zoom", "label for Web Mercator zoom `Z` or Z1-Z2, in 256-pixel tiles"},
		{"size", "size", "fit the map to a page of `WxH` pixels"},
		{"font", "font", "set text in this TTF or OTF `FILE`; repeat it for fallbacks"},
		{"font-size", "font_size", "set text `N` pixels high"},
		{"font-size-by", "font_size_by", "take each label's font size from this `PROPERTY`"},
		{"language", "language", "use the letter forms of language `TAG`, such as ja or zh-TW"},
		{"wrap", "wrap", "break lines wider than `N` times the font size"},
		{"stack", "stack", "offer labels on two lines too"},
		{"gap", "gap", "leave `N` pixels between a dot's edge and its text"},
		{"padding", "padding", "keep labels `N` pixels apart"},
		{"positions", "positions", "offer each label `N` positions: 4 or 8"},
		{"symbols", "symbols", "draw and avoid the dots of `WHICH` points: labelled, all or none"},
		{"obstacles", "obstacles", "keep labels off the shapes in `FILE`, repeatable"},
		{"base", "base", "draw the shapes in `FILE` under the labels, repeatable"},
	} {
		settingFlag(cmd, flag[0], "label."+flag[1], flag[2])
	}
	return application[labelledMap]{
		plan: planLabels,
		formats: formats[labelledMap]{
			".geojson":  func(w io.Writer, m labelledMap) error { return labelmap.WriteGeoJSON(w, m.Plan) },
			".geojsonl": func(w io.Writer, m labelledMap) error { return labelmap.WriteGeoJSONLines(w, m.Plan) },
			".json":     func(w io.Writer, m labelledMap) error { return m.fonts.WriteMapLibre(w, m.Plan) },
			".qml":      func(w io.Writer, m labelledMap) error { return m.fonts.WriteQML(w, m.Plan) },
			".svg":      func(w io.Writer, m labelledMap) error { return m.fonts.WriteSVG(w, m.Plan) },
			".png":      func(w io.Writer, m labelledMap) error { return m.fonts.WritePNG(w, m.Plan) },
			".pdf":      func(w io.Writer, m labelledMap) error { return m.fonts.WritePDF(w, m.Plan) },
			".html":     func(w io.Writer, m labelledMap) error { return m.fonts.WriteHTML(w, m.Plan) },
		},
		json: func(w io.Writer, m labelledMap) error { return labelmap.WriteJSON(w, m.Plan) },
		text: func(s *session, w io.Writer, m labelledMap) error {
			return labelmap.WriteText(w, m.Plan, s.width, s.color)
		},
		leftOut: func(m labelledMap) int { return m.Total - m.Placed },
		bare:    rectangleFiles,
	}.attach(cmd)
}

func planLabels(s *session, args []string) (m labelledMap, err error) {
	problem, err := readMap(s, args)
	if err != nil {
		return m, err
	}
	spareMemory(4 * len(problem.Features)) // a point has at least four positions
	for _, style := range problem.Styles {
		if err := s.protect(style.Fonts...); err != nil {
			return m, err
		}
	}
	if m.fonts, err = labelmap.LoadFonts(problem); err != nil {
		return m, err
	}
	if m.Plan, err = problem.Solve(s.ctx, s.rectPacker(), m.fonts.Measure); err != nil {
		return m, err
	}
	for _, warning := range m.fonts.Warnings() {
		s.warnf("%s", warning)
	}
	return m, nil
}

func readMap(s *session, args []string) (*label.Problem, error) {
	set := s.Label
	p := &label.Problem{Zoom: set.Zoom.Levels, Width: set.Size.Width, Height: set.Size.Height, Padding: set.Padding, Symbols: label.Symbols(set.Symbols)}
	if err := p.Validate(); err != nil {
		return nil, usageErrorf("%w", err)
	}
	layers := layersNamed(set.Layers, args)
	if len(layers) == 0 {
		return nil, usageErrorf("name a file to label, or list layers in %s", configs.FileName)
	}
	for n, layer := range layers {
		if layer.File == "" {
			return nil, fmt.Errorf("%s: layer %d has no file", s.Origin("label.layers"), n+1)
		}
		opts := layerOptions(s, layer)
		if len(opts.Classes) > 0 && opts.Class == "" {
			return nil, fmt.Errorf("%s: %s has classes, so set class to the property that chooses among them", s.File, layer.File)
		}
		if err := readLayerFile(s, layer.File, func(name string, r io.Reader) error { return places.AddLayer(p, name, r, opts) }); err != nil {
			return nil, err
		}
	}
	var err error
	if p.Obstacles, err = readShapes(s, p, set.Obstacles); err != nil {
		return nil, err
	}
	p.Base, err = readShapes(s, p, set.Base)
	return p, err
}

// layersNamed returns a layer for each file, with its settings if it is listed.
// With no files, it returns all that are listed.
func layersNamed(listed []configs.LabelLayer, files []string) []configs.LabelLayer {
	if len(files) == 0 {
		return listed
	}
	layers := make([]configs.LabelLayer, len(files))
	for i, file := range files {
		given, _ := os.Stat(file) // reading it reports any error
		if at := slices.IndexFunc(listed, func(l configs.LabelLayer) bool {
			other, err := os.Stat(string(l.File))
			return err == nil && os.SameFile(given, other)
		}); at >= 0 {
			layers[i] = listed[at]
		}
		layers[i].File = configs.Path(file)
	}
	return layers
}

func layerOptions(s *session, layer configs.LabelLayer) places.Options {
	set := s.Label.ForLayer(layer)
	opts := places.Options{
		Name: layer.Name, Text: set.Text, Weight: set.Weight, Rank: set.Rank, FontSize: set.FontSizeBy,
		Force: set.Force, Pin: set.Pin, Key: set.Key, CRS: set.CRS, X: set.X, Y: set.Y, Sheet: set.Sheet,
		Style: new(set.Style()), Class: set.Class, Warn: func(message string) { s.warnf("%s", message) },
	}
	for _, class := range set.Classes {
		opts.Classes = append(opts.Classes, places.Class{Value: class.Value, Style: set.WithLook(class.LabelLook).Style()})
	}
	return opts
}

func readShapes(s *session, p *label.Problem, paths []configs.Path) (all []label.Shape, err error) {
	for _, path := range paths {
		if err := readLayerFile(s, path, func(name string, r io.Reader) error {
			shapes, err := places.ReadShapes(p, name, r)
			all = append(all, shapes...)
			return err
		}); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func readLayerFile(s *session, path configs.Path, read func(name string, r io.Reader) error) error {
	if path == "-" {
		return read("stdin", s.cmd.InOrStdin())
	}
	if err := s.protect(string(path)); err != nil {
		return err
	}
	file, err := os.Open(string(path))
	if err != nil {
		return err
	}
	defer file.Close()
	return read(string(path), file)
}
