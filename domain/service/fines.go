package service

import (
	"context"
	"math"
)

// A fining shares out each item's penalty among its windows, as fines of at most
// their buyouts. No plan then pays less for an item than the fines of its unmet
// windows, so a chain's cost is a bound.
type fining struct {
	*chain
	shares  []float64 // by need
	ceiling float64   // stands in for any greater price
	grain   float64
}

func (c *calendar) newFining(reach int, ceiling float64) *fining {
	_, exponent := math.Frexp(ceiling)
	f := &fining{shares: make([]float64, len(c.needs)), ceiling: ceiling, grain: math.Ldexp(1, max(exponent, -900)-36)}
	f.chain = c.newChain(reach, f.grains)
	for _, item := range c.items {
		for i := item.from; i < item.past; i++ {
			f.shares[i] = min(item.penalty, ceiling)
		}
		f.fit(item)
	}
	return f
}

func (f *fining) grains(cost float64) int64 { return int64(min(cost, f.ceiling) / f.grain) }

// fit lowers an item's shares evenly until they come to no more than its penalty.
func (f *fining) fit(item customer) {
	shares, needs := f.shares[item.from:item.past], f.needs[item.from:item.past]
	// Newton's method, from below. What it leaves over, bound takes off.
	for range 4 {
		total, positive := 0.0, 0.0
		for i := range shares {
			if shares[i] = min(shares[i], needs[i].buyout, f.ceiling); shares[i] > 0 {
				total, positive = total+shares[i], positive+1
			}
		}
		if total <= item.penalty {
			return
		}
		for i := range shares {
			shares[i] = max(0, shares[i]-(total-item.penalty)/positive)
		}
	}
}

// bound returns what any plan costs, and the runs that would cost just that.
func (f *fining) bound() (float64, []int) {
	fines := make([]int64, len(f.needs))
	for _, item := range f.items {
		left := f.grains(item.penalty)
		for i := item.from; i < item.past; i++ {
			if fines[i] = f.grains(min(f.shares[i], f.needs[i].buyout)); item.penalty < f.ceiling {
				fines[i] = min(fines[i], left)
				left -= fines[i]
			}
		}
	}
	cost, runs := f.cheapest(fines)
	return f.unit.Ceil(float64(min(cost, f.grains(f.ceiling))) * f.grain), runs
}

// shift moves a part of each penalty to the windows that the runs leave unmet.
func (f *fining) shift(runs []int, part float64) {
	hits := newCounter(runs)
	for _, item := range f.items {
		for i := item.from; i < item.past; i++ {
			if n := f.needs[i]; hits.in(n) < min(n.times, chainTimes) {
				f.shares[i] += part * min(item.penalty, f.ceiling)
			}
		}
		f.fit(item)
	}
}

// fine looks for the fines with the best bound, and tries each chain's runs as a
// plan. It returns 0 if runs lie too many slots apart for a chain to follow them.
func (x *search) fine(ctx context.Context) (bound float64) {
	const rounds, workPerRound, longestReach = 150, 3_000_000, 60
	places, runs := float64(len(x.slots)+2), 1.0
	for _, count := range x.best {
		runs += float64(min(count, 1))
	}
	apart := places / runs
	reach := min(4*apart+4, math.Cbrt(workPerRound/places), longestReach)
	if reach < 1.5*apart+1 {
		return 0
	}
	f := x.newFining(int(reach), x.cost)
	for round := 0; round < min(rounds, 5*len(x.needs)) && !x.settles(bound) && ctx.Err() == nil; round++ {
		proved, runs := f.bound()
		bound = max(bound, proved)
		x.consider(runs)
		f.shift(runs, 0.3*math.Pow(0.97, float64(round)))
	}
	x.consider(x.repaired(x.best))
	return bound
}
