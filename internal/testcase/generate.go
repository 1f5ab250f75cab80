package testcase

import (
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/rect"
)

// Unit draws 1.
func Unit() *rapid.Generator[float64] { return rapid.Just(1.0) }

// Whole draws the whole numbers from lo to hi.
func Whole(lo, hi int) *rapid.Generator[float64] {
	return rapid.Custom(func(t *rapid.T) float64 { return float64(lo + evenly(t, hi-lo+1)) })
}

// Decimal draws the multiples of 0.1 from 0 to hi.
func Decimal(hi int) *rapid.Generator[float64] {
	return rapid.Map(Whole(0, 10*hi), func(x float64) float64 { return x / 10 })
}

// evenly draws from 0 to n−1. Left to itself rapid favours small numbers, and
// instances made of those are too easy.
func evenly(t *rapid.T, n int) int {
	seed := rapid.Uint64().Draw(t, "seed")
	return int((seed ^ seed>>7 ^ rapid.Uint64().Draw(t, "salt")*0x9e3779b97f4a7c15>>32) % uint64(n))
}

// A Shape describes random interval instances.
type Shape struct {
	// Columns, Rows and Intervals are the most of each. Zero means 6, 4 and 9,
	// which brute force solves at once for numbers up to 3.
	Columns, Rows, Intervals int
	// Weight and Capacity draw the numbers. Nil means 1.
	Weight, Capacity *rapid.Generator[float64]
}

// Draw returns an instance of this shape.
func (s Shape) Draw(t *rapid.T) *ji.Instance {
	upTo := func(most, fallback int) int {
		if most == 0 {
			most = fallback
		}
		return most - min(evenly(t, most), evenly(t, most))
	}
	if s.Weight == nil {
		s.Weight = Unit()
	}
	if s.Capacity == nil {
		s.Capacity = Unit()
	}
	capacity := func(n int) ji.Capacity {
		if evenly(t, 3) == 0 {
			return ji.Uniform(s.Capacity.Draw(t, "capacity"))
		}
		return ji.Each(rapid.SliceOfN(s.Capacity, n, n).Draw(t, "capacities"))
	}
	in := &ji.Instance{Columns: upTo(s.Columns, 6), Rows: upTo(s.Rows, 4)}
	in.ColumnCapacity, in.RowCapacity = capacity(in.Columns), capacity(in.Rows)
	n := upTo(s.Intervals, 9)
	if evenly(t, 50) == 0 {
		n = 0
	}
	for range n {
		left := evenly(t, in.Columns)
		in.Intervals = append(in.Intervals, ji.Interval{
			Left: left, Right: min(in.Columns-1, left+evenly(t, in.Columns/2+1)), Row: evenly(t, in.Rows),
			Weight: s.Weight.Draw(t, "weight"), Capacity: s.Capacity.Draw(t, "capacity"),
		})
	}
	return in
}

// Packing draws a small packing instance with any weights and capacities, zero included.
func Packing(t *rapid.T) *ji.Instance {
	return Shape{Weight: rapid.OneOf(Whole(0, 9), Decimal(9)), Capacity: rapid.OneOf(Whole(1, 3), Whole(0, 2))}.Draw(t)
}

// Stabbing draws a small stabbing instance with any demands and costs, zero included.
func Stabbing(t *rapid.T) *ji.Instance {
	return Shape{Weight: Whole(0, 3), Capacity: rapid.OneOf(Whole(0, 9), Decimal(9))}.Draw(t)
}

// Rects draws up to most rectangles on a small lattice, so that many touch,
// with heights from 2 to 2×ratio. If groups is set some share a group,
// whether they overlap or not.
func Rects(t *rapid.T, most, ratio int, groups bool) *rect.Instance {
	in := &rect.Instance{}
	weight := rapid.OneOf(Whole(0, 9), Decimal(9))
	for range most - min(evenly(t, most+1), evenly(t, most+1)) {
		x, y := float64(evenly(t, 10)-3), float64(evenly(t, 10+4*ratio)-3)
		r := rect.Rect{
			Box:    rect.Box{X0: x, Y0: y, X1: x + float64(evenly(t, 6)), Y1: y + float64(2+evenly(t, 2*ratio-1))},
			Weight: weight.Draw(t, "weight"),
		}
		if groups {
			r.Group = evenly(t, most/2+1)
		}
		in.Rects = append(in.Rects, r)
	}
	return in
}

// Large returns n intervals, five a row and up to 40 long, on n/2 columns, with
// whole weights and capacities from 1 to the given limits. It is for benchmarks
// and for tests that need no brute force.
func Large(seed uint64, n, maxWeight, maxCapacity int) *ji.Instance {
	random := rand.New(rand.NewPCG(seed, 0))
	upTo := func(most int) float64 { return float64(1 + random.IntN(most)) }
	capacity := func(count int) ji.Capacity {
		if maxCapacity == 1 {
			return ji.Capacity{}
		}
		list := make([]float64, count)
		for i := range list {
			list[i] = upTo(maxCapacity)
		}
		return ji.Each(list)
	}
	in := &ji.Instance{Columns: n/2 + 1, Rows: n/5 + 1, Intervals: make([]ji.Interval, n)}
	in.ColumnCapacity, in.RowCapacity = capacity(in.Columns), capacity(in.Rows)
	for i := range in.Intervals {
		left := random.IntN(in.Columns)
		in.Intervals[i] = ji.Interval{
			Left: left, Right: min(in.Columns-1, left+random.IntN(40)), Row: random.IntN(in.Rows),
			Weight: upTo(maxWeight), Capacity: upTo(maxCapacity),
		}
	}
	return in
}

// Stretch returns in with every column and row repeated factor times, which
// keeps its optima. Its capacities must be the same everywhere.
func Stretch(in *ji.Instance, factor int) *ji.Instance {
	out := &ji.Instance{
		Columns: in.Columns * factor, Rows: in.Rows * factor,
		ColumnCapacity: ji.Uniform(in.ColumnCapacity.At(0)), RowCapacity: ji.Uniform(in.RowCapacity.At(0)),
	}
	for _, iv := range in.Intervals {
		iv.Left, iv.Right, iv.Row = iv.Left*factor, (iv.Right+1)*factor-1, iv.Row*factor
		out.Intervals = append(out.Intervals, iv)
	}
	return out
}

// Fractional draws a fractional stabbing of in and returns it with its cost. It
// buys any amounts of the rows, and then just enough of the columns, mostly.
func Fractional(t *rapid.T, in *ji.Instance) (prices ji.Prices, cost float64) {
	rows, columns := make([]float64, in.Rows), make([]float64, in.Columns)
	for r := range rows {
		rows[r] = float64(evenly(t, 14)) / 12 * largestDemand(in)
		cost += rows[r] * in.RowCapacity.At(r)
	}
	for c := range columns {
		prices = ji.Prices{Columns: ji.SparseOf(columns), Rows: ji.SparseOf(rows)}
		for i, unpaid := range in.Shortfalls(prices.Columns, prices.Rows) {
			if in.Intervals[i].Right == c && evenly(t, 8) > 0 {
				columns[c] = max(columns[c], unpaid)
			}
		}
		cost += columns[c] * in.ColumnCapacity.At(c)
	}
	prices.Columns = ji.SparseOf(columns)
	for i, unpaid := range in.Shortfalls(prices.Columns, prices.Rows) {
		cost += unpaid * in.Intervals[i].Capacity
	}
	return prices, cost
}
