package service

import (
	"context"
	"math"

	"github.com/snug/snug/internal/exact"
)

// priceBound returns what any plan costs if each treatment of need i is worth
// prices[i]: every item pays the least of its penalty and its windows' worth,
// less what a slot's runs could earn beyond their cost. Unlike a stabbing's
// bound, it knows that a date has one run and that a penalty is paid in full.
func (c *calendar) priceBound(prices []float64) float64 {
	// Multiples of a grain add up without rounding.
	var total float64
	for _, price := range prices {
		total += price
	}
	_, exponent := math.Frexp(total + 1)
	grain := math.Ldexp(1, exponent-50)

	var bound exact.Sum
	steps := make([]float64, len(c.slots)+1)
	for _, item := range c.items {
		var worth exact.Sum
		for i, n := range c.needs[item.from:item.past] {
			price := math.Floor(prices[item.from+i]/grain) * grain
			steps[n.from] += price
			steps[n.past] -= price
			worth.Add(min(n.buyout, exact.MulDown(price, float64(n.times))))
		}
		bound.Add(min(item.penalty, worth.Down()))
	}
	earned := 0.0
	for s, slot := range c.slots {
		earned += steps[s]
		bound.AddProduct(float64(slot.room), min(0, exact.AddDown(slot.cost, -earned)))
	}
	return c.unit.Ceil(bound.Down())
}

// A fraction is a variable of the linear program, from 0 to most.
type fraction struct {
	value, ahead     float64 // ahead is extrapolated along the last step
	cost, most, rate float64
}

func newFraction(cost, most, rate float64) fraction {
	if cost == never {
		return fraction{}
	}
	return fraction{cost: cost, most: most, rate: rate}
}

func (f *fraction) step(earned float64) {
	next := min(max(f.value+f.rate*(earned-f.cost), 0), f.most)
	f.value, f.ahead = next, 2*next-f.value
}

// price looks for the best priceBound with the diagonally scaled primal-dual
// method of Pock and Chambolle. It returns the bound and the fractional runs
// in each slot. scale is a typical price.
func (c *calendar) price(ctx context.Context, scale float64) (bound float64, runs []float64) {
	const work, checkEvery = 30_000_000, 50
	covers := make([]int, len(c.slots)+1)
	var slots, drops, buyouts []fraction
	for _, item := range c.items {
		times := 1.0
		for _, n := range c.needs[item.from:item.past] {
			covers[n.from]++
			covers[n.past]--
			times += float64(n.times)
			buyouts = append(buyouts, newFraction(n.buyout, 1, 1/(scale*float64(n.times))))
		}
		drops = append(drops, newFraction(item.penalty, 1, 1/(scale*times)))
	}
	for s, slot := range c.slots {
		covers[s+1] += covers[s]
		slots = append(slots, newFraction(slot.cost, float64(slot.room), 1/(scale*float64(max(covers[s], 1)))))
	}
	prices, steps, sums := make([]float64, len(c.needs)), make([]float64, len(slots)+1), make([]float64, len(slots)+1)
	size := len(c.needs) + len(slots)
	for round := range min(max(work/size, 4*checkEvery), 20*size) {
		earned := 0.0
		for s := range slots {
			earned += steps[s]
			slots[s].step(earned)
			sums[s+1] = sums[s] + slots[s].ahead
		}
		clear(steps)
		for row, item := range c.items {
			worth := 0.0
			for i := item.from; i < item.past; i++ {
				worth += prices[i] * float64(c.needs[i].times)
			}
			drops[row].step(worth)
			for i := item.from; i < item.past; i++ {
				n, times := c.needs[i], float64(c.needs[i].times)
				buyouts[i].step(prices[i] * times)
				short := times*(1-drops[row].ahead-buyouts[i].ahead) - (sums[n.past] - sums[n.from])
				prices[i] = max(0, prices[i]+short*scale/(float64(n.past-n.from)+2*times))
				steps[n.from] += prices[i]
				steps[n.past] -= prices[i]
			}
		}
		if round%checkEvery == checkEvery-1 {
			if bound = max(bound, c.priceBound(prices)); ctx.Err() != nil {
				break
			}
		}
	}
	for _, f := range slots {
		runs = append(runs, f.value)
	}
	return bound, runs
}

// rounded puts a run wherever the running total of fractions, plus a shift,
// passes a whole number. No window that the fractions serve in full loses a run.
func rounded(fractions []float64, shift float64) []int {
	runs := make([]int, len(fractions))
	for s, f := range fractions {
		runs[s] = int(shift + f)
		shift += f - float64(runs[s])
	}
	return runs
}
