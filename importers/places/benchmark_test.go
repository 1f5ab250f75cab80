package places_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/snug/snug/importers/places"
)

func BenchmarkRead(b *testing.B) {
	features := make([]string, 100_000)
	for i := range features {
		features[i] = feature(fmt.Sprintf(`"name": "Place %d", "pop": %[1]d`, i), "Point", fmt.Sprintf("[%d.12345, %d.54321]", i%179, i%83))
	}
	text := collection("", features...)
	for _, reader := range []struct {
		name string
		read func() error
	}{
		{"places", func() error { _, _, err := read(text, places.Options{Weight: "pop"}); return err }},
		{"naive", func() error { return json.Unmarshal([]byte(text), new(any)) }},
	} {
		b.Run(reader.name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				if err := reader.read(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
