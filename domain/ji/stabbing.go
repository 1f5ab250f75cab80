package ji

import (
	"context"
	"fmt"

	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/internal/exact"
)

// A Stabbing is an answer to the stabbing problem.
type Stabbing struct {
	proof.Summary
	proof.Run
	Hits
	// Prices is a fractional packing, one amount per interval, whose weight is
	// a bound. Summary.Bound may be tighter if search proved more.
	Prices []float64
	// Packing is set by the algorithms that find one along with the stabbing.
	Packing []int
}

// Hits says how many times each column, row and interval is bought. All
// amounts are whole.
type Hits struct {
	Columns, Rows Sparse
	// Intervals has one amount per interval.
	Intervals []float64
}

// A Stabber solves the stabbing problem. If ctx ends it returns its best answer
// so far, not an error.
type Stabber func(ctx context.Context, in *Instance, budget proof.Budget) (*Stabbing, error)

// CheckStabbing returns the cost of a stabbing, or its first fault.
func (in *Instance) CheckStabbing(h Hits) (float64, error) {
	if len(h.Intervals) != len(in.Intervals) {
		return 0, fmt.Errorf("the stabbing has %d counts for %d intervals", len(h.Intervals), len(in.Intervals))
	}
	if err := h.Columns.validate("column", in.Columns, checkWhole); err != nil {
		return 0, err
	}
	if err := h.Rows.validate("row", in.Rows, checkWhole); err != nil {
		return 0, err
	}
	var cost exact.Sum
	h.Columns.addCost(&cost, in.ColumnCapacity)
	h.Rows.addCost(&cost, in.RowCapacity)
	for i, unmet := range in.Shortfalls(h.Columns, h.Rows) {
		if err := checkWhole(h.Intervals[i]); err != nil {
			return 0, fmt.Errorf("interval %d: %w", i+1, err)
		}
		if h.Intervals[i] < unmet {
			return 0, fmt.Errorf("interval %d is hit %g times too few", i+1, unmet-h.Intervals[i])
		}
		cost.AddProduct(h.Intervals[i], in.Intervals[i].Capacity)
	}
	return in.costUnit().Nearest(cost.Nearest()), nil
}

// StabbingBound returns the cost that, by this fractional packing, no stabbing
// undercuts. A packing that exceeds a capacity is first scaled down to fit.
// Rounding errors go downward, and the result is raised to the costs' unit.
func (in *Instance) StabbingBound(prices []float64) (float64, error) {
	if len(prices) != len(in.Intervals) {
		return 0, fmt.Errorf("there are %d prices for %d intervals", len(prices), len(in.Intervals))
	}
	var weight exact.Sum
	for i, price := range prices {
		if err := checkPrice(price); err != nil {
			return 0, fmt.Errorf("interval %d: %w", i+1, err)
		}
		weight.AddProduct(price, in.Intervals[i].Weight)
	}
	excess := 1.0
	for l := range in.loads(func(i int) float64 { return prices[i] }) {
		if l.amount > l.capacity {
			if l.capacity == 0 {
				return 0, nil
			}
			excess = max(excess, exact.DivUp(l.amount, l.capacity))
		}
	}
	return in.costUnit().Ceil(exact.DivDown(weight.Down(), excess)), nil
}
