// Package round turns a fractional stabbing into a whole one that costs at most
// (w₀+1)/w₀ times as much, where w₀ is the least demand.
//
// It is ROUND of S. Kovaleva, Approximation of geometric set packing and hitting
// set problems, section 3.3 (doi:10.26481/dis.20030924sk): scale the rows' amounts
// by that factor, round them down, and buy the rest by minimum-cost flow. It
// departs from the thesis in these ways:
//
//   - It starts from any fractional stabbing, not only an optimal one.
//   - An amount just short of a whole number is usually that number with an
//     error. Rounding it up instead is tried too, and the cheaper answer is kept.
//   - No row is bought more often than its largest demand.
//   - Demands of zero are met already, and do not count towards w₀.
package round

import (
	"context"
	"math"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/exact"
	"github.com/snug/snug/solver/internal/compact"
	"github.com/snug/snug/solver/internal/flow"
)

// nearlyWhole is how far an amount may lie below a whole number to be tried as that number.
const nearlyWhole = 1e-3

// Solve rounds a fractional stabbing of a valid stabbing instance. That stabbing
// buys the given columns and rows, and each interval's shortfall directly. The
// answer costs at most guarantee times as much. If ctx ends too soon, the answer
// is still feasible and guarantee is 0.
func Solve(ctx context.Context, in *ji.Instance, fractional ji.Prices) (hits ji.Hits, guarantee float64) {
	rows, rowOf := compact.Rows(in)
	least, largest := math.Inf(1), make([]float64, len(rows))
	for i, iv := range in.Intervals {
		if iv.Weight > 0 {
			least, largest[rowOf[i]] = min(least, iv.Weight), max(largest[rowOf[i]], iv.Weight)
		}
	}
	down, up := rows.Dense(fractional.Rows), make([]float64, len(rows))
	for r, z := range down {
		scaled := min(largest[r], exact.AddDown(z, exact.DivDown(z, least)))
		down[r], up[r] = math.Floor(scaled), math.Floor(scaled+nearlyWhole)
	}

	solver := flow.New(in)
	hits, err := solver.Stab(ctx, rows.Sparse(down))
	if err != nil {
		return hits, 0
	}
	if !slices.Equal(down, up) {
		if other, err := solver.Stab(ctx, rows.Sparse(up)); err == nil && flow.Cost(in, other) < flow.Cost(in, hits) {
			hits = other
		}
	}
	return hits, 1 + 1/least
}
