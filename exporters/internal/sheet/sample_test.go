package sheet

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/snug/snug/exporters/internal/draw"
)

var keep = flag.String("keep", "", "a directory in which to keep the sample reports")

var writers = map[string]func(io.Writer, *Report) error{"xlsx": WriteXLSX, "html": WriteHTML, "pdf": WritePDF}

func loadingList(rows int) *Table {
	table := NewTable("Slot", "Part", "Picks", "Travel (mm)", "Share", "Due", "Remark")
	start := time.Date(2031, 3, 4, 8, 0, 0, 0, time.UTC)
	for i := range rows {
		flag, remark := None, ""
		switch i % 9 {
		case 3:
			flag, remark = Warn, "The tape width is guessed from the package name, so measure the reel before loading it into the rack."
		case 7:
			remark = "抵抗器 مقاومة 10 kΩ"
		}
		table.AddFlagged(flag, Int(i+1), Text(fmt.Sprintf("%dnF C_0402_1005Metric", 10*i)), Int(37*i), Number(float64(i)*12.25),
			Percent(float64(i)/float64(rows)), DateTime(start.Add(time.Duration(i)*95*time.Minute)), Text(remark))
	}
	return table
}

func sample() *Report {
	rack := &Grid{RowHeights: []float64{22, 20, 150}, Cells: []GridCell{{Columns: 20, Value: Text("Front"), Bold: true, Left: true}}}
	for slot := range 30 {
		rack.Cells = append(rack.Cells, GridCell{Row: 1, Column: slot, Value: Int(slot + 1), Fill: draw.Panel, Border: true})
		if slot%3 != 2 {
			rack.Cells = append(rack.Cells, GridCell{
				Row: 2, Column: slot, Columns: 1 + slot%3, Value: Text(fmt.Sprintf("%dk R_0603_1608Metric", slot)),
				Fill: draw.Series(slot).Tint(0.6), Vertical: true, Border: true,
			})
		}
	}
	chart := draw.NewPage(900, 130)
	for i := range 4 {
		y := 32 * float64(i)
		chart.Add(draw.Rect{X: 3 * y, Y: y, W: 600, H: 26, Radius: 3, Fill: draw.Series(i)},
			draw.Text{X: 3*y + 8, Y: y + 13, VAlign: draw.Middle, Text: fmt.Sprint("Job ", i+1), Color: draw.White})
	}
	return &Report{
		Title: "Feeder plan for R&D board 7", Subtitle: "board.pos, top side, on a rack of 120 slots",
		Facts: []Fact{
			{"Priority placed", Number(12345.5).Flagged(Good), "optimal"},
			{"Feeders", Text("58 of 60"), ""},
			{"Changes", Int(14), "at least 12 is needed; gap 14.3%"},
			{"Bottleneck", Text("slots 1–20 are wanted by 31 feeders"), ""},
		},
		Notes: []string{"Three fiducials and two parts marked as not fitted were left out."},
		Sections: []Section{
			{Name: "Rack", Grid: rack},
			{Name: "Timeline", Pictures: []*draw.Page{chart, chart}},
			{Name: "Loading list", Notes: []string{"Load in slot order. Check the yellow rows."}, Table: loadingList(45)},
			{Name: "Left out", Table: NewTable("Part", "Reason")},
		},
	}
}

func written(t testing.TB, format string, report *Report) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := writers[format](&out, report); err != nil {
		t.Fatalf("%s: %v", format, err)
	}
	return out.Bytes()
}

func TestSameBytesEveryTime(t *testing.T) {
	for format := range writers {
		first := written(t, format, sample())
		for range 3 {
			if !bytes.Equal(first, written(t, format, sample())) {
				t.Errorf("two runs give different %s", format)
			}
		}
		if *keep != "" {
			if err := os.WriteFile(filepath.Join(*keep, "report."+format), first, 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
}
