package service

import (
	"context"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/internal/exact"
)

// A decision narrows the plans that a branch of the search looks at.
type decision struct {
	verb  verb
	index int // of a slot, an item or a need
}

type verb uint8

// The verbs come in pairs that between them leave out no plan.
const (
	addRun verb = iota
	closeSlot
	dropItem
	keepItem
	buyOut
	keepNeed
)

// A relaxation is the stabbing problem for a branch. It lets runs pile up in a
// slot, and lets a penalty or buyout be paid in part, for some of the treatments.
type relaxation struct {
	*calendar
	runs, room []int     // by slot: those decided on, and how many more may be
	penalty    []float64 // by item, or never
	buyout     []float64 // by need, or never
	short      []int     // by need: the treatments that it still lacks
	paid       exact.Sum
}

// relax returns nil if the decisions leave no plan.
func (c *calendar) relax(decisions []decision) *relaxation {
	r := &relaxation{calendar: c, runs: make([]int, len(c.slots)), room: c.rooms()}
	for _, item := range c.items {
		r.penalty = append(r.penalty, item.penalty)
	}
	for _, n := range c.needs {
		r.buyout, r.short = append(r.buyout, n.buyout), append(r.short, n.times)
	}
	for _, d := range decisions {
		r.apply(d)
	}
	hits, room := newCounter(r.runs), newCounter(r.room)
	for i, n := range c.needs {
		r.short[i] = max(0, r.short[i]-hits.in(n))
	}
	for i, n := range c.needs {
		switch {
		case r.short[i] <= room.in(n):
		case r.buyout[i] == never && r.penalty[n.item] == never:
			return nil
		case r.buyout[i] == never:
			r.apply(decision{dropItem, n.item})
		case r.penalty[n.item] == never:
			r.apply(decision{buyOut, i})
		}
	}
	return r
}

func (r *relaxation) apply(d decision) {
	switch i := d.index; d.verb {
	case addRun:
		r.runs[i], r.room[i] = r.runs[i]+1, r.room[i]-1
		r.paid.Add(r.slots[i].cost)
	case closeSlot:
		r.room[i] = 0
	case dropItem:
		r.paid.Add(r.penalty[i])
		clear(r.short[r.items[i].from:r.items[i].past])
	case keepItem:
		r.penalty[i] = never
	case buyOut:
		r.paid.Add(r.buyout[i])
		r.short[i] = 0
	case keepNeed:
		r.buyout[i] = never
	}
}

// instance returns the stabbing problem, and the slot of each of its first
// columns. What cannot be bought gets a price above that of the runs that it
// would replace; any price would keep the bound true.
func (r *relaxation) instance() (*ji.Instance, []int) {
	var slots []int
	var costs []float64
	open, dearest := make([]int, len(r.slots)), 0.0
	for s, room := range r.room {
		if room > 0 {
			slots, costs, open[s], dearest = append(slots, s), append(costs, r.slots[s].cost), 1, max(dearest, r.slots[s].cost)
		}
	}
	columnOf, prohibitive := newCounter(open), float64(int64(dearest)+1)
	in := &ji.Instance{Rows: len(r.items)}
	rowCosts := make([]float64, len(r.items))
	for row, item := range r.items {
		most, instead := 1, 0.0
		for i := item.from; i < item.past; i++ {
			if r.short[i] == 0 {
				continue
			}
			n := r.needs[i]
			iv := ji.Interval{Left: columnOf[n.from], Right: columnOf[n.past] - 1, Row: row, Weight: float64(r.short[i])}
			if iv.Capacity = prohibitive; r.buyout[i] != never {
				iv.Capacity = exact.DivDown(r.buyout[i], iv.Weight)
			}
			if iv.Left > iv.Right { // no date is open, so a column of its own stands for its buyout
				iv.Left, iv.Right, costs = len(costs), len(costs), append(costs, iv.Capacity)
			}
			in.Intervals = append(in.Intervals, iv)
			most, instead = max(most, r.short[i]), instead+prohibitive
		}
		if rowCosts[row] = min(instead, ji.MaxNumber); r.penalty[row] != never {
			rowCosts[row] = exact.DivDown(r.penalty[row], float64(most))
		}
	}
	in.Columns, in.ColumnCapacity, in.RowCapacity = len(costs), ji.Each(costs), ji.Each(rowCosts)
	return in, slots
}

// solve returns the runs that the relaxation wants in each slot, a bound on the
// branch, and why the solver stopped.
func (r *relaxation) solve(ctx context.Context, stab ji.Stabber, budget proof.Budget) (runs []int, bound float64, stop proof.Stop, err error) {
	in, slots := r.instance()
	stabbing, err := stab(ctx, in, budget)
	if err != nil {
		return nil, 0, "", err
	}
	runs = slices.Clone(r.runs)
	for _, e := range stabbing.Columns {
		if e.Index < len(slots) {
			runs[slots[e.Index]] += int(min(e.Amount, MaxTimes))
		}
	}
	total := r.paid
	total.Add(stabbing.Bound)
	return runs, r.unit.Ceil(total.Down()), stabbing.Stop, nil
}

// disputes returns the decisions that would settle what the relaxation got away
// with in choosing these runs, the weightiest first. Each has an opposite, whose
// verb differs in the lowest bit.
func (r *relaxation) disputes(runs []int) []decision {
	var piles, items, needs []decision
	for s, count := range runs {
		if count > r.runs[s]+r.room[s] {
			piles = append(piles, decision{addRun, s})
		}
	}
	hits := newCounter(runs)
	for row, item := range r.items {
		unmet, several := false, false
		for i := item.from; i < item.past; i++ {
			several = several || r.short[i] > 1
			if r.short[i] == 0 || hits.in(r.needs[i]) >= r.needs[i].times {
				continue
			}
			if unmet = true; r.short[i] > 1 && r.buyout[i] != never && r.penalty[row] == never {
				needs = append(needs, decision{buyOut, i})
			}
		}
		if unmet && several && r.penalty[row] != never {
			items = append(items, decision{dropItem, row})
		}
	}
	return slices.Concat(piles, items, needs)
}

func (d decision) opposite() decision { return decision{d.verb ^ 1, d.index} }
