// Package localcover packs weighted sets by Local Covering: it chooses disjoint
// sets of great total weight, and prices the elements so as to prove how great.
//
// The sets are taken in order. Whenever the prices of a set's elements fall short
// of its weight, a [Rule] raises some prices. Afterwards those sets are packed,
// last first, wherever they fit. If no raise costs more than β times the shortfall
// behind it, the prices total at most β times the packing's weight, and no packing
// weighs more than they do. The order and the rule decide how small β is.
//
// The method is from S. Kovaleva, Approximation of geometric set packing and
// hitting set problems, section 2.2.1 (doi:10.26481/dis.20030924sk). The thesis
// leaves open which unpaid set comes next; here it is always the first.
package localcover

import (
	"fmt"
	"math"
	"slices"

	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/internal/exact"
)

// noise is the part of a weight that may go unpaid through rounding.
const noise = 1e-12

// A Set is one candidate.
type Set struct {
	// Elements lists at least one element, numbered from 0, and none twice.
	Elements []int
	// Weight is what packing it earns. It must be finite and not negative.
	Weight float64
}

// A Raise adds to the price of one element.
type Raise struct {
	Element int
	Amount  float64
}

// A Rule returns a local cover for a set. shortfalls says how much of each set's
// weight is still unpaid, and must not be changed; it is 0 for all earlier sets.
// The raises must pay this set's shortfall, and must pay each set that shares an
// element with it either as much or its own shortfall, whichever is less.
type Rule func(set int, shortfalls []float64) []Raise

// A Result is a packing and the prices that bound the optimum.
type Result struct {
	proof.Summary
	// Chosen has one entry per set.
	Chosen []bool
	// Prices has one entry per element. Every set's prices add up to its weight or more.
	Prices []float64
	// Beta is the most that a local cover cost per unit of shortfall. Up to
	// rounding, Bound is at most Beta times Value.
	Beta float64
}

// Pack packs sets of the elements 0 to elements−1. A nil rule raises every element
// of a set by its shortfall, which makes β the size of the largest set at most.
//
// Every local cover is checked, so the time is that of visiting, for each set
// that falls short, the sets that hold its elements or the raised ones. Errors
// count sets and elements from 0.
func Pack(elements int, sets []Set, rule Rule) (*Result, error) {
	c, err := newCover(elements, sets)
	if err != nil {
		return nil, err
	}
	if rule == nil {
		rule = c.raiseAll
	}
	var raised []int
	for s := range sets {
		if c.shortfalls[s] > 0 {
			if err := c.apply(s, rule(s, c.shortfalls)); err != nil {
				return nil, fmt.Errorf("the local cover for set %d %w", s, err)
			}
			raised = append(raised, s)
		}
	}

	chosen, taken := make([]bool, len(sets)), make([]bool, elements)
	for _, s := range slices.Backward(raised) {
		if !slices.ContainsFunc(sets[s].Elements, func(e int) bool { return taken[e] }) {
			chosen[s] = true
			for _, e := range sets[s].Elements {
				taken[e] = true
			}
		}
	}
	return &Result{Summary: c.summarize(chosen), Chosen: chosen, Prices: c.prices, Beta: c.beta}, nil
}

type cover struct {
	sets               []Set
	holders            [][]int // the sets that hold each element
	prices, shortfalls []float64
	paid               []float64 // by the local cover at hand
	beta               float64
}

func newCover(elements int, sets []Set) (*cover, error) {
	if elements < 0 {
		return nil, fmt.Errorf("the number of elements, %d, is negative", elements)
	}
	c := &cover{
		sets: sets, holders: make([][]int, elements), prices: make([]float64, elements),
		shortfalls: make([]float64, len(sets)), paid: make([]float64, len(sets)), beta: 1,
	}
	for s, set := range sets {
		if !isAmount(set.Weight) {
			return nil, fmt.Errorf("set %d: weight %g is negative or out of range", s, set.Weight)
		}
		if len(set.Elements) == 0 {
			return nil, fmt.Errorf("set %d has no elements; give it one of its own", s)
		}
		for _, e := range set.Elements {
			if e < 0 || e >= elements {
				return nil, fmt.Errorf("set %d: element %d is outside 0 to %d", s, e, elements-1)
			}
			if h := c.holders[e]; len(h) > 0 && h[len(h)-1] == s {
				return nil, fmt.Errorf("set %d lists element %d twice", s, e)
			}
			c.holders[e] = append(c.holders[e], s)
		}
		c.shortfalls[s] = set.Weight
	}
	return c, nil
}

func isAmount(x float64) bool { return x >= 0 && x <= math.MaxFloat32 }

func (c *cover) raiseAll(s int, shortfalls []float64) (raises []Raise) {
	for _, e := range c.sets[s].Elements {
		raises = append(raises, Raise{e, shortfalls[s]})
	}
	return raises
}

// apply checks that the raises are a local cover for set s, and adds them to the prices.
func (c *cover) apply(s int, raises []Raise) error {
	shortfall, cost := c.shortfalls[s], 0.0
	for _, r := range raises {
		if r.Element < 0 || r.Element >= len(c.prices) || !isAmount(r.Amount) {
			return fmt.Errorf("raises element %d by %g, which is out of range", r.Element, r.Amount)
		}
		c.prices[r.Element], cost = c.prices[r.Element]+r.Amount, cost+r.Amount
		for _, other := range c.holders[r.Element] {
			c.paid[other] += r.Amount
		}
	}
	for _, e := range c.sets[s].Elements {
		for _, other := range c.holders[e] {
			if due := min(shortfall, c.shortfalls[other]); due-c.paid[other] > noise*c.sets[other].Weight {
				return fmt.Errorf("pays set %d only %g of %g", other, c.paid[other], due)
			}
		}
	}
	for _, r := range raises {
		for _, other := range c.holders[r.Element] {
			c.shortfalls[other], c.paid[other] = c.shortfalls[other]-c.paid[other], 0
			if c.shortfalls[other] <= noise*c.sets[other].Weight {
				c.shortfalls[other] = 0
			}
		}
	}
	c.beta = max(c.beta, cost/shortfall)
	return nil
}

// summarize recomputes the bound from the prices, rounding upward, so that it
// holds whatever rounding has left unpaid.
func (c *cover) summarize(chosen []bool) proof.Summary {
	var value, bound exact.Sum
	for _, price := range c.prices {
		bound.Add(price)
	}
	weights := make([]float64, len(c.sets))
	for s, set := range c.sets {
		weights[s] = set.Weight
		if chosen[s] {
			value.Add(set.Weight)
		}
		unpaid := set.Weight
		for _, e := range set.Elements {
			unpaid = exact.AddUp(unpaid, -c.prices[e])
		}
		bound.Add(max(0, unpaid))
	}
	unit := exact.UnitOf(slices.Values(weights))
	return proof.Summarize(unit.Nearest(value.Nearest()), unit.Floor(bound.Up()))
}
