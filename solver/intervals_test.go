package solver_test

import (
	"context"
	"math"
	"reflect"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/internal/testcase"
	"github.com/snug/snug/solver"
)

// amounts are the kinds of weight or cost that take different paths through the solver.
var amounts = map[string]*rapid.Generator[float64]{
	"small":      testcase.Whole(0, 9),
	"decimal":    testcase.Decimal(5),
	"far apart":  rapid.SampledFrom([]float64{1, 2, 3, 1e3 + 1, 1e6, 1e9 - 1, 1e9, 1e12}),
	"irrational": rapid.Map(testcase.Whole(0, 50), func(x float64) float64 { return math.Sqrt(x) * 1e4 }),
}

func requireOptimum(t rapid.TB, got proof.Summary, run proof.Run, want float64) {
	t.Helper()
	near := func(x float64) bool { return math.Abs(x-want) <= proof.Tolerance*want && math.Abs(x-want) < 0.05 }
	if !got.Optimal || run.Stop != proof.Proved || !near(got.Value) || !near(got.Bound) {
		t.Fatalf("got %+v, %+v; want %v, proved", got, run, want)
	}
}

func TestPackMatchesBruteForce(t *testing.T) {
	for name, weights := range amounts {
		t.Run(name, func(t *testing.T) {
			testcase.Check(t, func(t *rapid.T) {
				// Capacities too large to sweep are proved by branch and bound.
				capacities := rapid.SampledFrom([]float64{0, 1, 1, 1, 1, 2, 3})
				in := testcase.Shape{Columns: 8, Rows: 5, Intervals: 12, Weight: weights, Capacity: capacities}.Draw(t)
				if rapid.Bool().Draw(t, "no sweep") {
					in.ColumnCapacity, in.RowCapacity = ji.Uniform(1), ji.Each(append(make([]float64, in.Rows-1), 1000))
					for r := range in.Rows - 1 {
						in.RowCapacity.List()[r] = 1
					}
				}
				p, err := solver.Pack(context.Background(), in, solver.Options{})
				if err != nil {
					t.Fatal(err)
				}
				requireOptimum(t, p.Summary, p.Run, testcase.BestPacking(in))
			})
		})
	}
}

func TestStabMatchesBruteForce(t *testing.T) {
	for name, costs := range amounts {
		t.Run(name, func(t *testing.T) {
			testcase.Check(t, func(t *rapid.T) {
				in := testcase.Shape{Columns: 5, Intervals: 12, Weight: testcase.Whole(0, 2), Capacity: costs}.Draw(t)
				s, err := solver.Stab(context.Background(), in, solver.Options{})
				if err != nil {
					t.Fatal(err)
				}
				requireOptimum(t, s.Summary, s.Run, testcase.BestStabbing(in))
			})
		})
	}
}

func TestHugeGridCostsNothing(t *testing.T) {
	small := testcase.Family(3)
	huge := testcase.Stretch(small, 200_000_000_000)
	p, err := solver.Pack(t.Context(), huge, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	requireOptimum(t, p.Summary, p.Run, testcase.BestPacking(small))
	s, err := solver.Stab(t.Context(), huge, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	requireOptimum(t, s.Summary, s.Run, 3)
}

// sameOnAnyThreads solves with 1, 2 and 7 threads and compares everything in the answers.
func sameOnAnyThreads[Answer any](t *testing.T, solve func(solver.Options) (Answer, error)) {
	t.Helper()
	first, err := solve(solver.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	for _, threads := range []int{2, 7} {
		if other, err := solve(solver.Options{Threads: threads}); err != nil || !reflect.DeepEqual(first, other) {
			t.Errorf("%d threads give another answer than one (error: %v)", threads, err)
		}
	}
}

func TestDefaultEffortIgnoresThreads(t *testing.T) {
	in, little := testcase.Large(1, 6000, 9, 2), proof.Budget{Effort: 0.15}
	sameOnAnyThreads(t, func(o solver.Options) (*ji.Packing, error) {
		return o.Packer()(t.Context(), in, ji.Hint{Budget: little})
	})
	sameOnAnyThreads(t, func(o solver.Options) (*ji.Stabbing, error) { return o.Stabber()(t.Context(), in, little) })
}

func TestCancelledSolveKeepsItsStart(t *testing.T) {
	in := testcase.Large(2, 3000, 50, 1)
	good, err := solver.Options{}.Packer()(t.Context(), in, ji.Hint{Budget: proof.Budget{Effort: 0.05}})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p, err := solver.Options{Algorithm: solver.Exact}.Packer()(ctx, in, ji.Hint{Start: good.Counts})
	if err != nil || p.Stop != proof.Interrupted || p.Value < good.Value || p.Bound < good.Bound {
		t.Fatalf("got %+v, %v after %+v", p.Summary, err, good.Summary)
	}
	s, err := solver.Stab(ctx, in, solver.Options{Algorithm: solver.Exact})
	if err != nil || s.Stop != proof.Interrupted || s.Value < good.Value {
		t.Fatalf("got %+v, %v", s.Summary, err)
	}
}

// Whole weights get no tolerance, even where their totals are past counting exactly.
func TestHugeWholeWeightsAreNotOptimalWithAGap(t *testing.T) {
	in := testcase.Large(3, 400, 1000, 1)
	for i := range in.Intervals {
		in.Intervals[i].Weight = 1e15 - in.Intervals[i].Weight
	}
	p, err := solver.Options{}.Packer()(t.Context(), in, ji.Hint{Budget: proof.Budget{Effort: 0.1}})
	if err != nil || p.Gap > 1e-9 || p.Optimal != (p.Value == p.Bound) {
		t.Fatalf("got %+v, %v", p.Summary, err)
	}
}

func TestAContextsDeadlineIsATimeLimit(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	p, err := solver.Pack(ctx, testcase.Large(2, 3000, 50, 1), solver.Options{})
	if err != nil || p.Stop != proof.TimeLimit {
		t.Errorf("got %+v, %v", p.Run, err)
	}
}
