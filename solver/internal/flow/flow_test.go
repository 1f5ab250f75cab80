package flow

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/testcase"
)

// withoutRows returns in with the amounts on the rows taken off the weights, and no limit on any row.
func withoutRows(in *ji.Instance, rows ji.Sparse) *ji.Instance {
	out := *in
	out.RowCapacity, out.Intervals = ji.Uniform(1e9), nil
	for _, iv := range in.Intervals {
		iv.Weight = max(0, iv.Weight-rows.At(iv.Row))
		out.Intervals = append(out.Intervals, iv)
	}
	return &out
}

func drawRows(t *rapid.T, in *ji.Instance, amount *rapid.Generator[float64]) ji.Sparse {
	return ji.SparseOf(rapid.SliceOfN(amount, in.Rows, in.Rows).Draw(t, "rows"))
}

func TestStabMatchesBruteForce(t *testing.T) {
	thirds := rapid.Map(testcase.Whole(0, 20), func(x float64) float64 { return x / 3 })
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Stabbing(t)
		if rapid.Bool().Draw(t, "no unit") {
			in = testcase.Shape{Weight: testcase.Whole(0, 3), Capacity: thirds}.Draw(t)
		}
		solver := New(in)
		for range 3 {
			rows := drawRows(t, in, testcase.Whole(0, 1))
			hits, err := solver.Stab(t.Context(), rows)
			if err != nil {
				t.Fatal(err)
			}
			cost, err := in.CheckStabbing(hits)
			if want := testcase.BestStabbingWithRows(in, rows); err != nil || math.Abs(cost-want) > 1e-6 {
				t.Fatalf("cost %g, want %g; error %v", cost, want, err)
			}
		}
	})
}

func TestPackingMatchesBruteForce(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Packing(t)
		solver := New(in)
		for range 3 {
			rows := drawRows(t, in, rapid.Float64Range(0, 4))
			if err := solver.Solve(t.Context(), rows); err != nil {
				t.Fatal(err)
			}
			reduced, counts := withoutRows(in, rows), make([]int, len(in.Intervals))
			for i, x := range solver.Packing() {
				counts[i] = int(x)
			}
			want := testcase.BestPacking(reduced)
			if weight, err := reduced.CheckPacking(counts); err != nil || math.Abs(weight-want) > 1e-6 {
				t.Fatalf("weight %g, want %g; error %v", weight, want, err)
			}
			if bound, err := reduced.PackingBound(ji.Prices{Columns: solver.Columns()}); err != nil || math.Abs(bound-want) > 1e-6 {
				t.Fatalf("bound %g, want %g; error %v", bound, want, err)
			}
		}
	})
}

// longIntervals returns intervals up to 2,000 columns long for 50 machines.
func longIntervals(n int) *ji.Instance {
	in := testcase.Large(1, n, 100, 1)
	in.ColumnCapacity = ji.Uniform(50)
	for i := range in.Intervals {
		iv := &in.Intervals[i]
		iv.Right = min(in.Columns-1, iv.Left+50*(iv.Right-iv.Left))
	}
	return in
}

func machines(k float64, in *ji.Instance) *ji.Instance {
	in.ColumnCapacity = ji.Uniform(k)
	return in
}

func TestPackingAndStabbingProveEachOther(t *testing.T) {
	for name, in := range map[string]*ji.Instance{
		"degenerate":    testcase.Large(1, 5000, 1, 1),
		"uneven":        testcase.Large(2, 5000, 100, 50),
		"long":          longIntervals(5000),
		"large demands": machines(8, testcase.Large(3, 5000, 1e9, 1)),
		"huge grid":     testcase.Stretch(machines(8, testcase.Large(4, 1000, 100, 1)), 1e9),
	} {
		solver := New(in)
		for _, rows := range []ji.Sparse{nil, {{Index: 0, Amount: 1}, {Index: 7, Amount: 50}}, nil} {
			if err := solver.Solve(t.Context(), rows); err != nil {
				t.Fatal(err)
			}
			reduced, columns := withoutRows(in, rows), solver.Columns()
			cost, err1 := reduced.CheckStabbing(ji.Hits{Columns: columns, Intervals: in.Shortfalls(columns, rows)})
			bound, err2 := reduced.StabbingBound(solver.Packing())
			if err := errors.Join(err1, err2); err != nil || cost != bound {
				t.Errorf("%s: cost %g, bound %g, error %v", name, cost, bound, err)
			}
		}
	}
}

func TestWeightsThatTotalMoreThanAnInt64(t *testing.T) {
	in := testcase.Large(1, 20000, 1000, 1)
	for i := range in.Intervals {
		in.Intervals[i].Weight = ji.MaxNumber - in.Intervals[i].Weight
	}
	solver := New(in)
	hits, err1 := solver.Stab(t.Context(), nil)
	cost, err2 := in.CheckStabbing(hits)
	bound, err3 := withoutRows(in, nil).StabbingBound(solver.Packing())
	if err := errors.Join(err1, err2, err3); err != nil || cost > bound*(1+1e-12) {
		t.Errorf("cost %g, bound %g, error %v", cost, bound, err)
	}
}

func TestWarmSolveDoesLessWork(t *testing.T) {
	solver := New(machines(8, testcase.Large(1, 5000, 100, 1)))
	err1 := solver.Solve(t.Context(), nil)
	cold := solver.Work()
	err2 := solver.Solve(t.Context(), ji.Sparse{{Index: 3, Amount: 50}})
	if warm := solver.Work() - cold; errors.Join(err1, err2) != nil || 5*warm > cold {
		t.Errorf("work %d warm and %d cold, errors %v and %v", warm, cold, err1, err2)
	}
}

func TestEndedContextLeavesAFeasibleStabbing(t *testing.T) {
	in := testcase.Large(1, 100, 9, 9)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	hits, err := New(in).Stab(ctx, nil)
	if _, fault := in.CheckStabbing(hits); !errors.Is(err, context.Canceled) || fault != nil {
		t.Errorf("error %v, fault %v", err, fault)
	}
}

func BenchmarkCold(b *testing.B) {
	benchmark(b, func(b *testing.B, in *ji.Instance) {
		for b.Loop() {
			if err := New(in).Solve(b.Context(), nil); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// BenchmarkWarm moves every row's amount by up to 5% of the largest weight before each solve.
func BenchmarkWarm(b *testing.B) {
	benchmark(b, func(b *testing.B, in *ji.Instance) {
		solver, rows, random := New(in), make([]float64, in.Rows), rand.New(rand.NewPCG(1, 1))
		err := solver.Solve(b.Context(), nil)
		for b.Loop() {
			for r := range rows {
				rows[r] = 5 * random.Float64()
			}
			err = errors.Join(err, solver.Solve(b.Context(), ji.SparseOf(rows)))
		}
		if err != nil {
			b.Fatal(err)
		}
	})
}

func benchmark(b *testing.B, run func(*testing.B, *ji.Instance)) {
	for _, n := range []int{1e4, 1e5, 1e6} {
		b.Run(fmt.Sprint("uneven/", n), func(b *testing.B) { run(b, testcase.Large(1, n, 100, 50)) })
		b.Run(fmt.Sprint("machines/", n), func(b *testing.B) { run(b, machines(8, testcase.Large(1, n, 100, 1))) })
	}
	b.Run("long/100000", func(b *testing.B) { run(b, longIntervals(1e5)) })
}
