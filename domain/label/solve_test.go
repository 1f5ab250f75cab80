package label_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/snug/snug/domain/label"
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/solver"
)

func place(text string, x, y, weight float64) label.Feature {
	return label.Feature{Text: text, Points: at(x, y), Weight: weight}
}

func outcomes(plan *label.Plan) string {
	var words []string
	for _, l := range plan.Labels {
		words = append(words, l.Position.String()+string(l.Reason))
	}
	return strings.Join(words, ", ")
}

func square(x0, y0, x1, y1 float64) []label.Point {
	return slices.Concat(at(x0, y0), at(x1, y0), at(x1, y1), at(x0, y1))
}

func TestOutcomes(t *testing.T) {
	// The large dot in the middle covers both small ones.
	crowd := func(rank float64) *label.Problem {
		p := newMap(place("a", -40, 0, 2), label.Feature{Text: "big", Points: at(0, 0), Weight: 3, Rank: rank, Style: 1}, place("b", 40, 0, 2))
		p.Styles = []label.Style{label.DefaultStyle(), label.DefaultStyle()}
		p.Styles[1].Radius = 50
		return p
	}
	with := func(p *label.Problem, change func(*label.Problem)) *label.Problem { change(p); return p }
	obstructed := func(shape label.Shape) *label.Problem {
		return with(newMap(place("town", 0, 0, 1)), func(p *label.Problem) { p.Obstacles = []label.Shape{shape} })
	}
	degrees := func(longitude float64) label.Feature {
		return label.Feature{Text: "island", Weight: 1, Points: []label.Point{{X: longitude / 360 * label.WorldWidth}}}
	}
	for name, c := range map[string]struct {
		problem *label.Problem
		want    string
	}{
		"nothing":           {newMap(), ""},
		"alone":             {newMap(place("town", 0, 0, 1)), "NE"},
		"unusable":          {newMap(place("", 0, 0, 1), label.Feature{Text: "lost"}), "no text, no point"},
		"weights add up":    {crowd(0), "NE, blocked, NE"},
		"ranks are strict":  {crowd(-1), "blocked, NE, blocked"},
		"weightless fits":   {newMap(place("a", 0, 0, -1), place("b", 90, 0, 1)), "NE, NE"},
		"weightless yields": {newMap(place("a", 0, 0, 0), place("b", 0, 0, 1e-9)), "blocked, NE"},
		"area":              {newMap(label.Feature{Text: "lake", Points: at(0, 0), Area: true}), "C"},
		"line above":        {obstructed(label.Shape{Paths: [][]label.Point{slices.Concat(at(-99, -9), at(99, -9))}}), "SE"},
		"point beside":      {obstructed(label.Shape{Paths: [][]label.Point{at(15, -9)}}), "NW"},
		"inside polygon":    {obstructed(label.Shape{Polygon: true, Paths: [][]label.Point{square(-99, -99, 99, 99)}}), "obstacle"},
		"inside its hole":   {obstructed(label.Shape{Polygon: true, Paths: [][]label.Point{square(-99, -99, 99, 99), square(-50, -50, 20, 50)}}), "NW"},
		"page edge": {with(newMap(place("west", -45, 0, 1), place("east", 45, 40, 1)),
			func(p *label.Problem) { p.Width, p.Height = 100, 50 }), "SE, NW"},
		"off the page": {with(newMap(place("west", -99, 0, 1), place("east", 99, 0, 1)),
			func(p *label.Problem) { p.Width, p.Height = 100, 50 }), "outside frame, outside frame"},
		"edge of the world": {newMap(degrees(180), degrees(0), degrees(-180)), "NW, NE, NE"},
		"across the edge":   {newMap(degrees(180), with(newMap(degrees(-180)), func(p *label.Problem) { p.Features[0].Weight = 2 }).Features[0]), "blocked, NE"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := outcomes(solve(t, c.problem, exhaustive)); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestAVillageWaitsForTheCityBesideIt(t *testing.T) {
	// The capital's dot keeps the city out of the first zoom, but not the village.
	for cityWeight, want := range map[float64]string{50: "NW, NE, blocked", 3: "NW, blocked, NE"} {
		p := newMap(place("capital", 0, 0, 100), place("city", 9, 0, cityWeight), place("village", 12, 0, 1))
		p.Features[0].Pin, p.Zoom.Last = label.NW, baseZoom+1
		if got := outcomes(solve(t, p, exhaustive)); got != want {
			t.Errorf("with a city of weight %v got %s, want %s", cityWeight, got, want)
		}
	}
}

func TestGapIsMeasuredFromTheDot(t *testing.T) {
	for position := label.NE; position <= label.S; position++ {
		b := solve(t, newMap(label.Feature{Text: "town", Points: at(0, 0), Pin: position}), exhaustive).Labels[0].Box
		if distance := math.Hypot(max(0, b.X0, -b.X1), max(0, b.Y0, -b.Y1)); math.Abs(distance-4.5) > 1e-9 {
			t.Errorf("%v lies %v from its point, want the radius 2.5 and the gap 2", position, distance)
		}
	}
}

func TestStackingIsALastResort(t *testing.T) {
	for width, stacked := range map[float64]bool{400: false, 100: true} {
		p := newMap(place("a rather long name", 0, 0, 1))
		p.Styles, p.Width, p.Height = []label.Style{label.DefaultStyle()}, width, 100
		p.Styles[0].Stack = true
		if l := solve(t, p, exhaustive).Labels[0]; !l.Placed() || strings.Contains(l.Text, "\n") != stacked {
			t.Errorf("on a page %v wide got %+v", width, l)
		}
	}
}

func TestAFittedPageHoldsThePacificInOnePiece(t *testing.T) {
	const degree = label.WorldWidth / 360
	p := &label.Problem{Features: []label.Feature{
		{Text: "Suva", Points: []label.Point{{X: 178.4 * degree, Y: -18 * degree}}},
		{Text: "Apia", Points: []label.Point{{X: -171.8 * degree, Y: -14 * degree}}},
	}}
	plan := solve(t, p, exhaustive)
	if suva, apia := plan.Box(0), plan.Box(1); suva.X0 < 0 || apia.X0-suva.X0 < 1000 || apia.X1 > plan.Page.X1 {
		t.Errorf("Suva lies at %v and Apia at %v on %v", suva, apia, plan.Page)
	}
}

func TestRefusals(t *testing.T) {
	pinned := func(text string, x float64) label.Feature {
		return label.Feature{Text: text, Points: at(x, 0), Pin: label.E}
	}
	for want, change := range map[string]func(*label.Problem){
		`feature 1 ("a") and feature 2 ("b") are both forced or pinned, but there is no room|feature 2 ("b") and feature 1 ("a") are both forced or pinned, but there is no room`: func(p *label.Problem) {
			p.Features = []label.Feature{pinned("a", 0), pinned("b", 3)}
		},
		`would cover the symbol of feature 2 ("b")`: func(p *label.Problem) {
			p.Features, p.Symbols = []label.Feature{pinned("a", 0), place("b", 8, 0, 1)}, label.AllSymbols
		},
		"would leave the frame": func(p *label.Problem) { p.Features[0].Forced, p.Width, p.Height = true, 5, 5 },
		"has no text":           func(p *label.Problem) { p.Features[0].Forced, p.Features[0].Text = true, "" },
		"weight NaN":            func(p *label.Problem) { p.Features[0].Weight = math.NaN() },
		"weight 1e+300":         func(p *label.Problem) { p.Features[0].Weight = 1e300 },
		"coordinates +Inf":      func(p *label.Problem) { p.Features[0].Points[0].X = math.Inf(1) },
		"longer than 1000":      func(p *label.Problem) { p.Features[0].Text = strings.Repeat("é", 1001) },
		"font size -3":          func(p *label.Problem) { p.Features[0].FontSize = -3 },
		"a zoom needs degrees":  func(p *label.Problem) { p.Planar = true },
		"either a size or":      func(p *label.Problem) { p.Zoom.Last, p.Width, p.Height = 12, 50, 50 },
		"not in the list":       func(p *label.Problem) { p.Features[0].Style = 1 },
		"more than 15000000 pos": func(p *label.Problem) {
			p.Features = slices.Repeat([]label.Feature{{Text: "a", Points: make([]label.Point, 1e4)}}, 400)
		},
	} {
		p := newMap(place("town", 0, 0, 1))
		change(p)
		_, err := p.Solve(context.Background(), exhaustive, monospace(p))
		if err == nil || !slices.ContainsFunc(strings.Split(want, "|"), func(w string) bool { return strings.Contains(err.Error(), w) }) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestThousandsOfRanksNeedFewPackings(t *testing.T) {
	p := newMap()
	for i := range 3000 {
		p.Features = append(p.Features, label.Feature{Text: "town", Points: at(float64(i*37%1000), float64(i*91%499)), Weight: 1, Rank: float64(i)})
	}
	calls, pack := 0, solver.Options{}.RectPacker()
	plan := solve(t, p, func(ctx context.Context, in *rect.Instance, hint rect.Hint) (*rect.Packing, error) {
		calls++
		return pack(ctx, in, hint)
	})
	if calls != 32 {
		t.Errorf("the packer was called %d times, want once for each of the first 32 ranks", calls)
	}
	for i, l := range plan.Labels {
		if l.Placed() {
			continue
		}
		// Unpacked, a rank is only known to be hopeless if each position meets a label wherever that goes.
		hopeless := !slices.ContainsFunc(optionsOf(p, i), func(own option) bool {
			return !slices.ContainsFunc(l.BlockedBy, func(j int32) bool {
				return int(j) < i && !slices.ContainsFunc(optionsOf(p, int(j)), func(o option) bool { return !o.room.Meets(own.room) })
			})
		})
		if int(l.BlockedBy[0]) > i || i >= 32 && plan.Ranks[i].Optimal && !hopeless {
			t.Fatalf("rank %d has %+v and %+v", i, l, plan.Ranks[i])
		}
	}
	checkApart(t, plan, baseZoom)
}

// The few labels that matter most are not left to a greedy pass because the map is large.
func TestASmallFirstRankOfALargeMapIsPacked(t *testing.T) {
	p := newMap(place("a", -40, 0, 2), label.Feature{Text: "big", Points: at(0, 0), Weight: 3, Style: 1}, place("b", 40, 0, 2))
	p.Styles = []label.Style{label.DefaultStyle(), label.DefaultStyle()}
	p.Styles[1].Radius = 50
	for i := range 1000 {
		p.Features = append(p.Features, label.Feature{Text: "town", Points: at(0, 500), Weight: 1, Rank: float64(1 + i)})
	}
	if first := solve(t, p, solver.Options{}.RectPacker()).Ranks[0]; first.Value != 4 || !first.Optimal {
		t.Errorf("got %+v, want the two small labels", first)
	}
}

func TestManyPointsOnOneSpot(t *testing.T) {
	// With their own dots they exclude each other. Otherwise the four corners fit.
	for symbols, want := range map[label.Symbols]int{label.LabelledSymbols: 1, label.AllSymbols: 4} {
		p := newMap(slices.Repeat([]label.Feature{place("town", 0, 0, 1)}, 5000)...)
		p.Symbols = symbols
		if plan := solve(t, p, solver.Options{}.RectPacker()); plan.Placed != want {
			t.Errorf("with symbols %s got %+v, want %d placed", symbols, plan.Result, want)
		}
	}
}
