package highs

import (
	"context"
	"math"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/internal/model"
)

// A Relaxation is a solution of the packing LP and of its dual, the stabbing
// LP. No amount is negative, but they are feasible only within HiGHS's
// tolerances, and may be far from it unless Stop is Proved. What HiGHS did not
// reach is zero.
type Relaxation struct {
	// Packing has one amount per interval.
	Packing []float64
	Prices  ji.Prices
	// Stop is Proved if the LP was solved.
	Stop proof.Stop
}

// Relax solves the LP of an instance that is valid for packing or for stabbing.
func Relax(ctx context.Context, in *ji.Instance, opts Options) (Relaxation, error) {
	m := model.Packing(in)
	s, err := solveLinear(ctx, m, opts)
	if err != nil {
		return Relaxation{}, err
	}
	r := Relaxation{Packing: s.primal[:len(in.Intervals)], Stop: s.stop}
	for i, row := range m.Rows {
		switch entry := (ji.Entry{Index: row.Index, Amount: s.dual[i]}); {
		case entry.Amount == 0:
		case row.Kind == model.ColumnRow:
			r.Prices.Columns = append(r.Prices.Columns, entry)
		case row.Kind == model.RowRow:
			r.Prices.Rows = append(r.Prices.Rows, entry)
		}
	}
	return r, nil
}

// A RectRelaxation is a solution of the clique LP, as exact as a Relaxation.
type RectRelaxation struct {
	// Packing has one amount per rectangle.
	Packing []float64
	// Cliques are those with a price.
	Cliques []rect.Clique
	// Stop is Proved if the LP was solved.
	Stop proof.Stop
}

// RelaxRects solves the LP over the cliques of model.Cliques, with the extra
// ones, whose prices do not matter.
func RelaxRects(ctx context.Context, in *rect.Instance, extra []rect.Clique, opts Options) (RectRelaxation, error) {
	m, err := model.Cliques(ctx, in, extra)
	if err != nil {
		return RectRelaxation{Packing: make([]float64, len(in.Rects)), Stop: stopOf(ctx)}, nil
	}
	s, err := solveLinear(ctx, m, opts)
	if err != nil {
		return RectRelaxation{}, err
	}
	r := RectRelaxation{Packing: s.primal, Stop: s.stop}
	for i, row := range m.Rows {
		if s.dual[i] > 0 {
			members := make([]int32, len(row.Terms))
			for k, t := range row.Terms {
				members[k] = t.Var
			}
			r.Cliques = append(r.Cliques, rect.Clique{Members: members, Price: s.dual[i]})
		}
	}
	return r, nil
}

// solveLinear solves the relaxation of a packing model, which it rescales. It
// returns both vectors in full, in the original units and not below zero.
func solveLinear(ctx context.Context, m *model.Model, opts Options) (solution, error) {
	var costs, limits []float64
	for _, v := range m.Vars {
		if !v.Free() {
			costs, limits = append(costs, v.Cost), append(limits, v.Upper)
		}
	}
	for _, row := range m.Rows {
		limits = append(limits, row.Limit)
	}
	costScale, limitScale := scaleFor(costs), scaleFor(limits)
	for j := range m.Vars {
		m.Vars[j].Cost *= costScale
		m.Vars[j].Upper *= limitScale
	}
	for i := range m.Rows {
		m.Rows[i].Limit *= limitScale
	}
	s, err := run(ctx, m, true, opts)
	s.primal, s.dual = unscale(s.primal, len(m.Vars), limitScale), unscale(s.dual, len(m.Rows), costScale)
	return s, err
}

func unscale(scaled []float64, count int, scale float64) []float64 {
	values := make([]float64, count)
	for k, x := range scaled {
		values[k] = min(max(0, x/scale), ji.MaxNumber)
	}
	return values
}

// scaleFor returns the power of two that brings typical amounts to where
// HiGHS's absolute tolerances suit them, and keeps all below its infinity of 1e20.
func scaleFor(amounts []float64) float64 {
	amounts = slices.DeleteFunc(amounts, func(x float64) bool { return x == 0 })
	if len(amounts) == 0 {
		return 1
	}
	slices.Sort(amounts)
	median, largest := amounts[len(amounts)/2], amounts[len(amounts)-1]
	if 1 <= median && median <= 1<<20 {
		return 1
	}
	return math.Ldexp(1, min(10-math.Ilogb(median), 50-math.Ilogb(largest), 1000))
}
