package service

import (
	"cmp"
	"context"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
)

// Solve returns the cheapest plan that it finds with stab. If no window needs
// more than one treatment, that takes a single call. Otherwise a few seconds'
// work follows that stab's time limit does not cover, and that ends early with ctx.
func (p *Problem) Solve(ctx context.Context, stab ji.Stabber) (*Plan, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	c := newCalendar(p)
	if err := c.checkPossible(); err != nil {
		return nil, err
	}
	x := &search{calendar: c, stab: stab, cost: never}
	bound, err := x.run(ctx)
	if err != nil {
		return nil, err
	}
	return c.plan(x.best, bound)
}

// A search branches on what the stabbing problem cannot express.
type search struct {
	*calendar
	stab      ji.Stabber
	best      []int // runs by slot
	cost      float64
	outOfTime bool
}

// A branch is the plans that agree with some decisions.
type branch struct {
	decisions []decision
	bound     float64
	disputes  []decision
}

// run returns a bound on the cost.
func (x *search) run(ctx context.Context) (float64, error) {
	budget, several := proof.Budget{}, slices.ContainsFunc(x.needs, func(n need) bool { return n.times > 1 })
	if several {
		budget = proof.Budget{TimeShare: 0.3, Effort: 0.5}
	}
	root, err := x.explore(ctx, nil, budget)
	if err != nil {
		return 0, err
	}
	if several && !x.settles(root.bound) {
		root.bound = max(root.bound, x.refine(ctx))
	}
	// Small problems get enough branches to finish, and large ones, whose bound
	// a few branches would hardly move, get none.
	const work = 20_000
	open := []branch{root}
	for range work / (len(x.needs) + 10) {
		b := open[0]
		if x.settles(b.bound) || len(b.disputes) == 0 || x.outOfTime || ctx.Err() != nil {
			break
		}
		open = open[1:]
		for _, d := range []decision{b.disputes[0], b.disputes[0].opposite()} {
			child, err := x.explore(ctx, append(slices.Clip(b.decisions), d), proof.Budget{TimeShare: 0.2, Effort: 0.1})
			if err != nil {
				return 0, err
			}
			child.bound = max(child.bound, b.bound)
			at, _ := slices.BinarySearchFunc(open, child, func(a, b branch) int { return cmp.Compare(a.bound, b.bound) })
			open = slices.Insert(open, at, child)
		}
	}
	if x.settles(open[0].bound) {
		return x.cost, nil
	}
	return open[0].bound, nil
}

// settles reports whether a bound shows that nothing under it beats the best plan.
func (x *search) settles(bound float64) bool {
	return bound >= x.cost || !x.unit.Exists() && bound >= x.cost*(1-proof.Tolerance)
}

// explore bounds a branch, and keeps the plan that it suggests if that is the best yet.
func (x *search) explore(ctx context.Context, decisions []decision, budget proof.Budget) (branch, error) {
	r := x.relax(decisions)
	if r == nil {
		return branch{bound: never}, nil
	}
	runs, bound, stop, err := r.solve(ctx, x.stab, budget)
	if err != nil {
		return branch{}, err
	}
	x.outOfTime = stop == proof.TimeLimit
	x.consider(x.repaired(runs))
	return branch{decisions, bound, r.disputes(runs)}, nil
}

// refine improves on a stabbing that is not the last word, and returns a bound.
func (x *search) refine(ctx context.Context) float64 {
	const shifts = 8
	bound := x.fine(ctx)
	if x.settles(bound) {
		return bound
	}
	var treatments float64
	for _, n := range x.needs {
		treatments += float64(n.times)
	}
	priced, fractions := x.price(ctx, x.cost/treatments)
	bound = max(bound, priced)
	for shift := range shifts {
		x.consider(x.repaired(rounded(fractions, (float64(shift)+0.5)/shifts)))
	}
	if !x.settles(bound) {
		var runs, spent float64
		for s, count := range x.best {
			runs, spent = runs+float64(count), spent+float64(count)*x.slots[s].cost
		}
		x.consider(x.repaired(x.anneal(ctx, x.best, 0.1*spent/max(runs, 1))))
	}
	return bound
}

// consider keeps the plan with these runs if it is the best yet.
func (x *search) consider(runs []int) {
	if cost := x.calendar.cost(runs); cost < x.cost {
		x.best, x.cost = runs, cost
	}
}
