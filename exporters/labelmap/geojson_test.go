package labelmap_test

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/snug/snug/domain/label"
	"github.com/snug/snug/exporters/labelmap"
	"github.com/snug/snug/importers/places"
)

// properties are those of a labelled feature.
type properties struct {
	Placed    bool      `json:"label_placed"`
	Position  string    `json:"label_position"`
	Box       []float64 `json:"label_box"`
	MinZoom   *int      `json:"label_minzoom"`
	Anchor    string    `json:"label_anchor"`
	Quadrant  int       `json:"label_quadrant"`
	Reason    string    `json:"label_reason"`
	BlockedBy []int     `json:"label_blocked_by"`
}

func decoded(t testing.TB, plan *label.Plan) (all []properties) {
	var file struct {
		Features []struct{ Properties properties }
	}
	if err := json.Unmarshal([]byte(written(t, labelmap.WriteGeoJSON, plan)), &file); err != nil {
		t.Fatal(err)
	}
	for _, f := range file.Features {
		all = append(all, f.Properties)
	}
	return all
}

const odd = `{"type":"FeatureCollection","metadata":{"n":1e2},"features":[
{"type":"Feature","id":9007199254740993,"geometry":{"type":"Point","coordinates":[90.0,0,-1.50]},"extra":[null],"properties":{"name":"caf\u00e9","big":1.10,"label_x":1,"w":2},"tippecanoe":{"layer":"a"}},
{"type":"Feature","geometry":{"type":"Point","coordinates":[90,0]},"properties":{"name":"under","w":1}},
{"type":"Feature","geometry":{"type":"Point","coordinates":[0,0]},"properties":{"name":"own","w":1},"tippecanoe":{"minzoom":9}},
{"type":"Feature","geometry":{"type":"Point","coordinates":[-90,0]},"properties":{"name":"plain","w":1}},
{"type":"Feature","geometry":null,"properties":null}
],"bbox":[1,2,3,4]}`

func labelled(t testing.TB, text string, first, last float64) *label.Plan {
	p := read(t, text, places.Options{Weight: "w"})
	p.Zoom = &label.Zoom{First: first, Last: last}
	plan, _ := solve(t, p)
	return plan
}

func TestWhatCameInGoesOut(t *testing.T) {
	out := written(t, labelmap.WriteGeoJSON, labelled(t, odd, 3, 4))
	for _, want := range []string{
		`{"type":"FeatureCollection","metadata":{"n":1e2},"bbox":[1,2,3,4],"features":[`,
		`{"type":"Feature","id":9007199254740993,"geometry":{"type":"Point","coordinates":[90.0,0,-1.50]},"extra":[null],"properties":{"name":"caf\u00e9","big":1.10,"label_x":1,"w":2,"label_placed":true,`,
		`"label_minzoom":3,`, `"tippecanoe":{"layer":"a","minzoom":2}}`, `"tippecanoe":{"minzoom":9}}`, `"tippecanoe":{"minzoom":2}}`,
		`"w":1,"label_placed":false,"label_reason":"blocked","label_blocked_by":[1]}}`,
		`"geometry":null,"properties":{"label_placed":false,"label_reason":"no point"}}`,
	} {
		if !strings.Contains(out, want) {
			t.Errorf("lacks %s:\n%s", want, out)
		}
	}
}

func TestLabellingAgainReplacesTheLabels(t *testing.T) {
	earlier := written(t, labelmap.WriteGeoJSON, labelled(t, odd, 3, 4))
	for _, zoom := range [][2]float64{{3, 4}, {5, 7}, {2, 2}} {
		again, fresh := labelled(t, earlier, zoom[0], zoom[1]), labelled(t, odd, zoom[0], zoom[1])
		if got, want := written(t, labelmap.WriteGeoJSON, again), written(t, labelmap.WriteGeoJSON, fresh); got != want {
			t.Errorf("zooms %v gave\n%s\nwant\n%s", zoom, got, want)
		}
	}
}

func TestOutputNamesItsProjection(t *testing.T) {
	const metres = `{"type":"Feature","properties":{"name":"a"},"geometry":{"type":"Point","coordinates":[1000000,6000000]}}`
	plan, _ := solve(t, read(t, metres, places.Options{CRS: "EPSG:3857"}))
	for _, write := range []func(io.Writer, *label.Plan) error{labelmap.WriteGeoJSON, labelmap.WriteGeoJSONLines} {
		out := written(t, write, plan)
		again, _ := solve(t, read(t, out, places.Options{}))
		if again.Problem.Planar || !strings.Contains(out, "EPSG::3857") || written(t, write, again) != out {
			t.Errorf("this does not read back as Web Mercator:\n%s", out)
		}
	}
}

func TestBoxesAreInPixelsOfTheLastZoom(t *testing.T) {
	// 90° east on the equator is pixel 3072, 2048 of a world 4096 wide.
	for _, first := range []float64{2, 4} {
		f, corner := decoded(t, labelled(t, odd, first, 4))[0], 4.5/math.Sqrt2
		if math.Abs(f.Box[0]-3072-corner) > 1e-3 || math.Abs(f.Box[3]-2048+corner) > 1e-3 || (f.MinZoom != nil) != (first < 4) {
			t.Errorf("from zoom %v got %+v", first, f)
		}
	}
}

func TestBothVocabularies(t *testing.T) {
	p := &label.Problem{}
	for n, name := range strings.Fields("NW N NE W C E SW S SE") {
		position, err := label.ParsePosition(name)
		if err != nil {
			t.Fatal(err)
		}
		p.Features = append(p.Features, label.Feature{Text: "a", Pin: position, Points: []label.Point{{X: float64(n)}}})
	}
	plan, _ := solve(t, p)
	var got string
	for _, f := range decoded(t, plan) {
		got += fmt.Sprintf("%s %s %d, ", f.Position, f.Anchor, f.Quadrant)
	}
	want := "NW bottom-right 0, N bottom 1, NE bottom-left 2, W right 3, C center 4, E left 5, SW top-right 6, S top 7, SE top-left 8, "
	if got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestWarnings(t *testing.T) {
	_, fonts := solve(t, read(t, `{"type":"Feature","properties":{"name":"a\udbfb\udffd","label_anchor":1},"geometry":{"type":"Point","coordinates":[0,0]}}`, places.Options{}))
	if got := fmt.Sprint(fonts.Warnings()); !strings.Contains(got, "no font has U+10EFFD") || !strings.Contains(got, `"label_anchor" is one that snug writes`) {
		t.Errorf("got %s", got)
	}
}

// Users' text stays text: whatever a name holds, each format keeps its structure.
func FuzzText(f *testing.F) {
	for _, seed := range []string{`</script><script>alert(1)</script><!--`, "\x1b[2J\u202e\"&'\\", "]]>{{.}}%s\x00\xff", "שלום\nworld", "\u200b"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if text == "" || len(text) > label.MaxTextLength {
			return
		}
		place := label.Feature{Text: text, Points: []label.Point{{}}}
		plan, fonts := solve(t, &label.Problem{Features: []label.Feature{place, place}, Layers: []label.Layer{{Name: text, Degrees: true}}})
		if !json.Valid([]byte(written(t, labelmap.WriteGeoJSON, plan))) || !json.Valid([]byte(written(t, fonts.WriteMapLibre, plan))) {
			t.Error("the JSON is broken")
		}
		for _, document := range []string{written(t, fonts.WriteSVG, plan), written(t, fonts.WriteQML, plan)} {
			if err := xml.Unmarshal([]byte(document), new(struct{})); err != nil || strings.Contains(document, "<script") {
				t.Errorf("%v in\n%s", err, document)
			}
		}
		if page := written(t, fonts.WriteHTML, plan); strings.Count(page, "<script") != 2 || strings.Count(page, "</script") != 2 || strings.Contains(page, "<!--") {
			t.Error("the name escapes from the page's data")
		}
		summary := written(t, func(w io.Writer, plan *label.Plan) error { return labelmap.WriteText(w, plan, 80, false) }, plan)
		if strings.ContainsAny(summary, "\x1b\x00\r\u202e") {
			t.Errorf("the summary is %q", summary)
		}
	})
}
