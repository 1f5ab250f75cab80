package round

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/testcase"
)

func solve(ctx context.Context, t rapid.TB, in *ji.Instance, fractional ji.Prices) (cost, guarantee float64) {
	t.Helper()
	hits, guarantee := Solve(ctx, in, fractional)
	cost, err := in.CheckStabbing(hits)
	if err != nil {
		t.Fatal(err)
	}
	return cost, guarantee
}

func TestGuarantee(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		least := rapid.SampledFrom([]int{0, 1, 2, 3, 10, 1e9}).Draw(t, "least demand")
		in := testcase.Shape{Weight: testcase.Whole(least, least+2), Capacity: testcase.Decimal(5)}.Draw(t)
		fractional, fractionalCost := testcase.Fractional(t, in)
		cost, guarantee := solve(t.Context(), t, in, fractional)
		if guarantee > 1+1/float64(max(1, least)) || cost > guarantee*fractionalCost*(1+1e-12) {
			t.Fatalf("cost %g, fractional cost %g, guarantee %g", cost, fractionalCost, guarantee)
		}
	})
}

// onOneRow returns ten intervals that their row stabs ten times more cheaply than anything else.
func onOneRow(demand float64) *ji.Instance {
	in := &ji.Instance{Columns: 10, Rows: 1}
	for c := range in.Columns {
		in.Intervals = append(in.Intervals, ji.Interval{Left: c, Right: c, Weight: demand, Capacity: 1})
	}
	return in
}

func TestRowAmounts(t *testing.T) {
	for _, c := range []struct {
		name                            string
		demand, amount, cost, guarantee float64
	}{
		{"just short of a half", 1, 0.49999999, 1, 2},
		{"well short of a half", 1, 0.49, 10, 2},
		{"two thirds in binary", 2, 2. / 3, 11, 1.5},
		{"not beyond the demand", 1, 1, 1, 2},
		{"a large demand", 1e9, 1e9 - 1e-6, 1e9, 1 + 1e-9},
		{"no demand", 0, 1, 0, 1},
	} {
		cost, guarantee := solve(t.Context(), t, onOneRow(c.demand), ji.Prices{Rows: ji.Sparse{{Amount: c.amount}}})
		if cost != c.cost || guarantee != c.guarantee {
			t.Errorf("%s: cost %g and guarantee %g, want %g and %g", c.name, cost, guarantee, c.cost, c.guarantee)
		}
	}
}

func TestEndedContextPromisesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, guarantee := solve(ctx, t, onOneRow(1), ji.Prices{}); guarantee != 0 {
		t.Errorf("guarantee %g", guarantee)
	}
}
