package service

import (
	"cmp"
	"context"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
)

// Solve returns the cheapest plan that it finds with stab. If no window needs
// more than one treatment, that takes a single call.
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
	budget := proof.Budget{}
	if slices.ContainsFunc(x.needs, func(n need) bool { return n.times > 1 }) {
		budget = proof.Budget{TimeShare: 0.3, Effort: 0.5}
	}
	root, err := x.explore(ctx, nil, budget)
	if err != nil {
		return 0, err
	}
	if err := x.dive(ctx, root); err != nil {
		return 0, err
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
	plan := x.repaired(runs)
	if cost := x.calendar.cost(plan); cost < x.cost {
		x.best, x.cost = plan, cost
	}
	return branch{decisions, bound, r.disputes(runs)}, nil
}

// dive looks for a good plan by settling many disputes at once, the way that the
// best plan so far has them.
func (x *search) dive(ctx context.Context, b branch) error {
	const depth = 12
	for range depth {
		if len(b.disputes) == 0 || x.settles(b.bound) || ctx.Err() != nil {
			break
		}
		decisions, hits := slices.Clone(b.decisions), newCounter(x.best)
		for _, d := range b.disputes {
			switch {
			case d.verb == dropItem && x.items[d.index].penalty >= x.owed(x.items[d.index], hits),
				d.verb == buyOut && hits.in(x.needs[d.index]) >= x.needs[d.index].times:
				d = d.opposite()
			}
			decisions = append(decisions, d)
		}
		var err error
		if b, err = x.explore(ctx, decisions, proof.Budget{TimeShare: 0.2, Effort: 0.2}); err != nil {
			return err
		}
	}
	return nil
}
