package service

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/snug/snug/internal/exact"
)

// never is the price of what cannot be bought.
var never = math.Inf(1)

func priceOf(cost *float64) float64 {
	if cost == nil {
		return never
	}
	return *cost
}

// A calendar is a Problem on slots, so that its size does not depend on the dates.
type calendar struct {
	problem *Problem
	slots   []slot
	needs   []need
	items   []customer
	unit    exact.Unit
}

// A slot is a stretch of open dates with one cost, that the same windows cover.
type slot struct {
	last int64
	room int // how many dates it has, up to MaxTimes
	cost float64
}

// A need is a window over the slots from up to past.
type need struct {
	item, window      int
	from, past, times int
	buyout            float64
}

// A customer is an item with the needs from up to past.
type customer struct {
	from, past int
	penalty    float64
}

func newCalendar(p *Problem) *calendar {
	c := &calendar{problem: p, slots: slotsOf(p)}
	costs := []float64{p.RunCost}
	for _, s := range c.slots {
		costs = append(costs, s.cost)
	}
	slotAt := func(date int64) int {
		return sort.Search(len(c.slots), func(i int) bool { return c.slots[i].last >= date })
	}
	for i, item := range p.Items {
		c.items = append(c.items, customer{len(c.needs), len(c.needs) + len(item.Windows), priceOf(item.Penalty)})
		costs = append(costs, priceOf(item.Penalty))
		for k, w := range item.Windows {
			c.needs = append(c.needs, need{i, k, slotAt(w.From), slotAt(w.To + 1), w.Needs(), priceOf(w.Buyout)})
			costs = append(costs, priceOf(w.Buyout))
		}
	}
	c.unit = exact.UnitOf(slices.Values(slices.DeleteFunc(costs, func(x float64) bool { return x == never })))
	return c
}

func slotsOf(p *Problem) []slot {
	var cuts []int64
	for _, item := range p.Items {
		for _, w := range item.Windows {
			cuts = append(cuts, w.From, w.To+1)
		}
	}
	for _, r := range p.Rates {
		cuts = append(cuts, r.From, r.To+1)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)

	// The strongest rate goes first, and next skips the stretches that have one.
	rates := slices.Clone(p.Rates)
	slices.Reverse(rates)
	rank := func(r Rate) int {
		if r.Closed {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(rates, func(a, b Rate) int { return cmp.Compare(rank(a), rank(b)) })
	rateOf, next := slices.Repeat([]Rate{{Cost: p.RunCost}}, len(cuts)), make([]int, len(cuts))
	for i := range next {
		next[i] = i
	}
	unrated := func(i int) int {
		for ; next[i] != i; i = next[i] {
			next[i] = next[next[i]]
		}
		return i
	}
	for _, r := range rates {
		i, _ := slices.BinarySearch(cuts, r.From)
		for i = unrated(i); cuts[i] <= r.To; i = unrated(i) {
			rateOf[i], next[i] = r, i+1
		}
	}
	var slots []slot
	for i := 0; i+1 < len(cuts); i++ {
		if !rateOf[i].Closed {
			slots = append(slots, slot{cuts[i+1] - 1, int(min(cuts[i+1]-cuts[i], MaxTimes)), rateOf[i].Cost})
		}
	}
	return slots
}

// A counter adds up a number for each slot over any need's slots.
type counter []int

func newCounter(counts []int) counter {
	sums := make(counter, len(counts)+1)
	for i, n := range counts {
		sums[i+1] = sums[i] + n
	}
	return sums
}

func (sums counter) in(n need) int { return sums[n.past] - sums[n.from] }

func (c *calendar) rooms() []int {
	rooms := make([]int, len(c.slots))
	for i, s := range c.slots {
		rooms[i] = s.room
	}
	return rooms
}

// checkPossible names an item that a run on every open date would not satisfy.
func (c *calendar) checkPossible() error {
	open := newCounter(c.rooms())
	for _, n := range c.needs {
		if open.in(n) < n.times && n.buyout == never && c.items[n.item].penalty == never {
			item := c.problem.Items[n.item]
			w := item.Windows[n.window]
			return item.errorf(w, "%w: %s; widen the window, open a date, or give the item a penalty", ErrImpossible, c.problem.tooFewDates(w, open.in(n)))
		}
	}
	return nil
}

// sweep calls visit for each slot that has runs, with the needs that cover it.
func (c *calendar) sweep(runs []int, visit func(slot int, open []int)) {
	waiting := make([]int, len(c.needs))
	for i := range waiting {
		waiting[i] = i
	}
	slices.SortStableFunc(waiting, func(a, b int) int { return cmp.Compare(c.needs[a].from, c.needs[b].from) })
	var open []int
	for s := range c.slots {
		if runs[s] == 0 {
			continue
		}
		for ; len(waiting) > 0 && c.needs[waiting[0]].from <= s; waiting = waiting[1:] {
			open = append(open, waiting[0])
		}
		open = slices.DeleteFunc(open, func(i int) bool { return c.needs[i].past <= s })
		visit(s, open)
	}
}
