package solver

import (
	"context"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/solver/internal/effort"
	"github.com/snug/snug/solver/internal/grid"
	"github.com/snug/snug/solver/internal/highs"
	"github.com/snug/snug/solver/internal/lp"
)

// relaxationGap is how close the built-in engine brings its two points.
const relaxationGap = 1e-4

// A Relaxation solves the linear program that bounds both problems. Its points
// are exactly feasible however early the solve ended.
type Relaxation struct {
	// Packing is a fractional packing, one amount per interval, of weight Low.
	Packing []float64
	// Prices, with each interval's shortfall, are a fractional stabbing of cost High.
	Prices ji.Prices
	// Low and High bracket the optimum, within 0.01% unless time ran out.
	Low, High float64
}

// Relax solves the linear relaxation of an instance that is valid for packing
// or for stabbing, with the engine and the time limit of opts.
func Relax(ctx context.Context, in *ji.Instance, opts Options) (*Relaxation, error) {
	r, err := opts.newRun(opts.deadline(), proof.Budget{})
	if err != nil {
		return nil, err
	}
	if err := in.ValidatePacking(); err != nil && in.ValidateStabbing() != nil {
		return nil, err
	}
	g := grid.Reduce(in)
	point, err := r.relax(ctx, in, g, 1)
	if err != nil {
		return nil, err
	}
	return &Relaxation{Packing: g.Fractions(point.X), Prices: g.Restore(point.Prices, unchanged), Low: point.Value, High: point.Bound}, nil
}

// relax runs the chosen engine for a share of the time left.
func (r *run) relax(ctx context.Context, in *ji.Instance, g *grid.Reduction, share float64) (*lp.Point, error) {
	solver := lp.NewSolver(g.Grid)
	if r.Engine == Builtin {
		plan := r.plan
		plan.Scale = effort.Endless
		solver.Refine(plan.Start(ctx, 1).Stage(share), relaxationGap)
		return &solver.Point, nil
	}
	ctx, cancel := r.limit(ctx, share)
	defer cancel()
	rough, err := highs.Relax(ctx, in, r.highs())
	if err != nil {
		return nil, err
	}
	solver.OfferColumns(g.Grid, g.GatherColumns(rough.Prices.Columns))
	solver.OfferPacking(g.Grid, grid.Gather(g, rough.Packing))
	return &solver.Point, nil
}
