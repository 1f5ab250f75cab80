package labelmap

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strconv"

	"github.com/snug/snug/domain/label"
	"github.com/snug/snug/internal/rawjson"
)

// WriteGeoJSON writes a FeatureCollection with every feature as it came in,
// plus the label_* properties that docs/labels.md lists.
func WriteGeoJSON(w io.Writer, plan *label.Plan) error {
	members, err := collectionMembers(plan.Problem)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	out.WriteString(`{"type":"FeatureCollection",`)
	for name, value := range members.Members() {
		// The bounding box of one layer need not hold the others.
		if !name.Is("type") && (len(plan.Problem.Layers) == 1 || !name.Is("bbox")) {
			fmt.Fprintf(out, "%s:%s,", name, value)
		}
	}
	out.WriteString(`"features":[`)
	var line []byte
	for i := range plan.Labels {
		if i > 0 {
			out.WriteByte(',')
		}
		line = appendFeature(append(line[:0], '\n'), plan, i, nil)
		out.Write(line)
	}
	out.WriteString("\n]}\n")
	return out.Flush()
}

// WriteGeoJSONLines is WriteGeoJSON with one feature a line and no collection.
// If they are not in degrees, each feature gets the collection's crs member.
func WriteGeoJSONLines(w io.Writer, plan *label.Plan) error {
	members, err := collectionMembers(plan.Problem)
	if err != nil {
		return err
	}
	var crs rawjson.Value
	if members != nil && !plan.Problem.Layers[0].Degrees {
		crs = members.Get("crs")
	}
	out := bufio.NewWriter(w)
	var line []byte
	for i := range plan.Labels {
		line = append(appendFeature(line[:0], plan, i, crs), '\n')
		out.Write(line)
	}
	return out.Flush()
}

// collectionMembers returns those of the first layer, if its crs suits all.
func collectionMembers(p *label.Problem) (rawjson.Value, error) {
	if len(p.Layers) == 0 {
		return nil, nil
	}
	for _, layer := range p.Layers {
		if first := p.Layers[0]; layer.Degrees != first.Degrees {
			return nil, fmt.Errorf("%s and %s differ in their crs, and a GeoJSON file has but one; reproject one of them", first.File, layer.File)
		}
	}
	return p.Layers[0].Members, nil
}

// appendFeature appends feature i, with crs if that is set and it has none.
func appendFeature(out []byte, plan *label.Plan, i int, crs rawjson.Value) []byte {
	source := rawjson.Value(plan.Problem.Features[i].Source)
	if source == nil {
		source = sourceOf(plan.Problem, &plan.Problem.Features[i])
	}
	var properties, tippecanoe rawjson.Value
	out = append(out, '{')
	for name, value := range source.Members() {
		switch {
		case name.Is("properties"):
			properties = value
		case name.Is("tippecanoe"):
			tippecanoe = value
		default:
			out = appendMember(out, name, value)
		}
	}
	if crs != nil && source.Get("crs") == nil {
		out = appendMember(out, rawjson.Value(`"crs"`), crs)
	}
	out = append(out, `"properties":{`...)
	for name, value := range properties.Members() {
		if !isOwn(name) {
			out = appendMember(out, name, value)
		}
	}
	out = append(appendProperties(out, plan, i), '}')
	return append(appendTippecanoe(out, tippecanoe, properties, plan, i), '}')
}

func appendMember(out []byte, name, value rawjson.Value) []byte {
	return append(append(append(append(out, name...), ':'), value...), ',')
}

// tileZoom is the level of 512-pixel tiles that shows the map at a zoom.
func tileZoom(zoom int) []byte { return strconv.AppendInt(nil, int64(max(0, zoom-1)), 10) }

// appendTippecanoe passes the feature's tippecanoe member on, with a minzoom
// for its label unless the user has set one.
func appendTippecanoe(out []byte, old, properties rawjson.Value, plan *label.Plan, i int) []byte {
	minzoom, ours := old.Get("minzoom"), false
	if minzoom != nil {
		earlier, err := strconv.Atoi(string(properties.Get("label_minzoom")))
		ours = err == nil && bytes.Equal(minzoom, tileZoom(earlier))
	}
	adding := plan.Problem.ZoomRange() && plan.Labels[i].Placed() && (minzoom == nil || ours) && (old == nil || old.Kind() == '{')
	if !adding && !ours {
		if old != nil {
			out = append(append(out, `,"tippecanoe":`...), old...)
		}
		return out
	}
	start := len(out)
	out = append(out, `,"tippecanoe":{`...)
	for name, value := range old.Members() {
		if !name.Is("minzoom") {
			out = appendMember(out, name, value)
		}
	}
	if adding {
		out = appendMember(out, rawjson.Value(`"minzoom"`), tileZoom(plan.Labels[i].MinZoom))
	}
	if out[len(out)-1] == '{' {
		return out[:start]
	}
	return append(out[:len(out)-1], '}')
}

// sourceOf returns GeoJSON for a feature that a program made.
func sourceOf(p *label.Problem, f *label.Feature) []byte {
	out := rawjson.AppendString([]byte(`{"type":"Feature","properties":{"name":`), f.Text)
	out = append(out, `},"geometry":`...)
	points, start, end := f.Points, `{"type":"MultiPoint","coordinates":[`, "]}}"
	switch c := f.Candidate; {
	case c != nil:
		points = []label.Point{{X: c.X0, Y: c.Y0}, {X: c.X1, Y: c.Y0}, {X: c.X1, Y: c.Y1}, {X: c.X0, Y: c.Y1}, {X: c.X0, Y: c.Y0}}
		start, end = `{"type":"Polygon","coordinates":[[`, "]]}}"
	case len(points) == 0:
		start, end = "null", "}"
	case len(points) == 1:
		start, end = `{"type":"Point","coordinates":`, "}}"
	}
	out = append(out, start...)
	for k, at := range points {
		if k > 0 {
			out = append(out, ',')
		}
		out = appendPoint(out, at, f.Candidate == nil && inDegrees(p, f))
	}
	return append(out, end...)
}
