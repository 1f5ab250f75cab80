package solver_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/internal/testcase"
	"github.com/snug/snug/solver"
)

// lpAccuracy is how far apart the LP engine's primal and dual points may be.
const lpAccuracy = 1e-4

// packWith returns an algorithm's packing, once the domain has confirmed its value.
func packWith(t rapid.TB, in *ji.Instance, algorithm solver.Algorithm) *ji.Packing {
	t.Helper()
	packing, err := solver.Pack(context.Background(), in, solver.Options{Algorithm: algorithm})
	if err != nil {
		t.Fatal(err)
	}
	if value, err := in.CheckPacking(packing.Counts); err != nil || value != packing.Value {
		t.Fatalf("%s claims %g but packs %g; error %v", algorithm, packing.Value, value, err)
	}
	return packing
}

// stabWith returns an algorithm's stabbing, once the domain has confirmed its cost.
func stabWith(t rapid.TB, in *ji.Instance, algorithm solver.Algorithm) *ji.Stabbing {
	t.Helper()
	stabbing, err := solver.Stab(context.Background(), in, solver.Options{Algorithm: algorithm})
	if err != nil {
		t.Fatal(err)
	}
	if cost, err := in.CheckStabbing(stabbing.Hits); err != nil || cost != stabbing.Value {
		t.Fatalf("%s claims %g but costs %g; error %v", algorithm, stabbing.Value, cost, err)
	}
	return stabbing
}

// holdsPromise checks that the optimum lies between value and bound, and that the
// value keeps the guarantee reported, which must be the one wanted.
func holdsPromise(t *rapid.T, s proof.Summary, run proof.Run, want, optimum float64) {
	t.Helper()
	const noise = 1e-9
	promised := run.Guarantee * optimum
	switch {
	case optimum < min(s.Value, s.Bound)-noise || optimum > max(s.Value, s.Bound)+noise:
		t.Fatalf("the optimum %g is outside %+v", optimum, s)
	case math.Abs(run.Guarantee-want) > lpAccuracy*want:
		t.Fatalf("%s guarantees %g, want %g", run.Algorithm, run.Guarantee, want)
	case s.Value < min(promised, optimum)-noise || s.Value > max(promised, optimum)+noise:
		t.Fatalf("%s gives %g against an optimum of %g, but guarantees %g", run.Algorithm, s.Value, optimum, run.Guarantee)
	}
}

func TestPrimalDualGuarantees(t *testing.T) {
	for algorithm, shape := range map[solver.Algorithm]testcase.Shape{
		solver.ALG1: {Weight: testcase.Whole(0, 3)},
		solver.ALG2: {Capacity: testcase.Whole(0, 3)},
	} {
		t.Run(string(algorithm), func(t *testing.T) {
			testcase.Check(t, func(t *rapid.T) {
				in := shape.Draw(t)
				packing, stabbing := packWith(t, in, algorithm), stabWith(t, in, algorithm)
				holdsPromise(t, packing.Summary, packing.Run, 0.5, testcase.BestPacking(in))
				holdsPromise(t, stabbing.Summary, stabbing.Run, 2, testcase.BestStabbing(in))
				if packing.Stabbing == nil {
					t.Fatal("the packing comes without a stabbing")
				}
				if cost, err := in.CheckStabbing(*packing.Stabbing); err != nil || cost > 2*packing.Value {
					t.Fatalf("a packing of %g comes with a stabbing of %g; error %v", packing.Value, cost, err)
				}
				if weight, err := in.CheckPacking(stabbing.Packing); err != nil || stabbing.Value > 2*weight {
					t.Fatalf("a stabbing of %g comes with a packing of %g; error %v", stabbing.Value, weight, err)
				}
			})
		})
	}
}

func TestROUNDGuarantee(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		least := rapid.IntRange(1, 3).Draw(t, "least demand")
		in := testcase.Shape{Columns: 5, Weight: testcase.Whole(least, least+1), Capacity: testcase.Decimal(5)}.Draw(t)
		w0 := math.Inf(1)
		for _, iv := range in.Intervals {
			w0 = min(w0, iv.Weight)
		}
		stabbing := stabWith(t, in, solver.ROUND)
		holdsPromise(t, stabbing.Summary, stabbing.Run, 1+1/w0, testcase.BestStabbing(in))
	})
}

func TestSTABGuarantees(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		shape, unitCosts := testcase.Shape{Columns: 9, Rows: 6, Intervals: 16}, rapid.Bool().Draw(t, "unit costs")
		if !unitCosts {
			shape.Capacity = testcase.Whole(2, 9)
		}
		in := shape.Draw(t)
		onRow, k := make([]float64, in.Rows), 0.0
		for _, iv := range in.Intervals {
			onRow[iv.Row]++
			k = max(k, onRow[iv.Row])
		}
		want := math.E / (math.E - 1)
		if unitCosts && k > 0 {
			want = 1 / (1 - math.Pow(1-1/k, k))
		}
		stabbing := stabWith(t, in, solver.STAB)
		holdsPromise(t, stabbing.Summary, stabbing.Run, want, testcase.BestStabbing(in))
	})
}

func TestPTASGuarantee(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Rects(t, 18, rapid.IntRange(1, 3).Draw(t, "ratio"), false)
		least, greatest := math.Inf(1), 0.0
		for _, r := range in.Rects {
			least, greatest = min(least, r.Y1-r.Y0), max(greatest, r.Y1-r.Y0)
		}
		b := max(1, math.Ceil(greatest/least))
		k := int(b) + rapid.IntRange(1, 4).Draw(t, "k − B")
		packing, err := solver.PackRects(t.Context(), in, solver.Options{Algorithm: solver.PTAS, K: k})
		if err != nil {
			t.Fatal(err)
		}
		if value, err := in.CheckPacking(packing.Chosen); err != nil || value != packing.Value {
			t.Fatalf("ptas claims %g but packs %g; error %v", packing.Value, value, err)
		}
		holdsPromise(t, packing.Summary, packing.Run, 1-b/float64(k), testcase.BestRects(in))
	})
}

func TestFamilyHasTheKnownLPValuesAndOptima(t *testing.T) {
	for m, want := range map[int]float64{2: 3. / 2, 3: 13. / 6, 4: 17. / 6, 5: 103. / 30} {
		in := testcase.Family(m)
		for _, algorithm := range []solver.Algorithm{solver.ROUND, solver.STAB} {
			lp := 0.0
			for _, x := range stabWith(t, in, algorithm).Prices {
				lp += x
			}
			if math.Abs(lp-want) > lpAccuracy*want {
				t.Errorf("I_%d: %s has an LP value of %g, want %g", m, algorithm, lp, want)
			}
		}
		if best := stabWith(t, in, solver.Exact); best.Value != float64(m) || !best.Optimal {
			t.Errorf("I_%d: got %+v, want %d proved", m, best.Summary, m)
		}
	}
}

func TestTightnessExamples(t *testing.T) {
	const k = 50
	for algorithm, want := range map[solver.Algorithm]struct{ weight, cost float64 }{
		solver.ALG1: {1, 2 * k}, solver.ALG2: {1, 2 * k}, solver.Exact: {2, k + 1},
	} {
		weight, cost := packWith(t, testcase.TightPacking(), algorithm).Value, stabWith(t, testcase.TightStabbing(k), algorithm).Value
		if weight != want.weight || cost != want.cost {
			t.Errorf("%s packs %g and stabs at %g, want %+v", algorithm, weight, cost, want)
		}
	}
}

func TestConditionThatFailsIsNamed(t *testing.T) {
	in := &ji.Instance{Columns: 1, Rows: 1, Intervals: []ji.Interval{{Weight: 3, Capacity: 2}}}
	for algorithm, want := range map[solver.Algorithm]string{
		solver.ALG1: "interval 1 has capacity 2", solver.ALG2: "interval 1 has weight 3", solver.STAB: "interval 1 has weight 3",
	} {
		_, err := solver.Stab(t.Context(), in, solver.Options{Algorithm: algorithm})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "auto") {
			t.Errorf("%s: got %v, want it to say that %s and that auto fits", algorithm, err, want)
		}
	}
	uneven := &rect.Instance{Rects: []rect.Rect{{Box: rect.Box{Y1: 1}}, {Box: rect.Box{Y1: 3}}}}
	_, err := solver.PackRects(t.Context(), uneven, solver.Options{Algorithm: solver.PTAS, K: 3})
	if err == nil || !strings.Contains(err.Error(), "k above B = 3") {
		t.Errorf("ptas: got %v, want it to name B", err)
	}
}
