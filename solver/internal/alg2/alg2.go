// Package alg2 packs and stabs intervals of unit weight, both within a factor
// of two of the optimum, in O(n log n) time.
//
// It is ALG2 of S. Kovaleva, Approximation of geometric set packing and hitting
// set problems, section 2.3 (doi:10.26481/dis.20030924sk), with these departures:
//
//   - When one interval fills several columns, only the last is bought. It meets
//     every later interval that the others meet, so the proof stands, and the
//     bought columns are then in order, which makes the reverse delete linear.
//   - The columns' slack is kept in a tree, which brings O(nt) down to O(n log n).
//   - Step 7 removes intervals; the thesis prints the set of rows there.
//   - Capacities may be zero or fractional, and weights may be zero.
package alg2

import (
	"fmt"
	"math"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/solver/internal/compact"
)

// Ratio is the most that the stabbing costs for each unit of the packing's weight.
const Ratio = 2

// Check reports the first weight that is neither 1 nor 0.
func Check(in *ji.Instance) error {
	for i, iv := range in.Intervals {
		if iv.Weight != 1 && iv.Weight != 0 {
			return fmt.Errorf("alg2 needs every weight to be 1, but interval %d has weight %g", i+1, iv.Weight)
		}
	}
	return nil
}

// Solve returns a packing, and a stabbing that costs at most Ratio times its
// weight, for a valid instance that passes Check. The packing is whole if the
// capacities are, and always serves as prices for the stabbing. The stabbing's
// columns and rows serve as prices for the packing.
func Solve(in *ji.Instance) (packing []float64, hits ji.Hits) {
	rows, rowOf := compact.Rows(in)
	columns, spans := compact.Columns(in)
	s := state{
		in: in, rowOf: rowOf, spans: spans,
		y: make([]float64, len(columns)), z: make([]float64, len(rows)), own: make([]float64, len(spans)),
	}
	packing = s.fill(columns.Capacities(in.ColumnCapacity), rows.Capacities(in.RowCapacity))
	s.dropColumns()
	s.dropIntervalsAndRows()
	return packing, ji.Hits{Columns: columns.Sparse(s.y), Rows: rows.Sparse(s.z), Intervals: s.own}
}

type state struct {
	in        *ji.Instance
	rowOf     []int32
	spans     []compact.Span
	y, z, own []float64 // 1 for each column, row and interval that is bought
}

// fill packs each interval that is not hit yet as often as it fits, and buys what that fills.
func (s *state) fill(columnSlack, rowSlack []float64) []float64 {
	limits := compact.IntervalCapacities(s.in)
	scale := compact.ScaleAll(columnSlack, rowSlack, limits)
	tree := newSlackTree(columnSlack)
	packing, lastBought := make([]float64, len(limits)), int32(-1)
	for _, i := range compact.ByRight(s.in) {
		span, row := s.spans[i], s.rowOf[i]
		if s.in.Intervals[i].Weight == 0 || span.First <= lastBought || s.z[row] > 0 {
			continue
		}
		tightest := tree.least(span)
		x := max(0, min(tightest.slack, rowSlack[row], limits[i]))
		if tightest.slack <= x {
			s.y[tightest.column], lastBought = 1, tightest.column
		}
		if rowSlack[row] <= x {
			s.z[row] = 1
		}
		if limits[i] <= x {
			s.own[i] = 1
		}
		packing[i] = x
		rowSlack[row] -= x
		tree.use(span, x)
	}
	return scale.Restore(packing)
}

// dropColumns gives back, last first, each column that no interval depends on.
func (s *state) dropColumns() {
	// The intervals that start after the previous bought column and depend on
	// columns need this one, unless they all reach the next that is kept.
	leastEnd := slices.Repeat([]int32{math.MaxInt32}, len(s.y))
	firstBought := s.firstBought()
	for i, span := range s.spans {
		if s.in.Intervals[i].Weight > 0 && s.own[i] == 0 && s.z[s.rowOf[i]] == 0 {
			c := firstBought[span.First]
			leastEnd[c] = min(leastEnd[c], span.End)
		}
	}
	nextKept := int32(len(s.y))
	for c := nextKept - 1; c >= 0; c-- {
		if leastEnd[c] <= nextKept {
			nextKept = c
		} else {
			s.y[c] = 0
		}
	}
}

// dropIntervalsAndRows gives back the intervals, and then the rows, that are not needed.
func (s *state) dropIntervalsAndRows() {
	firstBought, needed := s.firstBought(), make([]float64, len(s.z))
	for i, span := range s.spans {
		switch row := s.rowOf[i]; {
		case s.in.Intervals[i].Weight == 0 || firstBought[span.First] < span.End:
			s.own[i] = 0
		case s.z[row] > 0:
			s.own[i], needed[row] = 0, 1
		}
	}
	s.z = needed
}

// firstBought returns the first bought column from each column on, or the number of columns.
func (s *state) firstBought() []int32 {
	first, next := make([]int32, len(s.y)), len(s.y)
	for c, amount := range slices.Backward(s.y) {
		if amount > 0 {
			next = c
		}
		first[c] = int32(next)
	}
	return first
}
