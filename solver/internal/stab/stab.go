// Package stab turns a fractional stabbing of unit demands into a whole one that
// costs at most e/(e−1) times as much, or 1/(1 − (1 − 1/k)^k) times if every cost
// is 1 and no row has more than k intervals.
//
// It is STAB of S. Kovaleva, Approximation of geometric set packing and hitting
// set problems, sections 3.4 and 4.2 (doi:10.26481/dis.20030924sk). Candidate j
// buys the j rows with the largest fractional amounts, and the rest by
// minimum-cost flow. The thesis solves all m+1 candidates and keeps the best.
// This package departs from that:
//
//   - Both proofs bound each candidate's cost by a formula, and show that the
//     least of these estimates is small enough. So the candidate with the least
//     estimate is solved first, and one flow secures the guarantee.
//   - Each flow is a packing whichever rows are bought, and so bounds every other
//     candidate from below. The one with the least bound is solved next, from the
//     previous flow, until none can win or a budget is spent. Unless it is spent,
//     the answer costs the same as the thesis's.
//   - It starts from any fractional stabbing, and ignores demands of zero.
package stab

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/solver/internal/compact"
	"github.com/snug/snug/solver/internal/flow"
)

// The search solves at most the larger of minFlows and flowBudget / n candidates,
// which covers them all up to 2,000 intervals.
const (
	minFlows   = 16
	flowBudget = 1 << 22
)

// Check reports the first demand that is neither 1 nor 0.
func Check(in *ji.Instance) error {
	for i, iv := range in.Intervals {
		if iv.Weight != 1 && iv.Weight != 0 {
			return fmt.Errorf("stab needs every demand to be 1, but interval %d has weight %g", i+1, iv.Weight)
		}
	}
	return nil
}

// Solve rounds a fractional stabbing of a valid instance that passes Check. That
// stabbing buys the given columns and rows, and each interval's shortfall
// directly. The answer costs at most guarantee times as much. If ctx ends too
// soon, the answer is still feasible and guarantee is 0.
func Solve(ctx context.Context, in *ji.Instance, fractional ji.Prices) (hits ji.Hits, guarantee float64) {
	return newSearch(in, fractional).run(ctx, max(minFlows, flowBudget/(len(in.Intervals)+1)))
}

type search struct {
	in    *ji.Instance
	rows  compact.Axis
	rowOf []int32

	ranked   []int     // the rows from the largest fractional amount down
	unpaid   []float64 // 1 less that amount, in the same order, and a last 1
	rowsCost []float64 // what each candidate spends on rows
	rest     float64   // what the fractional stabbing spends on anything but rows
}

func newSearch(in *ji.Instance, fractional ji.Prices) *search {
	s := &search{in: in, rowsCost: []float64{0}}
	s.rows, s.rowOf = compact.Rows(in)
	amounts := s.rows.Dense(fractional.Rows)
	for r := range amounts {
		s.ranked = append(s.ranked, r)
	}
	slices.SortFunc(s.ranked, func(a, b int) int { return cmp.Or(cmp.Compare(amounts[b], amounts[a]), a-b) })
	for j, r := range s.ranked {
		s.unpaid = append(s.unpaid, max(0, 1-amounts[r]))
		s.rowsCost = append(s.rowsCost, s.rowsCost[j]+in.RowCapacity.At(s.rows[r]))
	}
	s.unpaid = append(s.unpaid, 1)
	s.rest = flow.Cost(in, ji.Hits{Columns: fractional.Columns, Intervals: in.Shortfalls(fractional.Columns, fractional.Rows)})
	return s
}

func (s *search) run(ctx context.Context, flows int) (best ji.Hits, guarantee float64) {
	estimates, guarantee := s.estimates()
	solver, floors, bestCost := flow.New(s.in), slices.Clone(s.rowsCost), math.Inf(1)
	for j, solved := leastAt(estimates), 0; solved < flows && floors[j] < bestCost; j, solved = leastAt(floors), solved+1 {
		hits, err := solver.Stab(ctx, s.candidate(j))
		if err != nil {
			if solved == 0 {
				return hits, 0
			}
			break
		}
		if cost := flow.Cost(s.in, hits); cost < bestCost {
			best, bestCost = hits, cost
		}
		s.raise(floors, solver.Packing())
		floors[j] = math.Inf(1)
	}
	return best, guarantee
}

func leastAt(list []float64) int { return slices.Index(list, slices.Min(list)) }

// candidate returns the rows that candidate j buys.
func (s *search) candidate(j int) ji.Sparse {
	bought := make([]float64, len(s.rows))
	for _, r := range s.ranked[:j] {
		bought[r] = 1
	}
	return s.rows.Sparse(bought)
}

// raise improves the lower bound on each candidate: besides its rows, it must pay
// for the part of the packing that lies on other rows.
func (s *search) raise(floors, packing []float64) {
	onRow := make([]float64, len(s.rows))
	for i, x := range packing {
		onRow[s.rowOf[i]] += x
	}
	elsewhere := 0.0
	for j, r := range slices.Backward(s.ranked) {
		elsewhere += onRow[r]
		floors[j] = max(floors[j], s.rowsCost[j]+elsewhere)
	}
}
