package alg1

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/testcase"
	"github.com/snug/snug/solver/internal/compact"
)

// naive is ALG1 without its bookkeeping: it compares each interval with all
// that were raised, and each candidate with all that were packed.
func naive(in *ji.Instance) ([]int, ji.Hits) {
	var (
		raised, packed []int32
		amounts        []float64
	)
	y, z := make([]float64, in.Columns), make([]float64, in.Rows)
	for _, i := range compact.ByRight(in) {
		iv := in.Intervals[i]
		shortfall := iv.Weight - z[iv.Row]
		for k, j := range raised {
			if in.Intervals[j].Right >= iv.Left {
				shortfall -= amounts[k]
			}
		}
		if shortfall > 0 {
			y[iv.Right] += shortfall
			z[iv.Row] += shortfall
			raised, amounts = append(raised, i), append(amounts, shortfall)
		}
	}
	counts := make([]int, len(in.Intervals))
	for _, i := range slices.Backward(raised) {
		a := in.Intervals[i]
		if !slices.ContainsFunc(packed, func(j int32) bool {
			b := in.Intervals[j]
			return a.Row == b.Row || a.Left <= b.Right && b.Left <= a.Right
		}) {
			counts[i], packed = 1, append(packed, i)
		}
	}
	return counts, ji.Hits{Columns: ji.SparseOf(y), Rows: ji.SparseOf(z), Intervals: make([]float64, len(counts))}
}

func values(t rapid.TB, in *ji.Instance) (weight, cost float64) {
	t.Helper()
	counts, hits := Solve(in)
	weight, err := in.CheckPacking(counts)
	if err != nil {
		t.Fatal(err)
	}
	if cost, err = in.CheckStabbing(hits); err != nil {
		t.Fatal(err)
	}
	return weight, cost
}

func TestGuarantee(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Shape{Weight: testcase.Whole(0, 4)}.Draw(t)
		weight, cost := values(t, in)
		if cost > Ratio*weight || Ratio*weight < testcase.BestPacking(in) || cost > Ratio*testcase.BestStabbing(in) {
			t.Fatalf("packing %g, stabbing %g", weight, cost)
		}
		if w, c := values(t, testcase.Stretch(in, 1e12)); w != weight || c != cost {
			t.Fatalf("on a huge grid %g and %g, want %g and %g", w, c, weight, cost)
		}
	})
}

func TestPricesForFractionalWeights(t *testing.T) {
	thirds := rapid.Map(testcase.Whole(0, 20), func(x float64) float64 { return x / 3 })
	testcase.Check(t, func(t *rapid.T) {
		weights := rapid.SampledFrom([]*rapid.Generator[float64]{testcase.Decimal(5), thirds}).Draw(t, "weights")
		in := testcase.Shape{Weight: weights}.Draw(t)
		counts, hits := Solve(in)
		weight, err := in.CheckPacking(counts)
		if err != nil {
			t.Fatal(err)
		}
		bound, err := in.PackingBound(ji.Prices{Columns: hits.Columns, Rows: hits.Rows})
		if err != nil || bound > Ratio*weight*(1+1e-12) {
			t.Fatalf("weight %g, bound %g, error %v", weight, bound, err)
		}
	})
}

func TestMatchesNaiveTwin(t *testing.T) {
	in := testcase.Large(1, 3000, 100, 1)
	counts, hits := Solve(in)
	wantCounts, wantHits := naive(in)
	if !slices.Equal(counts, wantCounts) || !reflect.DeepEqual(hits, wantHits) {
		t.Error("the answers differ")
	}
}

func TestTotalsBeyondFloatPrecision(t *testing.T) {
	in := testcase.Large(2, 2000, 1000, 1)
	for i := range in.Intervals {
		in.Intervals[i].Weight = ji.MaxNumber - in.Intervals[i].Weight
	}
	if weight, cost := values(t, in); cost > Ratio*weight {
		t.Errorf("packing %g, stabbing %g", weight, cost)
	}
}

func TestTightness(t *testing.T) {
	if weight, _ := values(t, testcase.TightPacking()); weight != 1 {
		t.Errorf("packed %g, want 1 of the 2 that fit", weight)
	}
	if _, cost := values(t, testcase.TightStabbing(100)); cost != 200 {
		t.Errorf("paid %g, want 200 where 101 is enough", cost)
	}
}

func TestCheck(t *testing.T) {
	for want, in := range map[string]*ji.Instance{
		"the columns have capacity 2": {ColumnCapacity: ji.Uniform(2)},
		"row 2 has capacity 0":        {RowCapacity: ji.Each([]float64{1, 0})},
		"interval 1 has capacity 3":   {Intervals: []ji.Interval{{Capacity: 3}}},
	} {
		if err := Check(in); err == nil || err.Error() != "alg1 needs every capacity to be 1, but "+want {
			t.Errorf("got %v, want … %s", err, want)
		}
	}
	if err := Check(testcase.Family(3)); err != nil {
		t.Error(err)
	}
}

func BenchmarkSolve(b *testing.B) { benchmark(b, Solve, 1e3, 1e4, 1e5, 1e6) }
func BenchmarkNaive(b *testing.B) { benchmark(b, naive, 1e3, 1e4, 1e5) }

func benchmark(b *testing.B, solve func(*ji.Instance) ([]int, ji.Hits), sizes ...int) {
	for _, n := range sizes {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			in := testcase.Large(1, n, 100, 1)
			b.ReportAllocs()
			for b.Loop() {
				solve(in)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/interval")
		})
	}
}
