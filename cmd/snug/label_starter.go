package main

import "io"

const starterPlaces = `{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"name": "Amsterdam", "population": 930000}, "geometry": {"type": "Point", "coordinates": [4.90, 52.37]}},
{"type": "Feature", "properties": {"name": "Rotterdam", "population": 670000}, "geometry": {"type": "Point", "coordinates": [4.48, 51.92]}},
{"type": "Feature", "properties": {"name": "Den Haag", "population": 565000}, "geometry": {"type": "Point", "coordinates": [4.30, 52.08]}},
{"type": "Feature", "properties": {"name": "Utrecht", "population": 375000}, "geometry": {"type": "Point", "coordinates": [5.12, 52.09]}},
{"type": "Feature", "properties": {"name": "Eindhoven", "population": 245000}, "geometry": {"type": "Point", "coordinates": [5.48, 51.44]}},
{"type": "Feature", "properties": {"name": "Groningen", "population": 245000}, "geometry": {"type": "Point", "coordinates": [6.57, 53.22]}},
{"type": "Feature", "properties": {"name": "Haarlem", "population": 165000}, "geometry": {"type": "Point", "coordinates": [4.64, 52.38]}},
{"type": "Feature", "properties": {"name": "Leiden", "population": 130000}, "geometry": {"type": "Point", "coordinates": [4.49, 52.16]}},
{"type": "Feature", "properties": {"name": "Maastricht", "population": 125000}, "geometry": {"type": "Point", "coordinates": [5.69, 50.85]}},
{"type": "Feature", "properties": {"name": "Delft", "population": 110000}, "geometry": {"type": "Point", "coordinates": [4.36, 52.01]}},
{"type": "Feature", "properties": {"name": "Schiedam", "population": 80000}, "geometry": {"type": "Point", "coordinates": [4.40, 51.92]}},
{"type": "Feature", "properties": {"name": "Gouda", "population": 75000}, "geometry": {"type": "Point", "coordinates": [4.71, 52.01]}}
]}
`

func labelStarter() starter {
	return starter{
		files: []starterFile{{"places.geojson", func(w io.Writer) error {
			_, err := io.WriteString(w, starterPlaces)
			return err
		}}},
		next: "snug label places.geojson --weight population --size 600x700 -o map.svg",
	}
}
