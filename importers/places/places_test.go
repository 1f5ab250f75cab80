package places_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/snug/snug/domain/label"
	"github.com/snug/snug/importers/places"
)

func feature(properties, kind, coordinates string) string {
	return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"type": %q, "coordinates": %s}}`, properties, kind, coordinates)
}

func collection(members string, features ...string) string {
	return `{"type": "FeatureCollection", ` + members + `"features": [` + "\n" + strings.Join(features, ",\n") + "]}\n"
}

func crs(name string) string {
	return fmt.Sprintf(`"crs":{"type":"name","properties":{"name":%q}}`, name)
}

func read(text string, opts places.Options) (p *label.Problem, warnings string, err error) {
	p = &label.Problem{}
	opts.Warn = func(message string) { warnings += message + "\n" }
	err = places.AddLayer(p, "in", strings.NewReader(text), opts)
	return p, warnings, err
}

func mustRead(t *testing.T, text string, opts places.Options) (*label.Problem, string) {
	t.Helper()
	p, warnings, err := read(text, opts)
	if err != nil {
		t.Fatal(err)
	}
	return p, warnings
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(w.Write([]byte(text)))
	must(0, w.Close())
	return out.String()
}

func workbook(rows ...[]any) string {
	f := excelize.NewFile()
	must(f.NewSheet("Places"))
	for n, row := range rows {
		must(0, f.SetSheetRow("Places", fmt.Sprint("A", n+1), &row))
	}
	return must(f.WriteToBuffer()).String()
}

var (
	zurich = feature(`"name": "Zürich", "pop": 421878`, "Point", "[8.5, 47.25]")
	quito  = feature(`"name": "Quito", "pop": 1.5`, "Point", "[-78.5, -0.25, 2850]")
	clean  = collection("", zurich, quito)
)

var forms = map[string]string{
	"collection":      clean,
	"type last":       `{"features": [` + zurich + "," + quito + `], "type": "FeatureCollection"}`,
	"lines":           zurich + "\r\n\r\n" + quito,
	"sequence":        "\x1e" + zurich + "\n\x1e" + quito + "\n",
	"array":           "[" + zurich + "," + quito + "]",
	"two collections": collection("", zurich) + collection("", quito),
	"gzip":            gzipped(clean),
	"BOM":             "\ufeff" + clean,
	"UTF-16":          must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(clean)),
	"Windows-1252":    must(charmap.Windows1252.NewEncoder().String(clean)),
	"escapes":         strings.NewReplacer("ü", `\u00fc`, "name", `n\u0061me`).Replace(clean),
	"upper case":      strings.NewReplacer("name", "NAME", "pop", "POP").Replace(clean),
	"numbers as text": strings.NewReplacer("421878", `" 421878"`, "[8.5,", `["8.5",`).Replace(clean),
	"CRS84":           collection(`"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}},`, zurich, quito),
	"EPSG:3857": collection(`"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}},`,
		feature(`"name": "Zürich", "pop": 421878`, "Point", "[946215.67, 5982976.44]"), feature(`"name": "Quito", "pop": 1.5`, "Point", "[-8738580.03, -27829.96]")),
	"crs on geometries": collection("",
		feature(`"name": "Zürich", "pop": 421878`, "Point", "[946215.67, 5982976.44], "+crs("EPSG:3857")),
		feature(`"name": "Quito", "pop": 1.5`, "Point", "[-8738580.03, -27829.96], "+crs("urn:ogc:def:crs:EPSG::3857"))),
	"CSV":           "name,lat,lon,pop\nZürich,47.25,8.5,421878\nQuito,-0.25,-78.5,1.5\n",
	"gzipped CSV":   gzipped("X,Y,Name,Pop\n8.5,47.25,Zürich,421878\n-78.5,-0.25,Quito,1.5\n"),
	"decimal comma": "My places\n\nName;Latitude (°);Longitude (°);Pop (2020)\nZürich;47,25;8,5;421.878\nQuito;-0,25;-78,5;1,5\n",
	"compass":       "name\tlat\tlng\tpop\nZürich\t47.25° N\t8.5° E\t421878\nQuito\t0.25° S\t78.5W\t1.5\n",
	"units":         "name,lat,lon,Pop (k)\nZürich,47.25,8.5,421878 k\nQuito,-0.25,-78.5,1.5 k\n",
	"xlsx":          workbook([]any{"Name", "Longitude", "Latitude", "Pop"}, []any{"Zürich", 8.5, 47.25, 421878}, []any{"Quito", -78.5, "-0.25", 1.5}),
}

func TestEveryFormReadsAlike(t *testing.T) {
	// x = R·λ and y = R·ln tan(π/4 + φ/2), with R = 6,378,137 m.
	north := 6378137 * math.Log(math.Tan(math.Pi/4+47.25*math.Pi/360))
	want := fmt.Sprintf("Zürich 421878 946216 %.0f; Quito 1.5 -8738580 -27830; ", north)
	for name, text := range forms {
		t.Run(name, func(t *testing.T) {
			p, warnings := mustRead(t, text, places.Options{Weight: "pop"})
			got := warnings
			for _, f := range p.Features {
				got += fmt.Sprintf("%s %v %.0f %.0f; ", f.Text, f.Weight, f.Points[0].X, f.Points[0].Y)
			}
			if got != want || p.Planar {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}

func TestProperties(t *testing.T) {
	bold := label.DefaultStyle()
	bold.Bold = true
	p, warnings := mustRead(t, collection("",
		feature(`"t": " a\r\nb ", "w": 2, "r": 1, "s": 20, "f": "Yes", "p": "sw", "c": 1.0`, "Point", "[0, 0]"),
		feature(`"t": 12345678901234567890, "w": null, "f": 0, "p": "", "c": "other"`, "Point", "[0, 0]"),
		feature(`"t": " "`, "Point", "[0, 0]"),
	), places.Options{Text: "t", Weight: "w", Rank: "r", FontSize: "s", Force: "f", Pin: "p", Class: "c", Classes: []places.Class{{Value: "1", Style: bold}}})
	for i, want := range []string{`"a\nb" 2 1 20 true SW true`, `"12345678901234567890" 0 +Inf 12 false  false`} {
		f, style := p.Features[i], p.StyleOf(i)
		if got := fmt.Sprintf("%q %v %v %v %v %v %v", f.Text, f.Weight, f.Rank, style.FontSize, f.Forced, f.Pin, style.Bold); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for _, want := range []string{"1 feature has no t and is kept without a label (feature 3)", "has no w above 0", "has no r and is ranked last (feature 2)"} {
		if !strings.Contains(warnings, want) {
			t.Errorf("no warning says %q:\n%s", want, warnings)
		}
	}
	if p, _ = mustRead(t, clean, places.Options{Weight: "2.5", Rank: "3"}); p.Features[1].Weight != 2.5 || p.Features[1].Rank != 3 {
		t.Errorf("numbers for the whole layer gave %+v", p.Features[1])
	}
}

func TestGeometries(t *testing.T) {
	const name = `"name": "a"`
	p, warnings := mustRead(t, collection("",
		feature(name, "MultiPoint", "[[1, 2], [3, 4]]"),
		feature(name, "MultiPolygon", "[[[[50,50],[51,50],[51,51],[50,50]]], [[[0,0],[4,0],[4,2],[0,2],[0,0]]]]"),
		// The centroid of this frame lies in its hole.
		feature(name, "Polygon", "[[[0,0],[16,0],[16,16],[0,16],[0,0]], [[1,1],[12,1],[12,15],[1,15],[1,1]]]"),
		`{"type": "Feature", "properties": {"name": "a"}, "geometry": {"type": "GeometryCollection", "geometries": [{"type": "Point", "coordinates": [7, 8]}]}}`,
		feature(name, "LineString", "[[1, 2], [3, 4]]"),
		feature(name, "Point", "[null, null]"),
		feature(name, "Point", "[]"),
		`{"type": "Feature", "properties": null, "geometry": null}`,
	), places.Options{CRS: "planar"})
	var got []string
	for _, f := range p.Features {
		got = append(got, fmt.Sprint(f.Points, f.Area))
	}
	if want := "[[{1 2} {3 4}] false [{2 1}] true [{14 2}] true [{7 8}] false [] false [] false [] false [] false]"; fmt.Sprint(got) != want {
		t.Errorf("got %v\nwant %s", got, want)
	}
	if !strings.Contains(warnings, "1 feature has only lines") || !strings.Contains(warnings, "3 features have no geometry") {
		t.Errorf("warnings: %s", warnings)
	}
}

func TestCoordinatesAreNeverWrappedSilently(t *testing.T) {
	for _, c := range []struct {
		crs, position, warning string
		planar                 bool
		x                      float64
	}{
		{"", "[180.0000000001, -90]", "", false, label.WorldWidth / 2},
		{"", "[270, 0]", "feature 1: longitude 270 is past ±180", false, -label.WorldWidth / 4},
		{"", "[40, 116]", "(are the two swapped?), so the file is taken as planar", true, 40},
		{"", "[500000, 4649776]", "cannot be a longitude and latitude, so", true, 500000},
		{`"crs": {"type": "EPSG", "properties": {"code": 27700}},`, "[530000, 180000]", "", true, 530000},
		{`"crs": "EPSG:4314",`, "[10, 50]", `its crs "EPSG:4314" is taken as planar; set crs to degrees`, true, 10},
	} {
		p, warnings := mustRead(t, collection(c.crs, feature(`"name": "a"`, "Point", c.position)), places.Options{})
		if at := p.Features[0].Points[0]; p.Planar != c.planar || math.Abs(at.X-c.x) > 1e-6 || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s gave %v, planar %v, and warnings %q", c.position, at, p.Planar, warnings)
		}
	}
}

func TestReadyMadeCandidates(t *testing.T) {
	boxes := func(properties string) string {
		return collection("", feature(properties, "Polygon", "[[[0,0],[4,0],[4,2],[0,2],[0,0]]]"), feature(properties, "Polygon", "[[[9,9],[9,5],[7,5],[7,9],[9,9]]]"))
	}
	p, _ := mustRead(t, boxes(`"feature": 7, "weight": 3, "name": "a"`), places.Options{})
	a, b := p.Features[0], p.Features[1]
	if !p.ReadyMade() || a.Candidate.Key == "" || a.Candidate.Key != b.Candidate.Key || b.Weight != 3 || fmt.Sprint(b.Candidate.Box) != "{7 5 9 9}" {
		t.Errorf("got %+v and %+v", a, b)
	}
	if p, _ = mustRead(t, boxes(`"name": "Wyoming"`), places.Options{}); p.ReadyMade() {
		t.Error("named rectangles without a key are places")
	}
	if p, _ = mustRead(t, boxes(`"name": "Wyoming", "group": 1`), places.Options{Key: "none"}); p.ReadyMade() {
		t.Error("with no key they are places")
	}
	if p, _ = mustRead(t, boxes(`"name": "Wyoming"`), places.Options{Key: "name"}); !p.ReadyMade() {
		t.Error("a key makes them candidates")
	}
}

func TestRowsAreKeptWhole(t *testing.T) {
	p, _ := mustRead(t, "name,zip,lat,lon,name\nBoston,02108,42.5,-71.25,x\nAtlantis,,,,\n", places.Options{})
	for i, want := range []string{
		`{"type":"Feature","properties":{"name":"Boston","zip":"02108","lat":42.5,"lon":-71.25,"name 5":"x"},"geometry":{"type":"Point","coordinates":[-71.25,42.5]}}`,
		`{"type":"Feature","properties":{"name":"Atlantis","zip":null,"lat":null,"lon":null,"name 5":null},"geometry":null}`,
	} {
		if got := string(p.Features[i].Source); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

var faults = []struct {
	text string
	opts places.Options
	want string
}{
	{" \n", places.Options{}, "in is empty"},
	{clean[:len(clean)-30], places.Options{}, "in, feature 2: the file ends too soon"},
	{gzipped(clean)[:60], places.Options{}, "in"},
	{strings.Replace(clean, "1.5", "NaN", 1), places.Options{}, "in, feature 2: this is not valid JSON near byte 234; if that is NaN"},
	{`{"type": "Topology"}`, places.Options{}, "this is TopoJSON"},
	{`{"a": 1}`, places.Options{}, "this is not GeoJSON"},
	{`{"features": {}}`, places.Options{}, `"features" is not a list`},
	{collection("", zurich, "null"), places.Options{}, "in, feature 2: this is not GeoJSON"},
	{strings.Repeat("[", 1e5), places.Options{}, "in, feature 1: this is not valid JSON"},
	{strings.Repeat(`{"type":"GeometryCollection","geometries":[`, 17) + strings.Repeat("]}", 17), places.Options{}, "nested more than 16 deep"},
	{feature(`"name": "a"`, "Point", "[1e999, 0]"), places.Options{}, "in, feature 1: position [1e999,0] is not two numbers"},
	{feature(`"name": "a"`, "Point", "[1]"), places.Options{}, "position [1] is not two numbers"},
	{feature(`"name": "a"`, "Polygon", "[[1, 2]]"), places.Options{}, "not nested as they should be"},
	{feature(`"name": "a"`, "Circle", "[1, 2]"), places.Options{}, `"Circle" is not a type`},
	{feature(`"name": ["a"]`, "Point", "[1, 2]"), places.Options{}, "is not a single value"},
	{feature(`"size": 1`, "Point", "[1, 2]"), places.Options{}, "no property looks like a name, so say which gives the text; there are size"},
	{feature(`"Name": "a", "NAME": "b"`, "Point", "[1, 2]"), places.Options{Text: "name"}, `could mean "Name" or "NAME"`},
	{clean, places.Options{Weight: "people"}, `no feature has "people", which is to give the weight; there are name, pop`},
	{clean, places.Options{Weight: "name"}, `in, feature 1: name: "Zürich" is not a number`},
	{strings.Replace(clean, "1.5", `"1,500"`, 1), places.Options{Weight: "pop"}, `feature 2: pop: "1,500" is not a number`},
	{strings.Replace(clean, "1.5", `"Infinity"`, 1), places.Options{Weight: "pop"}, "is not a number"},
	{clean, places.Options{Pin: "name"}, `"Zürich" is not a position`},
	{clean, places.Options{Force: "name"}, "is neither yes nor no"},
	{clean, places.Options{Key: "name"}, "must be a rectangle"},
	{collection("", zurich, feature("", "Point", "[1, 2], "+crs("EPSG:3857"))), places.Options{}, "in: the crs changes within the file"},
	{collection(crs("EPSG:27700")+",", feature("", "Point", "[1, 2], "+crs("EPSG:32633"))), places.Options{}, "the crs changes"},
	{feature("", "Point", "[1, 2], "+crs("EPSG:4326")) + feature("", "Point", "[1, 2], "+crs("EPSG:3857")), places.Options{}, "in, feature 2: the crs changes"},
	{clean + collection(crs("EPSG:3857")+",", zurich), places.Options{}, "the crs changes"},
	{clean, places.Options{CRS: "british"}, `crs "british" is not`},
	{"name,lat,lon\na,1,2\nb,116.5,40.5\n", places.Options{}, "in, row 3: 40.5, 116.5 cannot be a longitude and latitude (are the two swapped?)"},
	{"name,lat,lon\na,1,2\nb,north,3\n", places.Options{}, "row 3"},
	{"name,lat,lon\na,1,2\nb,,3\n", places.Options{}, "only one of its two coordinates"},
	{"name,pop\na,1\n", places.Options{}, "no header row found; add one with Longitude"},
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range faults {
		if _, _, err := read(c.text, c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q gave %v, want %s", c.text, err, c.want)
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte("x"), min(len(p), 1<<16))), nil
}

func TestAnEndlessFeatureIsRefused(t *testing.T) {
	err := places.AddLayer(&label.Problem{}, "in", io.MultiReader(strings.NewReader(`{"features": [{"a": "`), endless{}), places.Options{})
	if err == nil || !strings.Contains(err.Error(), "in, feature 1: it is larger than 128 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestLayersMustShareTheirKindOfCoordinates(t *testing.T) {
	p, _ := mustRead(t, clean, places.Options{})
	planar := feature(`"name": "a"`, "Point", "[500000, 4649776]")
	if err := places.AddLayer(p, "utm", strings.NewReader(planar), places.Options{}); err == nil || len(p.Features) != 2 {
		t.Errorf("a planar layer gave %v", err)
	}
	if _, err := places.ReadShapes(p, "utm", strings.NewReader(planar)); err == nil {
		t.Error("planar shapes were accepted")
	}
	shapes, err := places.ReadShapes(p, "road", strings.NewReader(`{"type": "LineString", "coordinates": [[0, 0], [90, 0]]}`))
	if err != nil || math.Abs(shapes[0].Paths[0][1].X-label.WorldWidth/4) > 1e-6 {
		t.Errorf("got %v, %v", shapes, err)
	}
}

func TestAPlanarMapRefusesAnotherProjection(t *testing.T) {
	metres := feature(`"name": "a"`, "Point", "[530000, 180000]")
	for text, accepted := range map[string]bool{
		collection(crs("urn:ogc:def:crs:EPSG::27700")+",", metres): true,
		collection(crs("EPSG:32633")+",", metres):                  false,
		metres: true,
		clean:  false,
	} {
		p, _ := mustRead(t, "name,x,y\na,530000,180000\n", places.Options{CRS: "EPSG:27700"})
		if _, err := places.ReadShapes(p, "roads", strings.NewReader(text)); (err == nil) != accepted {
			t.Errorf("as shapes, %s gave %v", text, err)
		}
		if err := places.AddLayer(p, "towns", strings.NewReader(text), places.Options{}); (err == nil) != accepted {
			t.Errorf("as a layer, %s gave %v", text, err)
		}
	}
}

func TestTheTextPropertySetsTheLanguage(t *testing.T) {
	for property, want := range map[string]string{"NAME_JA": "ja", "name:ko": "ko", "NAME_ZHT": "zh-hant", "name:zh-Hans": "zh-hans", "name_zh_TW": "zh-tw", "Rioja": "", "name": ""} {
		text := feature(fmt.Sprintf(`%q: "直"`, property), "Point", "[0, 0]")
		if p, _ := mustRead(t, text, places.Options{Text: strings.ToLower(property)}); p.Styles[0].Language != want {
			t.Errorf("%s gave %q, want %q", property, p.Styles[0].Language, want)
		}
		if p, _ := mustRead(t, text, places.Options{Text: property, Style: &label.Style{Language: "vi"}}); p.Styles[0].Language != "vi" {
			t.Errorf("%s replaced the language that was asked for", property)
		}
	}
}

func TestALayerOfEmptyNamesIsKept(t *testing.T) {
	if p, warnings := mustRead(t, "Name,lat,lon\n,1,2\n", places.Options{}); len(p.Features) != 1 || !strings.Contains(warnings, "1 row has no Name") {
		t.Errorf("got %d features and warnings %q", len(p.Features), warnings)
	}
}
