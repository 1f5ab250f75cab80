package sweep

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/internal/testcase"
	"github.com/snug/snug/solver/internal/grid"
)

// Whatever the prices and the width, a sweep is feasible, and optimal if it says that it is complete.
func TestSweepMatchesBruteForce(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Shape{Columns: 9, Rows: 5, Intervals: 12, Weight: testcase.Whole(1, 20), Capacity: testcase.Whole(1, 3)}.Draw(t)
		g := grid.Reduce(in)
		if len(g.Intervals) == 0 {
			return
		}
		prices := rapid.SliceOfN(testcase.Decimal(9), len(g.Columns), len(g.Columns)).Draw(t, "prices")
		optimum := testcase.BestPacking(in)
		for _, width := range []int{1, 3, 1 << 20} {
			result := Solve(g.Grid, prices, Options{Width: width, Target: optimum - float64(width%3), Expired: func() bool { return false }})
			value, err := in.CheckPacking(g.Counts(result.X))
			if err != nil || result.Complete && value != optimum || width > 3 && !result.Complete {
				t.Fatalf("width %d: value %v (%v), complete %v; want %v", width, value, err, result.Complete, optimum)
			}
		}
	})
}
