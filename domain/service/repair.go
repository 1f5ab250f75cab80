package service

import (
	"cmp"
	"slices"

	"github.com/snug/snug/internal/exact"
)

// Given the runs in each slot, the rest of a plan follows: an item pays for the
// windows that they leave unmet, or its penalty if that is less.

// owed returns what an item's unmet windows cost to buy out.
func (c *calendar) owed(item customer, hits counter) float64 {
	var sum exact.Sum
	for _, n := range c.needs[item.from:item.past] {
		if hits.in(n) < n.times {
			if n.buyout == never {
				return never
			}
			sum.Add(n.buyout)
		}
	}
	return c.unit.Nearest(sum.Nearest())
}

// cost returns the cost of the best plan with these runs.
func (c *calendar) cost(runs []int) float64 {
	var sum exact.Sum
	for s, count := range runs {
		sum.AddProduct(float64(count), c.slots[s].cost)
	}
	hits := newCounter(runs)
	for _, item := range c.items {
		price := min(item.penalty, c.owed(item, hits))
		if price == never {
			return never
		}
		sum.Add(price)
	}
	return c.unit.Nearest(sum.Nearest())
}

// repaired turns any numbers of runs into those of a plan.
func (c *calendar) repaired(wanted []int) []int {
	runs := make([]int, len(wanted))
	for s, count := range wanted {
		runs[s] = min(count, c.slots[s].room)
	}
	before, cheapest := newCounter(runs), never
	for _, s := range c.slots {
		cheapest = min(cheapest, s.cost)
	}
	for _, item := range c.items {
		var added []int
		var spent float64
		for _, n := range c.needs[item.from:item.past] {
			if before.in(n) >= n.times || spent > item.penalty {
				continue
			}
			extra, price := []int(nil), never
			if cheapest < min(item.penalty, n.buyout) { // or else no run can pay
				extra, price = c.cheapestFor(n, runs)
			}
			if spent += min(price, n.buyout); price < n.buyout {
				for _, s := range extra {
					runs[s]++
				}
				added = append(added, extra...)
			}
		}
		if spent > item.penalty {
			for _, s := range added {
				runs[s]--
			}
		}
	}
	c.prune(runs)
	return runs
}

// cheapestFor returns the slots, with repeats, of the cheapest further runs that
// meet a need. Late ones come first, as they serve more of what is still to come.
func (c *calendar) cheapestFor(n need, runs []int) (extra []int, price float64) {
	short := n.times
	for _, count := range runs[n.from:n.past] {
		short -= count
	}
	if short <= 0 {
		return nil, 0
	}
	var free []int
	for s := n.past - 1; s >= n.from; s-- {
		if runs[s] < c.slots[s].room {
			free = append(free, s)
		}
	}
	slices.SortStableFunc(free, func(a, b int) int { return cmp.Compare(c.slots[a].cost, c.slots[b].cost) })
	for _, s := range free {
		for range min(short-len(extra), c.slots[s].room-runs[s]) {
			extra, price = append(extra, s), price+c.slots[s].cost
		}
	}
	if len(extra) < short {
		return nil, never
	}
	return extra, price
}

// prune removes runs that no window relies on, or that cost more than they save.
func (c *calendar) prune(runs []int) {
	hits := newCounter(runs)
	surplus, dropped := make([]int, len(c.needs)), make([]bool, len(c.items))
	for i, n := range c.needs {
		surplus[i] = hits.in(n) - n.times
	}
	for i, item := range c.items {
		dropped[i] = item.penalty < c.owed(item, hits)
	}
	c.sweep(runs, func(s int, open []int) {
		for runs[s] > 0 {
			loss, relied := 0.0, false // the loss is at most this
			for _, i := range open {
				if n := c.needs[i]; surplus[i] == 0 && !dropped[n.item] {
					loss, relied = loss+min(n.buyout, c.items[n.item].penalty), true
				}
			}
			if relied && loss >= c.slots[s].cost {
				return
			}
			runs[s]--
			for _, i := range open {
				surplus[i]--
			}
		}
	})
}
