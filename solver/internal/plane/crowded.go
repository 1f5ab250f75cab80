package plane

import (
	"math"
	"slices"

	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/solver/internal/clique"
	"github.com/snug/snug/solver/internal/conflict"
	"github.com/snug/snug/solver/internal/effort"
)

// solveCrowded solves a core of the rectangles, extends its cliques to the rest,
// and repeats with some of those that stay unpaid added to the core.
func solveCrowded(meter *effort.Meter, rects []rect.Rect, finder *conflict.Finder, grain effort.Grain, chosen []bool) Result {
	best := Result{Chosen: chosen}
	best.Cliques, best.Bound = clique.Groups(rects)
	inCore, unpaid := slices.Clone(chosen), slices.Clone(rects)
	heaviestFirst := ordered(rects, func(r rect.Rect) float64 { return r.Weight })
	depth := int32(24.0)
	for round := 0; !meter.Over() && !grain.Closed(weigh(rects, chosen), best.Bound); round++ {
		meter.Progress(effort.Standing{Value: weigh(rects, chosen), Bound: grain.Floor(best.Bound)})
		var core []int32
		added := finder.Thin(ordered(unpaid, worth), depth)
		for _, i := range added {
			inCore[i] = true
		}
		for i, in := range inCore {
			if in {
				core = append(core, int32(i))
			}
		}
		// Early rounds only price. The last, when little is left to add or to spend, searches in earnest.
		overhead := 2500 * float64(len(rects))
		brief := 15000.0 * float64(len(core))
		last := len(added) == 0 || meter.Left() < 3*(brief+overhead)
		stage := meter.Quiet(min(1, brief/meter.Left()))
		if last {
			stage = meter.Quiet(max(0.5, 1-overhead/meter.Left()))
		}
		kept := pick(rects, core)
		result := solveSparse(stage, kept, conflict.NewFinder(kept), grain, pick(chosen, core))
		put(chosen, core, result.Chosen)

		cover := clique.NewCover(rects, rename(result.Cliques, core))
		cover.Extend(heaviestFirst)
		for i := range unpaid {
			if unpaid[i].Weight = cover.Unpaid(i); inCore[i] {
				unpaid[i].Weight = 0
			}
		}
		bound := cover.Complete(finder, ordered(unpaid, func(r rect.Rect) float64 { return r.Weight }))
		if bound < best.Bound {
			best.Cliques, best.Bound = cover.Cliques, bound
		}
		meter.Spend(overhead)
		if last {
			break
		}
	}
	best.Bound = grain.Floor(best.Bound)
	return best
}

// worth ranks a rectangle by its weight for the room that it takes.
func worth(r rect.Rect) float64 {
	const nonZero = 1e-30
	return r.Weight / math.Pow((r.X1-r.X0+nonZero)*(r.Y1-r.Y0+nonZero), 0.7)
}
