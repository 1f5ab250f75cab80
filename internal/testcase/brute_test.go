package testcase

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/rect"
)

func TestBruteForceOnKnownInstances(t *testing.T) {
	square := func(x, weight float64, group int) rect.Rect {
		return rect.Rect{Box: rect.Box{X0: x, X1: x + 1, Y1: 1}, Weight: weight, Group: group}
	}
	for name, c := range map[string]struct{ got, want float64 }{
		"tight packing":  {BestPacking(TightPacking()), 2},
		"tight stabbing": {BestStabbing(TightStabbing(3)), 4},
		"I_3":            {BestStabbing(Family(3)), 3},
		"I_3, row 1":     {BestStabbingWithRows(Family(3), ji.Sparse{{Index: 0, Amount: 1}}), 4},
		"touching":       {BestRects(&rect.Instance{Rects: []rect.Rect{square(0, 2, 0), square(1, 3, 0), square(2, 2, 0)}}), 4},
		"grouped":        {BestRects(&rect.Instance{Rects: []rect.Rect{square(0, 2, 1), square(1, 3, 0), square(2, 2, 1)}}), 3},
	} {
		if c.got != c.want {
			t.Errorf("%s: got %g, want %g", name, c.got, c.want)
		}
	}
}

func TestFamilyLP(t *testing.T) {
	for m, want := range map[int]float64{2: 3. / 2, 3: 13. / 6, 4: 17. / 6, 5: 103. / 30} {
		value, prices := FamilyLP(m)
		cost := 0.0
		for _, e := range append(prices.Columns, prices.Rows...) {
			cost += e.Amount
		}
		for _, unpaid := range Family(m).Shortfalls(prices.Columns, prices.Rows) {
			cost += unpaid
		}
		if math.Abs(value-want) > 1e-12 || math.Abs(cost-want) > 1e-12 {
			t.Errorf("m = %d: value %g and cost %g, want %g", m, value, cost, want)
		}
	}
}

func TestNoPackingOutweighsAStabbing(t *testing.T) {
	gaps := 0
	Check(t, func(t *rapid.T) {
		in := Shape{Weight: Whole(0, 3), Capacity: Whole(1, 2)}.Draw(t)
		if err := in.ValidatePacking(); err != nil {
			t.Fatal(err)
		}
		packing, stabbing := BestPacking(in), BestStabbing(in)
		if packing > stabbing {
			t.Fatalf("packing %g, stabbing %g", packing, stabbing)
		}
		if packing < stabbing {
			gaps++
		}
	})
	if gaps == 0 {
		t.Error("no instance had a duality gap: the generator is too easy")
	}
	t.Log(gaps, "instances had a gap")
}
