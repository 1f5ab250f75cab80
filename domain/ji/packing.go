package ji

import (
	"context"
	"errors"
	"fmt"

	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/internal/exact"
)

// A Packing is an answer to the packing problem.
type Packing struct {
	proof.Summary
	proof.Run
	// Counts says how many copies of each interval are chosen.
	Counts []int
	// Prices prove a bound. Summary.Bound may be tighter if search proved more.
	Prices Prices
	// Stabbing is set by the algorithms that find one along with the packing.
	Stabbing *Hits
}

// Prices charge for the use of columns and rows. Any prices that are not
// negative prove a bound; the dearest show where room is scarce.
type Prices struct {
	Columns, Rows Sparse
}

// A Hint helps with one solve of several. The zero value is fine.
type Hint struct {
	proof.Budget
	// Start is a feasible packing that the answer will be no worse than, or nil.
	Start []int
}

// A Packer solves the packing problem. Applications take one so that they need
// not know how. If ctx ends it returns its best answer so far, not an error.
type Packer func(ctx context.Context, in *Instance, hint Hint) (*Packing, error)

// CheckPacking returns the weight of a packing, or its first fault.
func (in *Instance) CheckPacking(counts []int) (float64, error) {
	if len(counts) != len(in.Intervals) {
		return 0, fmt.Errorf("the packing has %d counts for %d intervals", len(counts), len(in.Intervals))
	}
	var value exact.Sum
	for i, count := range counts {
		if count < 0 {
			return 0, fmt.Errorf("interval %d is packed %d times", i+1, count)
		}
		value.AddProduct(float64(count), in.Intervals[i].Weight)
	}
	for l := range in.loads(func(i int) float64 { return float64(counts[i]) }) {
		if l.amount > l.capacity {
			return 0, errors.New(l.String())
		}
	}
	return in.weightUnit().Nearest(value.Nearest()), nil
}

// PackingBound returns the weight that, by these prices, no packing exceeds:
// what the capacities cost, plus the weight that the prices leave unpaid.
// Rounding errors go upward, and the result is lowered to the weights' unit.
func (in *Instance) PackingBound(p Prices) (float64, error) {
	if err := p.Columns.validate("column", in.Columns, checkPrice); err != nil {
		return 0, err
	}
	if err := p.Rows.validate("row", in.Rows, checkPrice); err != nil {
		return 0, err
	}
	var bound exact.Sum
	p.Columns.addCost(&bound, in.ColumnCapacity)
	p.Rows.addCost(&bound, in.RowCapacity)
	for i, unpaid := range in.Shortfalls(p.Columns, p.Rows) {
		bound.AddProduct(unpaid, in.Intervals[i].Capacity)
	}
	return in.weightUnit().Floor(bound.Up()), nil
}
