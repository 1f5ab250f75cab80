package stab

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/testcase"
	"github.com/snug/snug/solver/internal/flow"
)

func costOf(t rapid.TB, in *ji.Instance, hits ji.Hits) float64 {
	t.Helper()
	cost, err := in.CheckStabbing(hits)
	if err != nil {
		t.Fatal(err)
	}
	return cost
}

// naive returns the cost of every candidate, from a cold flow each.
func naive(ctx context.Context, t rapid.TB, s *search) (costs []float64) {
	for j := range s.rowsCost {
		hits, err := flow.New(s.in).Stab(ctx, s.candidate(j))
		if err != nil {
			t.Fatal(err)
		}
		costs = append(costs, costOf(t, s.in, hits))
	}
	return costs
}

func draw(t *rapid.T) *ji.Instance {
	return testcase.Shape{
		Columns: 20, Rows: 10, Intervals: 25,
		Weight:   rapid.OneOf(testcase.Unit(), testcase.Whole(0, 1)),
		Capacity: rapid.SampledFrom([]*rapid.Generator[float64]{testcase.Unit(), testcase.Decimal(5)}).Draw(t, "costs"),
	}.Draw(t)
}

func TestFirstFlowSecuresTheGuarantee(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := draw(t)
		fractional, fractionalCost := testcase.Fractional(t, in)
		hits, guarantee := newSearch(in, fractional).run(t.Context(), 1)
		if cost := costOf(t, in, hits); guarantee > math.E/(math.E-1) || cost > guarantee*fractionalCost+1e-9 {
			t.Fatalf("cost %g, fractional cost %g, guarantee %g", cost, fractionalCost, guarantee)
		}
	})
}

func TestMatchesTheBestOfAllCandidates(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := draw(t)
		fractional, _ := testcase.Fractional(t, in)
		s := newSearch(in, fractional)
		costs := naive(t.Context(), t, s)
		estimates, _ := s.estimates()
		for j, cost := range costs {
			if cost > estimates[j]+1e-9 {
				t.Fatalf("candidate %d costs %g, over its estimate of %g", j, cost, estimates[j])
			}
		}
		if hits, _ := Solve(t.Context(), in, fractional); costOf(t, in, hits) != slices.Min(costs) {
			t.Fatalf("cost %g, candidates %g", costOf(t, in, hits), costs)
		}
	})
}

func TestFamily(t *testing.T) {
	for m, want := range map[int]float64{1: 1, 2: 4. / 3, 3: 27. / 19, 4: 256. / 175, 5: 3125. / 2101} {
		in := testcase.Family(m)
		_, fractional := testcase.FamilyLP(m)
		hits, guarantee := Solve(t.Context(), in, fractional)
		if cost := costOf(t, in, hits); cost != float64(m) || math.Abs(guarantee-want) > 1e-12 {
			t.Errorf("m = %d: cost %g and guarantee %g, want %d and %g", m, cost, guarantee, m, want)
		}
	}
}

func TestEndedContextPromisesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := testcase.Stretch(testcase.Family(3), 1e12)
	if hits, guarantee := Solve(ctx, in, ji.Prices{}); costOf(t, in, hits) < 3 || guarantee != 0 {
		t.Errorf("%v with guarantee %g", hits, guarantee)
	}
}

func TestCheck(t *testing.T) {
	const want = "stab needs every demand to be 1, but interval 3 has weight 2"
	if err := Check(&ji.Instance{Intervals: []ji.Interval{{Weight: 1}, {}, {Weight: 2}}}); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func BenchmarkSolve(b *testing.B) {
	benchmark(b, func(b *testing.B, in *ji.Instance, fractional ji.Prices) { Solve(b.Context(), in, fractional) }, 1e3, 1e4, 1e5)
}

func BenchmarkNaive(b *testing.B) {
	benchmark(b, func(b *testing.B, in *ji.Instance, fractional ji.Prices) {
		naive(b.Context(), b, newSearch(in, fractional))
	}, 1e3, 1e4)
}

func benchmark(b *testing.B, solve func(*testing.B, *ji.Instance, ji.Prices), sizes ...int) {
	for _, n := range sizes {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			in, random := testcase.Large(1, n, 1, 20), rand.New(rand.NewPCG(1, 1))
			in.RowCapacity = ji.Uniform(2)
			rows := make([]float64, in.Rows)
			for r := range rows {
				rows[r] = random.Float64()
			}
			for b.Loop() {
				solve(b, in, ji.Prices{Rows: ji.SparseOf(rows)})
			}
		})
	}
}
