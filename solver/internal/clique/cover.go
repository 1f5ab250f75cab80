package clique

import (
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/internal/exact"
	"github.com/snug/snug/solver/internal/conflict"
)

// Groups returns the plainest cliques that pay for every rectangle, one for each
// group at the price of its heaviest member, and their cost rounded up.
func Groups(rects []rect.Rect) (cliques []rect.Clique, bound float64) {
	at := map[int]int{}
	for i, r := range rects {
		k, known := at[r.Group]
		if !known || r.Group == 0 {
			k, at[r.Group], cliques = len(cliques), len(cliques), append(cliques, rect.Clique{})
		}
		cliques[k].Members, cliques[k].Price = append(cliques[k].Members, int32(i)), max(cliques[k].Price, r.Weight)
	}
	var total exact.Sum
	for _, c := range cliques {
		total.Add(c.Price)
	}
	return cliques, total.Up()
}

// A Cover makes cliques that pay for some rectangles pay for all, without listing any conflicts.
type Cover struct {
	Cliques []rect.Clique
	rects   []rect.Rect
	paid    []float64
}

// NewCover takes over the cliques.
func NewCover(rects []rect.Rect, cliques []rect.Clique) *Cover {
	c := &Cover{Cliques: cliques, rects: rects, paid: make([]float64, len(rects))}
	for _, clique := range cliques {
		for _, i := range clique.Members {
			c.paid[i] = exact.AddDown(c.paid[i], clique.Price)
		}
	}
	return c
}

// Unpaid returns what the cliques leave of a rectangle's weight, never too low.
func (c *Cover) Unpaid(i int) float64 { return max(0, exact.AddUp(c.rects[i].Weight, -c.paid[i])) }

func (c *Cover) join(k int32, i int32) {
	c.Cliques[k].Members = append(c.Cliques[k].Members, i)
	c.paid[i] = exact.AddDown(c.paid[i], c.Cliques[k].Price)
}

// Extend has each rectangle that is in no clique yet join, in the given order,
// the dearest cliques that admit it, until it is paid for.
func (c *Cover) Extend(order []int32) {
	meetings, middles := make([]conflict.Meeting, len(c.Cliques)), make([]rect.Box, len(c.Cliques))
	withGroup := map[int][]int32{} // the cliques that admit a group's members without meeting them
	for k, clique := range c.Cliques {
		meetings[k].Reset(c.rects)
		for _, i := range clique.Members {
			meetings[k].Add(i)
		}
		middles[k] = meetings[k].Middle()
		for _, group := range meetings[k].Groups() {
			withGroup[group] = append(withGroup[group], int32(k))
		}
	}
	index := rect.NewIndex(middles)
	var near []int32
	for _, i := range order {
		if c.paid[i] > 0 {
			continue
		}
		r := &c.rects[i]
		near = index.AppendMeeting(near[:0], r.Box)
		for _, k := range withGroup[r.Group] {
			if !r.Meets(middles[k]) {
				near = append(near, k)
			}
		}
		for len(near) > 0 && c.paid[i] < r.Weight {
			dearest := 0
			for at, k := range near {
				if c.Cliques[k].Price > c.Cliques[near[dearest]].Price {
					dearest = at
				}
			}
			k := near[dearest]
			near[dearest], near = near[len(near)-1], near[:len(near)-1]
			if meetings[k].Admits(i, c.Cliques[k].Members) {
				meetings[k].Add(i)
				c.join(k, i)
			}
		}
	}
}

// Complete buys a further clique for each rectangle, in the given order, that is
// still unpaid, and returns the bound.
func (c *Cover) Complete(finder *conflict.Finder, order []int32) float64 {
	var (
		around  []int32
		meeting conflict.Meeting
	)
	for _, i := range order {
		if c.Unpaid(int(i)) == 0 {
			continue
		}
		k := int32(len(c.Cliques))
		c.Cliques = append(c.Cliques, rect.Clique{Price: c.Unpaid(int(i))})
		meeting.Reset(c.rects)
		around = finder.AppendConflicts(append(around[:0], i), i)
		for _, j := range around {
			if c.paid[j] < c.rects[j].Weight && meeting.Admits(j, c.Cliques[k].Members) {
				meeting.Add(j)
				c.join(k, j)
			}
		}
	}
	var total exact.Sum
	for _, clique := range c.Cliques {
		total.Add(clique.Price)
	}
	for i := range c.rects {
		total.Add(c.Unpaid(i))
	}
	return total.Up()
}
