// Package alg1 packs and stabs intervals under unit capacities, both within a
// factor of two of the optimum, in O(n log n) time.
//
// It is ALG1 of S. Kovaleva, Approximation of geometric set packing and hitting
// set problems, section 2.2.2 (doi:10.26481/dis.20030924sk), with one departure:
// weights may be zero or fractional, and then the stabbing is fractional too.
package alg1

import (
	"fmt"
	"math"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/exact"
	"github.com/snug/snug/solver/internal/compact"
)

// Ratio is the most that the stabbing costs for each unit of the packing's weight.
const Ratio = 2

// Check reports the first capacity that is not 1.
func Check(in *ji.Instance) error {
	const needs = "alg1 needs every capacity to be 1, but"
	for _, axis := range []struct {
		name     string
		capacity ji.Capacity
	}{{"column", in.ColumnCapacity}, {"row", in.RowCapacity}} {
		list := axis.capacity.List()
		if list == nil && axis.capacity.At(0) != 1 {
			return fmt.Errorf("%s the %ss have capacity %g", needs, axis.name, axis.capacity.At(0))
		}
		for k, c := range list {
			if c != 1 {
				return fmt.Errorf("%s %s %d has capacity %g", needs, axis.name, k+1, c)
			}
		}
	}
	for i, iv := range in.Intervals {
		if iv.Capacity != 1 {
			return fmt.Errorf("%s interval %d has capacity %g", needs, i+1, iv.Capacity)
		}
	}
	return nil
}

// Solve returns a packing, and a stabbing that costs at most Ratio times its
// weight, for a valid instance that passes Check. The stabbing buys no
// intervals. Its columns and rows serve as prices for the packing, and are
// whole if the weights are.
func Solve(in *ji.Instance) (counts []int, hits ji.Hits) {
	rows, rowOf := compact.Rows(in)
	// Counting in the weights' unit keeps 0.1 + 0.2 from falling short of 0.3.
	scale := compact.ScaleOf(func(yield func(float64) bool) {
		for i := range in.Intervals {
			if !yield(in.Intervals[i].Weight) {
				return
			}
		}
	})
	var (
		raised  []int32
		columns compact.Axis
		y       []float64
		before  []exact.Sum // before[k] is the total of y[:k]
		total   exact.Sum
	)
	z := make([]float64, len(rows))
	for _, i := range compact.ByRight(in) {
		iv := &in.Intervals[i]
		// Nothing right of this interval has been raised yet.
		var paid float64
		if k, _ := slices.BinarySearch(columns, iv.Left); k < len(columns) {
			paid = total.Minus(before[k]).Nearest()
		}
		shortfall := scale.Count(iv.Weight) - z[rowOf[i]] - paid
		if shortfall <= 0 {
			continue
		}
		if len(columns) == 0 || columns[len(columns)-1] != iv.Right {
			columns, y, before = append(columns, iv.Right), append(y, 0), append(before, total)
		}
		y[len(y)-1] += shortfall
		z[rowOf[i]] += shortfall
		total.Add(shortfall)
		raised = append(raised, i)
	}

	counts = make([]int, len(in.Intervals))
	rowTaken, freeBelow := make([]bool, len(rows)), math.MaxInt
	for _, i := range slices.Backward(raised) {
		if iv := &in.Intervals[i]; iv.Right < freeBelow && !rowTaken[rowOf[i]] {
			counts[i], rowTaken[rowOf[i]], freeBelow = 1, true, iv.Left
		}
	}
	return counts, ji.Hits{
		Columns:   columns.Sparse(scale.Restore(y)),
		Rows:      rows.Sparse(scale.Restore(z)),
		Intervals: make([]float64, len(in.Intervals)),
	}
}
