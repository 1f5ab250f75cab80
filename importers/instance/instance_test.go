package instance

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/bare"
	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/exporters/result"
	"github.com/snug/snug/internal/testcase"
)

const (
	gridJSON = `{"columns": 4, "rows": 2, "row_capacity": [1, 2],
 "intervals": [{"left": 1, "right": 3, "row": 1, "weight": 5.5},
  {"capacity": 0, "r\u006fw": 2, "right": 4.0, "left": 4}]}`
	rectCSV = "group,x0,y0,x1,y1,weight\n0,0,0,2.5,1,3\n,1,1,1234.567,2,\n00,-1,0,0,0,0\n0,5,5,6,6,1e3\n"
)

func wide(text string) string {
	out := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		out = append(out, byte(unit), byte(unit>>8))
	}
	return string(out)
}

func TestReadIntervals(t *testing.T) {
	want := &ji.Instance{Columns: 4, Rows: 2, RowCapacity: ji.Each([]float64{1, 2}), Intervals: []ji.Interval{
		{Left: 0, Right: 2, Row: 0, Weight: 5.5, Capacity: 1}, {Left: 3, Right: 3, Row: 1, Weight: 1, Capacity: 0},
	}}
	for _, text := range []string{gridJSON, "\ufeff\r\n" + gridJSON, wide(gridJSON)} {
		if got, _, err := Read(strings.NewReader(text), "f"); err != nil || !reflect.DeepEqual(got.Intervals, want) {
			t.Errorf("%q: got %+v, %v", text, got.Intervals, err)
		}
	}
}

func TestReadRectangles(t *testing.T) {
	want := []rect.Rect{
		{Box: rect.Box{X1: 2.5, Y1: 1}, Weight: 3, Group: 1},
		{Box: rect.Box{X0: 1, Y0: 1, X1: 1234.567, Y1: 2}, Weight: 1},
		{Box: rect.Box{X0: -1}, Group: 2},
		{Box: rect.Box{X0: 5, Y0: 5, X1: 6, Y1: 6}, Weight: 1000, Group: 1},
	}
	for _, text := range []string{
		rectCSV,
		wide(strings.ReplaceAll(rectCSV, ",", "\t")),
		"sep=;\r\n" + strings.NewReplacer(",", ";", ".", ",", "\n", "\r\n").Replace(rectCSV),
		strings.NewReplacer("\n0,0", "\n\u00e9,0", "\n0,5", "\ne\u0301,5").Replace(rectCSV),
		"Candidates\n\n" + strings.ToUpper(rectCSV) + "\n\n",
	} {
		if got, _, err := Read(strings.NewReader(text), "f"); err != nil || !reflect.DeepEqual(got.Rects.Rects, want) {
			t.Errorf("%q: got %+v, %v", text, got.Rects, err)
		}
	}
	got, warnings, err := Read(strings.NewReader("x0,y0,x1,y1,wieght\n1.250,2.500,3.125,4.000,7\n"), "f")
	if err != nil || got.Rects.Rects[0] != (rect.Rect{Box: rect.Box{X0: 1.25, Y0: 2.5, X1: 3.125, Y1: 4}, Weight: 1}) {
		t.Errorf("got %+v, %v", got.Rects, err)
	}
	if len(warnings) != 1 || !strings.Contains(warnings[0], "wieght") {
		t.Errorf("warnings: %q", warnings)
	}
}

func TestFaultsAreLocated(t *testing.T) {
	edit := func(text, from, to string) string { return strings.Replace(text, from, to, 1) }
	for text, want := range map[string]string{
		" \n":                                    "f is empty",
		"[1]":                                    "f:1: give an object, not [",
		gridJSON + "{}":                          "f:3: more follows",
		gridJSON[:70]:                            "f:2: this is not valid JSON",
		edit(gridJSON, "4}]", "4},]"):            "f:3: this is not valid JSON",
		edit(gridJSON, "5.5", "NaN"):             "f:2: this is not valid JSON",
		edit(gridJSON, "5.5", "1e999"):           "f:2: intervals: interval 1: weight: 1e999 is too large",
		edit(gridJSON, "5.5", `"5"`):             `weight: give a number, not the text "5"`,
		edit(gridJSON, "5.5", "null"):            "weight: give a number, not null",
		edit(gridJSON, "weight", "wieght"):       `f:2: intervals: interval 1: unknown key "wieght"`,
		edit(gridJSON, "weight", "left"):         `"left" is given twice`,
		edit(gridJSON, "4.0", "3.5"):             "f:3: intervals: interval 2: right: 3.5 is not a whole number",
		edit(gridJSON, `"left": 1`, `"left": 0`): "numbering starts at 1",
		edit(gridJSON, `"rows": 2,`, ""):         `"rows" is missing`,
		edit(gridJSON, "{", `{"version": 2,`):    "reads version 1, not 2",
		edit(rectCSV, "2.5", "-2"):               "row 2: x0 0 is greater than x1 -2",
		edit(rectCSV, "2.5", "NaN"):              "row 2",
		edit(rectCSV, "2.5", ""):                 "row 2",
		edit(rectCSV, "1e3", "-1"):               "row 5: weight -1",
		edit(rectCSV, "y1", "z"):                 "y1",
	} {
		if _, _, err := Read(strings.NewReader(text), "f"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := bare.Instance{Intervals: testcase.Packing(t)}
		if rapid.Bool().Draw(t, "rectangles") {
			in = bare.Instance{Rects: testcase.Rects(t, 8, 2, false)}
			for i := range in.Rects.Rects {
				in.Rects.Rects[i].X1 += rapid.Float64Range(0, 1e14).Draw(t, "stretch")
				in.Rects.Rects[i].Weight = rapid.Float64Range(0, 1e15).Draw(t, "weight")
			}
		}
		var first, second bytes.Buffer
		if err := result.WriteInstance(&first, in); err != nil {
			t.Fatal(err)
		}
		back, warnings, err := Read(bytes.NewReader(first.Bytes()), "f")
		if err != nil || len(warnings) > 0 {
			t.Fatal(err, warnings)
		}
		if err := result.WriteInstance(&second, back); err != nil || first.String() != second.String() {
			t.Fatalf("wrote\n%s\nthen\n%s", &first, &second)
		}
	})
}

func FuzzRead(f *testing.F) {
	f.Add(gridJSON, `{"problem":"pack","value":0,"bound":5.5,"gap":1,"optimal":false,"packing":[0,0],"prices":{"columns":{"2":1},"rows":[0,0]}}`)
	f.Add(strings.Replace(gridJSON, "5.5", "1", 1), `{"problem":"stab","value":1,"bound":0,"gap":1,"optimal":false,"stabbing":{"columns":{},"rows":[0,0],"intervals":[1,1]},"prices":{"intervals":[0,0]}}`)
	f.Add(rectCSV, `{"problem":"pack","value":3,"bound":3,"gap":0,"optimal":true,"packing":[1,0,0,0],"prices":{"cliques":[{"members":[1,4],"price":2}]}}`)
	f.Fuzz(func(t *testing.T, instanceText, resultText string) {
		in, _, err := Read(strings.NewReader(instanceText), "name")
		var r bare.Result
		if err == nil {
			r, err = ReadResult(strings.NewReader(resultText), "name", in)
		}
		if err != nil {
			if !strings.HasPrefix(err.Error(), "name") {
				t.Errorf("the error does not name the file: %v", err)
			}
		} else if verdict, err := in.Verify(r); err == nil && !(verdict.BySearch >= 0) {
			t.Errorf("got %+v", verdict)
		}
	})
}

func BenchmarkReadIntervals(b *testing.B) {
	var text bytes.Buffer
	if err := result.WriteInstance(&text, bare.Instance{Intervals: testcase.Large(1, 350_000, 100, 4)}); err != nil {
		b.Fatal(err)
	}
	b.Run("streaming", func(b *testing.B) { benchmarkRead(b, text.Bytes()) })
	b.Run("encoding-json", func(b *testing.B) {
		b.SetBytes(int64(text.Len()))
		for b.Loop() {
			var plain struct{ Intervals []ji.Interval }
			if err := json.Unmarshal(text.Bytes(), &plain); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkReadRectangles(b *testing.B) {
	text, random := []byte("group,x0,y0,x1,y1,weight\n"), rand.New(rand.NewPCG(1, 1))
	for i := range 540_000 {
		x, y := random.IntN(65536), random.IntN(65536)
		text = fmt.Appendf(text, "%d,%d,%d,%d,%d,%d\n", i/4, x, y, x+60, y+12, 80-i%4)
	}
	benchmarkRead(b, text)
}

func benchmarkRead(b *testing.B, text []byte) {
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, _, err := Read(bytes.NewReader(text), "f"); err != nil {
			b.Fatal(err)
		}
	}
}
