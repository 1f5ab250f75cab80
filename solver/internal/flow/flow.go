// Package flow solves an interval instance whose rows are already settled, by
// minimum-cost flow: the reduced problem JIS(z̄), which is the cheapest stabbing
// with given amounts on the rows, and its dual, the heaviest packing that
// ignores the rows' capacities.
//
// The network is that of S. Kovaleva, Approximation of geometric set packing and
// hitting set problems, section 3.2 (doi:10.26481/dis.20030924sk): a node between
// each two columns, an arc along each column, and an arc over each interval. The
// nodes' potentials are prefix sums of the columns' amounts. It departs from the
// thesis in keeping only the columns that matter, and in taking fractional numbers.
//
// The arithmetic is in integers. It is exact for whole and decimal capacities,
// and for whole weights that total under 2^61. Other capacities are rounded down
// by at most 2^-61 of the largest, and other weights up by at most 2^-60 of their total.
package flow

import (
	"context"
	"math"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/exact"
	"github.com/snug/snug/solver/internal/compact"
)

// wholeBits is the size that scaled numbers stay within, leaving room for sums in an int64.
const wholeBits = 61

// A Solver solves one instance for changing weights. Each solve starts from the
// previous optimum, so a small change costs little. It is not safe for concurrent use.
type Solver struct {
	in      *ji.Instance
	columns compact.Axis
	net     *network
	order   []int32 // the interval behind each of the network's first arcs

	scale                      compact.Scale
	capacityShift, weightShift int // the network's numbers are these powers of two too large
	heaviest                   float64
}

// New prepares to solve a valid packing or stabbing instance, which must not change afterwards.
func New(in *ji.Instance) *Solver {
	columns, spans := compact.Columns(in)
	s := &Solver{in: in, columns: columns}
	columnCapacity, intervalCapacity := columns.Capacities(in.ColumnCapacity), compact.IntervalCapacities(in)
	if s.scale = compact.ScaleAll(columnCapacity, intervalCapacity); !s.scale.Exists() {
		s.capacityShift = shiftToFit(max(slices.Max(columnCapacity), slices.Max(intervalCapacity)))
	}
	whole := func(capacity float64) int64 { return int64(math.Ldexp(capacity, s.capacityShift)) }

	arcs := make([]arc, 0, len(spans)+len(columns))
	for _, i := range compact.ByRight(in) {
		if capacity := whole(intervalCapacity[i]); capacity > 0 {
			arcs = append(arcs, arc{tail: spans[i].First, head: spans[i].End, capacity: capacity})
			s.order = append(s.order, i)
		}
	}
	slack := make([]int64, len(columns))
	for c, capacity := range columnCapacity {
		slack[c] = whole(capacity)
	}
	s.net = newNetwork(arcs, slack)
	return s
}

// shiftToFit returns the greatest power of two by which x can be multiplied within wholeBits.
func shiftToFit(x float64) int {
	_, exponent := math.Frexp(x)
	return wholeBits - exponent
}

// Stab returns the cheapest stabbing with these whole amounts on the rows. The
// instance's weights must be whole. If ctx ends first it returns a stabbing that
// is feasible but may cost more, along with the context's error.
func (s *Solver) Stab(ctx context.Context, rows ji.Sparse) (ji.Hits, error) {
	err := s.Solve(ctx, rows)
	columns := s.Columns()
	return ji.Hits{Columns: columns, Rows: rows, Intervals: s.in.Shortfalls(columns, rows)}, err
}

// Solve is SolveWeights with each interval's weight less the amount on its row.
func (s *Solver) Solve(ctx context.Context, rows ji.Sparse) error {
	weights := make([]float64, len(s.in.Intervals))
	for i, iv := range s.in.Intervals {
		weights[i] = exact.AddUp(iv.Weight, -rows.At(iv.Row))
	}
	return s.SolveWeights(ctx, weights)
}

// SolveWeights finds the optimum for these finite weights, one per interval, in
// place of the instance's. Intervals without a positive weight drop out. The
// only error is that of ctx. Packing and Columns are then feasible but not
// optimal, and the next solve carries on from them.
func (s *Solver) SolveWeights(ctx context.Context, weights []float64) error {
	total := 0.0
	s.heaviest = 0
	for _, i := range s.order {
		total, s.heaviest = total+max(0, weights[i]), max(s.heaviest, weights[i])
	}
	s.weightShift = shiftToFit(total)
	for a, i := range s.order {
		s.net.arcs[a].gain = int64(math.Ceil(math.Ldexp(max(0, weights[i]), s.weightShift)))
	}
	return s.net.optimise(ctx)
}

// Packing returns the heaviest packing, for the last solve's weights, within the
// capacities of the columns and intervals. It is whole if they are.
func (s *Solver) Packing() []float64 {
	packing := make([]float64, len(s.in.Intervals))
	for a, i := range s.order {
		if arc := &s.net.arcs[a]; arc.gain > 0 {
			packing[i] = math.Ldexp(float64(arc.flow), -s.capacityShift)
		}
	}
	return s.scale.Restore(packing)
}

// Columns returns the amounts on the columns that, with what they leave unpaid
// bought interval by interval, pay for the last solve's weights at the least
// cost. They are whole if those weights are.
func (s *Solver) Columns() ji.Sparse {
	amounts := make([]float64, len(s.columns))
	for c := range amounts {
		rise := s.net.potential[c+1] - s.net.potential[c]
		amounts[c] = min(s.heaviest, math.Ldexp(float64(max(0, rise)), -s.weightShift))
	}
	return s.columns.Sparse(amounts)
}

// Work counts the arcs visited by all solves so far. It is the same in every
// run, so it can stand for time in a budget.
func (s *Solver) Work() int64 { return s.net.work }

// Cost returns what a stabbing costs, without checking it.
func Cost(in *ji.Instance, hits ji.Hits) float64 {
	var cost exact.Sum
	for _, e := range hits.Columns {
		cost.AddProduct(e.Amount, in.ColumnCapacity.At(e.Index))
	}
	for _, e := range hits.Rows {
		cost.AddProduct(e.Amount, in.RowCapacity.At(e.Index))
	}
	for i, amount := range hits.Intervals {
		cost.AddProduct(amount, in.Intervals[i].Capacity)
	}
	return cost.Nearest()
}
