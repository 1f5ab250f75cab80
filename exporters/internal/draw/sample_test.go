package draw

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"testing"
)

var keep = flag.String("keep", "", "a directory in which to keep the sample pictures")

// shapes has one of everything that is not text.
func shapes() *Page {
	page := NewPage(640, 480)
	page.Title = "Sample"
	pen := Stroke{Color: Ink, Width: 2}
	curve := Path{Fill: Series(4).Fade(0.5), Stroke: Stroke{Color: Series(4), Width: 6, Round: true}}
	curve.MoveTo(450, 90)
	curve.CurveTo(470, -20, 560, 150, 610, 30)
	page.Add(
		Rect{X: 20, Y: 20, W: 80, H: 60, Fill: PaleAccent, Stroke: pen, Title: "plain"},
		Rect{X: 120, Y: 20, W: 80, H: 60, Radius: 12, Fill: Series(1), Stroke: Stroke{Color: Ink, Dash: []float64{6, 3}}},
		Circle{X: 250, Y: 50, R: 30, Fill: Series(2), Stroke: Stroke{Color: Ink.Fade(0.5), Width: 8}},
		Polygon{Rings: [][]Point{{{300, 20}, {420, 20}, {400, 90}, {310, 80}}, {{330, 35}, {390, 35}, {360, 70}}}, Fill: Series(3), Stroke: pen},
		curve,
		Line{20, 110, 615, 110, Stroke{Color: Accent, Width: 4, Dash: []float64{0, 10}, Round: true}},
		Polyline{Points: []Point{{20, 160}, {60, 125}, {70, 165}, {130, 130}}, Stroke: Stroke{Color: Good.Fade(0.6), Width: 10}},
		Group{X: 160, Y: 125, Scale: 2, Clip: Box{0, 0, 40, 20}, Opacity: 0.6, Items: []Item{Circle{X: 20, Y: 10, R: 18, Fill: Bad}}},
	)
	return page
}

var names = []string{"Thành phố Hồ Chí Minh", "Αθήνα, Київ", "الدار البيضاء (Casablanca) 12", "الإسكندرية", "תל אביב-יפו", "नई दिल्ली, कोच्चि", "東京タワー 直", "서울특별시", "กรุงเทพมหานคร"}

func sample() *Page {
	page := shapes()
	page.Add(Rect{X: 330, Y: 180, W: 310, H: 300, Fill: Series(0).Tint(0.4)})
	for i, name := range names {
		text := Text{X: 20, Y: 185 + 32*float64(i), Text: name, Size: 18, VAlign: Top}
		m := page.Measure(text)
		page.Add(Rect{X: text.X, Y: text.Y, W: m.Width, H: m.Height, Fill: PaleWarn}, text)
		text.X, text.Align, text.Halo, text.Bold = 620, Right, White, true
		page.Add(text)
	}
	page.Add(
		Text{X: 300, Y: 470, Text: "Turned and cut short at a width", Rotate: -90, MaxWidth: 120},
		Text{X: 400, Y: 145, Text: "Rio de\nJaneiro", Align: Center, VAlign: Middle, Rotate: 20, Color: Bad.Fade(0.6), Size: 16},
	)
	return page
}

type file struct{ svg, png, pdf []byte }

func write(t testing.TB, page *Page) file {
	t.Helper()
	var svg, png, pdf bytes.Buffer
	for _, err := range []error{WriteSVG(&svg, page), WritePNG(&png, page, 2), WritePDF(&pdf, page)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return file{svg.Bytes(), png.Bytes(), pdf.Bytes()}
}

func TestSameBytesEveryTime(t *testing.T) {
	a, b := write(t, sample()), write(t, sample())
	if !bytes.Equal(a.svg, b.svg) || !bytes.Equal(a.png, b.png) || !bytes.Equal(a.pdf, b.pdf) {
		t.Error("two runs differ")
	}
	if *keep == "" {
		return
	}
	for name, data := range map[string][]byte{"sample.svg": a.svg, "sample.png": a.png, "sample.pdf": a.pdf} {
		if err := os.WriteFile(filepath.Join(*keep, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
