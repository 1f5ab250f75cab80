package alg2

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/testcase"
	"github.com/snug/snug/solver/internal/compact"
)

// naivePacking is ALG2's first phase as the thesis has it, in O(nt) time.
func naivePacking(in *ji.Instance) []float64 {
	onColumn, onRow := make([]float64, in.Columns), make([]float64, in.Rows)
	packing := make([]float64, len(in.Intervals))
	for _, i := range compact.ByRight(in) {
		iv := in.Intervals[i]
		x := min(iv.Capacity, in.RowCapacity.At(iv.Row)-onRow[iv.Row])
		for c := iv.Left; c <= iv.Right; c++ {
			x = min(x, in.ColumnCapacity.At(c)-onColumn[c])
		}
		for c := iv.Left; c <= iv.Right; c++ {
			onColumn[c] += x
		}
		onRow[iv.Row] += x
		packing[i] = x
	}
	return packing
}

// values returns the bound that the packing proves and the cost of the stabbing.
func values(t rapid.TB, in *ji.Instance) (bound, cost float64) {
	t.Helper()
	packing, hits := Solve(in)
	bound, err := in.StabbingBound(packing)
	if err != nil {
		t.Fatal(err)
	}
	if cost, err = in.CheckStabbing(hits); err != nil {
		t.Fatal(err)
	}
	return bound, cost
}

func TestPackingGuarantee(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Shape{Weight: rapid.OneOf(testcase.Unit(), testcase.Whole(0, 1)), Capacity: testcase.Whole(0, 3)}.Draw(t)
		packing, _ := Solve(in)
		counts := make([]int, len(packing))
		for i, x := range packing {
			counts[i] = int(x)
		}
		weight, err := in.CheckPacking(counts)
		if _, cost := values(t, in); err != nil || cost > Ratio*weight || Ratio*weight < testcase.BestPacking(in) {
			t.Fatalf("packing %g, stabbing %g, error %v", weight, cost, err)
		}
	})
}

func TestStabbingGuarantee(t *testing.T) {
	thirds := rapid.Map(testcase.Whole(0, 20), func(x float64) float64 { return x / 3 })
	testcase.Check(t, func(t *rapid.T) {
		costs := rapid.SampledFrom([]*rapid.Generator[float64]{testcase.Whole(1, 4), testcase.Decimal(3), thirds}).Draw(t, "costs")
		in := testcase.Shape{Columns: 10, Intervals: 20, Capacity: costs}.Draw(t)
		bound, cost := values(t, in)
		if best := testcase.BestStabbing(in); cost > Ratio*bound+1e-9 || bound > best+1e-6 {
			t.Fatalf("bound %g, cost %g, optimum %g", bound, cost, best)
		}
	})
}

func TestNothingBoughtIsSpare(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Shape{Columns: 30, Rows: 8, Intervals: 30, Capacity: testcase.Whole(0, 5)}.Draw(t)
		_, hits := Solve(in)
		var amounts []*float64
		for _, s := range []ji.Sparse{hits.Columns, hits.Rows} {
			for k := range s {
				amounts = append(amounts, &s[k].Amount)
			}
		}
		for i, amount := range hits.Intervals {
			if amount > 0 {
				amounts = append(amounts, &hits.Intervals[i])
			}
		}
		for _, amount := range amounts {
			*amount = 0
			if _, err := in.CheckStabbing(hits); err == nil {
				t.Fatalf("%v is feasible too", hits)
			}
			*amount = 1
		}
	})
}

func TestMatchesNaiveTwin(t *testing.T) {
	in := testcase.Large(1, 3000, 1, 20)
	if packing, _ := Solve(in); !slices.Equal(packing, naivePacking(in)) {
		t.Error("the packings differ")
	}
}

func TestTightness(t *testing.T) {
	if weight, _ := values(t, testcase.TightPacking()); weight != 1 {
		t.Errorf("packed %g, want 1 of the 2 that fit", weight)
	}
	if _, cost := values(t, testcase.Stretch(testcase.TightStabbing(100), 1e10)); cost != 200 {
		t.Errorf("paid %g, want 200 where 101 is enough", cost)
	}
}

func TestCheck(t *testing.T) {
	const want = "alg2 needs every weight to be 1, but interval 3 has weight 2.5"
	if err := Check(&ji.Instance{Intervals: []ji.Interval{{Weight: 1}, {}, {Weight: 2.5}}}); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

// longIntervals returns intervals that each cover up to a tenth of the grid.
func longIntervals(n int) *ji.Instance {
	in := testcase.Large(1, n, 1, 20)
	for i := range in.Intervals {
		iv := &in.Intervals[i]
		iv.Right = min(in.Columns-1, iv.Left+(iv.Right-iv.Left)*in.Columns/400)
	}
	return in
}

func BenchmarkSolve(b *testing.B) { benchmark(b, func(in *ji.Instance) { Solve(in) }, 1e4, 1e5, 1e6) }
func BenchmarkNaive(b *testing.B) { benchmark(b, func(in *ji.Instance) { naivePacking(in) }, 1e4, 1e5) }

func benchmark(b *testing.B, solve func(*ji.Instance), sizes ...int) {
	for _, n := range sizes {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			in := longIntervals(n)
			b.ReportAllocs()
			for b.Loop() {
				solve(in)
			}
		})
	}
}
