// Package grid holds interval instances in the form that the search works on:
// only the columns, rows and intervals that matter, in plain slices.
package grid

import (
	"cmp"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/exact"
)

// A Grid is an instance whose weights and capacities are all positive and whose
// intervals are in order of their left ends.
type Grid struct {
	Columns, Rows []float64 // capacities
	Intervals     []Interval

	rowStarts, rowMembers []int32
}

// An Interval covers the columns from Left up to, not including, End.
type Interval struct {
	Left, End, Row   int32
	Weight, Capacity float64
}

// Prices hold an amount for every column and row. When stabbing, whole prices are an answer.
type Prices struct {
	Columns, Rows []float64
}

// New makes a Grid of intervals that are already in order.
func New(columns, rows []float64, intervals []Interval) *Grid {
	g := &Grid{Columns: columns, Rows: rows, Intervals: intervals}
	g.rowStarts, g.rowMembers = bucket(len(intervals), len(rows), func(i int) int32 { return intervals[i].Row })
	return g
}

// bucket sorts 0 to n−1 by key, stably: members[starts[k]:starts[k+1]] have key k.
func bucket(n, keys int, key func(int) int32) (starts, members []int32) {
	starts, members = make([]int32, keys+2), make([]int32, n)
	for i := range n {
		starts[key(i)+2]++
	}
	for k := range keys {
		starts[k+2] += starts[k+1]
	}
	for i := range n {
		k := key(i) + 1
		members[starts[k]] = int32(i)
		starts[k]++
	}
	return starts, members
}

// OnRow lists a row's intervals from left to right.
func (g *Grid) OnRow(row int32) []int32 { return g.rowMembers[g.rowStarts[row]:g.rowStarts[row+1]] }

// FirstFrom returns the first interval that starts at or after a column.
func (g *Grid) FirstFrom(column int32) int {
	i, _ := slices.BinarySearchFunc(g.Intervals, column, func(iv Interval, c int32) int { return cmp.Compare(iv.Left, c) })
	return i
}

// Longest returns the most columns that an interval covers.
func (g *Grid) Longest() (length int32) {
	for _, iv := range g.Intervals {
		length = max(length, iv.End-iv.Left)
	}
	return length
}

// Usual is Longest without the odd intervals that are far longer than nearly all.
func (g *Grid) Usual() int32 {
	const nearlyAll, far = 0.99, 8
	lengths := make([]int32, len(g.Intervals))
	for i, iv := range g.Intervals {
		lengths[i] = iv.End - iv.Left
	}
	slices.Sort(lengths)
	most := far * int(lengths[int(nearlyAll*float64(len(lengths)))])
	for int(lengths[len(lengths)-1]) > most {
		lengths = lengths[:len(lengths)-1]
	}
	return lengths[len(lengths)-1]
}

// NoPrices returns prices that are all zero.
func (g *Grid) NoPrices() Prices {
	return Prices{make([]float64, len(g.Columns)), make([]float64, len(g.Rows))}
}

// Weigh returns the weight of a packing.
func (g *Grid) Weigh(x []float64) float64 {
	var total exact.Sum
	for i, amount := range x {
		if amount != 0 {
			total.AddProduct(amount, g.Intervals[i].Weight)
		}
	}
	return total.Down()
}

// Surplus returns each interval's weight less the prices of its columns, never too low.
func (g *Grid) Surplus(columns []float64) []float64 {
	below := make([]exact.Sum, len(columns)+1)
	for c, price := range columns {
		below[c+1] = below[c]
		below[c+1].Add(price)
	}
	surplus := make([]float64, len(g.Intervals))
	for i, iv := range g.Intervals {
		left := below[iv.Left].Minus(below[iv.End])
		left.Add(iv.Weight)
		surplus[i] = left.Up()
	}
	return surplus
}

// Complete returns the column prices with the row prices that suit them best,
// and their cost, rounded up: a bound on packing, or the cost of a stabbing.
func (g *Grid) Complete(columns []float64) (Prices, float64) {
	var (
		cost   exact.Sum
		unpaid []int32
	)
	for c, price := range columns {
		if price != 0 {
			cost.AddProduct(price, g.Columns[c])
		}
	}
	surplus, rows := g.Surplus(columns), make([]float64, len(g.Rows))
	for r, capacity := range g.Rows {
		unpaid = unpaid[:0]
		dearest := int32(-1)
		for _, i := range g.OnRow(int32(r)) {
			if surplus[i] > 0 {
				unpaid = append(unpaid, i)
				if dearest < 0 || surplus[i] > surplus[dearest] {
					dearest = i
				}
			}
		}
		if dearest >= 0 && g.Intervals[dearest].Capacity >= capacity {
			unpaid = append(unpaid[:0], dearest)
		}
		// Raise the row while the intervals above its price cost as much as it does.
		slices.SortFunc(unpaid, func(a, b int32) int { return cmp.Or(cmp.Compare(surplus[b], surplus[a]), cmp.Compare(a, b)) })
		above := 0.0
		for k, i := range unpaid {
			if above += g.Intervals[i].Capacity; above >= capacity {
				rows[r], unpaid = surplus[i], unpaid[:k]
				break
			}
		}
		cost.AddProduct(rows[r], capacity)
		for _, i := range unpaid {
			cost.AddProduct(exact.AddUp(surplus[i], -rows[r]), g.Intervals[i].Capacity)
		}
	}
	return Prices{columns, rows}, cost.Up()
}

// Reduced returns each interval's weight less the prices of its columns and row.
func (g *Grid) Reduced(p Prices) []float64 {
	reduced := g.Surplus(p.Columns)
	for i, iv := range g.Intervals {
		reduced[i] = exact.AddUp(reduced[i], -p.Rows[iv.Row])
	}
	return reduced
}

// Instance returns the grid as an instance with the same indices.
func (g *Grid) Instance() *ji.Instance {
	in := &ji.Instance{
		Columns: len(g.Columns), ColumnCapacity: ji.Each(g.Columns), Rows: len(g.Rows), RowCapacity: ji.Each(g.Rows),
		Intervals: make([]ji.Interval, len(g.Intervals)),
	}
	for i, iv := range g.Intervals {
		in.Intervals[i] = ji.Interval{Left: int(iv.Left), Right: int(iv.End - 1), Row: int(iv.Row), Weight: iv.Weight, Capacity: iv.Capacity}
	}
	return in
}
