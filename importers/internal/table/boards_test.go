package table

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// TestRealBoards reads exports of CAD programs, if they lie beside the repository.
func TestRealBoards(t *testing.T) {
	folder := filepath.Join("..", "..", "..", "..", "shared", "data", "boards")
	if _, err := os.Stat(folder); err != nil {
		t.Skip("no real board files here")
	}
	spec := Spec{Columns: []Column{
		{Name: "Designator", Synonyms: []string{"Ref", "Index", "Reference", "Feeder Index"}, Required: true},
		{Name: "Value", Synonyms: []string{"Val", "Comment"}},
		{Name: "Footprint", Synonyms: []string{"Package"}},
		{Name: "X", Synonyms: []string{"PosX", "Center-X", "Mid X"}},
	}}
	for _, c := range []struct {
		file string
		rows int
		unit string
	}{
		{"orangecrab-kicad-top.pos", 78, ""},
		{"orangecrab-kicad-bottom-pos.csv", 66, ""},
		{"orangecrab-kicad-bom.csv", 47, ""},
		{"lime-mini-2v4-altium-panel.txt", 1736, "mm"},
		{"limenet-micro-2v1-altium.txt", 795, "mm"},
		{"simplefoc-altium-pnp.csv", 43, "mil"},
		{"simplefoc-altium-bom.xlsx", 19, ""},
		{"epdiy-jlc-cpl.xlsx", 115, ""},
		{"epdiy-jlc-bom.xlsx", 53, ""},
		{"mutable-plaits-bom.xlsx", 45, ""},
		{"charmhigh-feeders.ods", 33, ""},
	} {
		f, err := Open(filepath.Join(folder, c.file))
		if err != nil {
			t.Fatal(err)
		}
		table, err := f.Find(spec)
		if err != nil {
			t.Fatal(err)
		}
		if table.Len() != c.rows || table.Unit("X") != c.unit {
			t.Errorf("%s: %d rows in %q, want %d in %q", c.file, table.Len(), table.Unit("X"), c.rows, c.unit)
		}
		if table.Has("X") && slices.ContainsFunc(slices.Collect(table.All()), func(row Row) bool {
			_, err = row.Get("X").Millimetres("")
			return err != nil
		}) {
			t.Error(err)
		}
	}
}
