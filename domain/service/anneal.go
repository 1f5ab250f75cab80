package service

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// An annealer adds, removes and moves single runs of a plan.
type annealer struct {
	*calendar
	runs    []int
	covers  [][]int32 // the needs over each slot
	surplus []int     // by need
	debts   []debt    // by item
}

// A debt is what an item's unmet windows come to.
type debt struct {
	buyouts float64
	unsold  int // those without a buyout
}

// anneal returns the cheapest runs that it comes across from a plan's. The
// temperature is a cost, and falls to nothing.
func (c *calendar) anneal(ctx context.Context, runs []int, temperature float64) []int {
	const mostCovers, mostWork, reach = 20_000_000, 200_000_000, 6
	a := annealer{calendar: c, runs: slices.Clone(runs), covers: make([][]int32, len(c.slots)), debts: make([]debt, len(c.items))}
	size, hits := len(c.slots), newCounter(runs)
	for i, n := range c.needs {
		if size += n.past - n.from; size > mostCovers || len(c.slots) == 0 {
			return runs
		}
		for s := n.from; s < n.past; s++ {
			a.covers[s] = append(a.covers[s], int32(i))
		}
		if a.surplus = append(a.surplus, hits.in(n)-n.times); a.surplus[i] < 0 {
			a.owe(n, 1)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	best, cost, least := slices.Clone(runs), 0.0, 0.0
	sweeps := min(mostWork/size, 5*size)
	for sweep := 0; sweep < sweeps && ctx.Err() == nil; sweep++ {
		heat := temperature * float64(sweeps-1-sweep) / float64(sweeps)
		for s := range a.runs {
			// One slot gives up a run and another gets one; either may be missing.
			from, to := s, s+random.IntN(2*reach+1)-reach
			if a.runs[s] == 0 {
				from, to = -1, s
			} else if to == s || random.IntN(4) == 0 {
				to = -1
			}
			if to >= len(a.runs) || to >= 0 && a.runs[to] == c.slots[to].room {
				continue
			}
			if rise := a.change(to, 1) + a.change(from, -1); rise <= -heat*math.Log(1-random.Float64()) {
				cost += rise
			} else {
				a.change(from, 1)
				a.change(to, -1)
			}
		}
		if cost < least {
			least = cost
			copy(best, a.runs)
		}
	}
	return best
}

// change adds a run to a slot or takes one away, and returns the rise in cost.
func (a *annealer) change(s, by int) float64 {
	if s < 0 {
		return 0
	}
	a.runs[s] += by
	rise := float64(by) * a.slots[s].cost
	for _, i := range a.covers[s] {
		if a.surplus[i] += by; a.surplus[i] == min(0, by) {
			rise += a.owe(a.needs[i], -by)
		}
	}
	return rise
}

// owe adds a window to its item's debt or takes it away, and returns the rise in cost.
func (a *annealer) owe(n need, by int) float64 {
	d, penalty := &a.debts[n.item], a.items[n.item].penalty
	cost := func() float64 {
		if d.unsold > 0 {
			return penalty
		}
		return min(penalty, d.buyouts)
	}
	before := cost()
	if n.buyout == never {
		d.unsold += by
	} else {
		d.buyouts += float64(by) * n.buyout
	}
	if cost() == before { // also when both are never
		return 0
	}
	return cost() - before
}
