package places_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/snug/snug/importers/places"
)

// Whatever is accepted has finite points and GeoJSON that can be passed on.
func FuzzAddLayer(f *testing.F) {
	for name, text := range forms {
		if name != "xlsx" {
			f.Add(text)
		}
	}
	for _, c := range faults {
		f.Add(c.text[:min(len(c.text), 500)])
	}
	f.Add(feature(`"name": "a", "pop": 1`, "MultiPolygon", "[[[[0,0],[4,0],[4,2],[0,0]], [[1,1]]], [[]]]"))
	f.Add(feature(`"group": "a", "pop": 1`, "Polygon", "[[[0,0],[4,0],[4,2],[0,2]]]"))
	f.Fuzz(func(t *testing.T, text string) {
		p, _, err := read(text, places.Options{Weight: "pop"})
		if err != nil {
			return
		}
		if _, err := places.ReadShapes(p, "in", strings.NewReader(text)); err != nil && !strings.HasPrefix(err.Error(), "in") {
			t.Errorf("%v does not name the file", err)
		}
		if members := p.Layers[0].Members; members != nil && !json.Valid(members) {
			t.Errorf("the members are %s", members)
		}
		for _, feature := range p.Features {
			if !json.Valid(feature.Source) {
				t.Errorf("the source is %s", feature.Source)
			}
			for _, at := range feature.Points {
				if math.IsNaN(at.X+at.Y) || math.IsInf(at.X+at.Y, 0) {
					t.Errorf("the point is %v", at)
				}
			}
		}
	})
}
