// Package compact renumbers the rows and columns that matter to an interval
// instance, so that an algorithm's arrays do not grow with the grid.
package compact

import (
	"slices"

	"github.com/snug/snug/domain/ji"
)

// ByRight returns the intervals' indices in order of right end, then of index.
func ByRight(in *ji.Instance) []int32 {
	type key struct{ right, index int }
	keys := make([]key, len(in.Intervals))
	for i, iv := range in.Intervals {
		keys[i] = key{iv.Right, i}
	}
	slices.SortFunc(keys, func(a, b key) int {
		if a.right != b.right {
			return a.right - b.right
		}
		return a.index - b.index
	})
	order := make([]int32, len(keys))
	for k := range keys {
		order[k] = int32(keys[k].index)
	}
	return order
}

// An Axis lists some rows or columns of a grid in rising order.
type Axis []int

// Sparse turns one amount per entry of a into amounts on the grid.
func (a Axis) Sparse(amounts []float64) ji.Sparse {
	s := ji.SparseOf(amounts)
	for k := range s {
		s[k].Index = a[s[k].Index]
	}
	return s
}

// Dense returns the amount that s gives to each entry of a.
func (a Axis) Dense(s ji.Sparse) []float64 {
	amounts := make([]float64, len(a))
	for _, e := range s {
		if k, found := slices.BinarySearch(a, e.Index); found {
			amounts[k] = e.Amount
		}
	}
	return amounts
}

// Capacities returns the capacity of each entry of a.
func (a Axis) Capacities(c ji.Capacity) []float64 {
	list := make([]float64, len(a))
	for k, index := range a {
		list[k] = c.At(index)
	}
	return list
}

func (a Axis) rank(index int) int32 {
	k, _ := slices.BinarySearch(a, index)
	return int32(k)
}

// Rows returns the rows that hold an interval, and each interval's place among them.
func Rows(in *ji.Instance) (rows Axis, rowOf []int32) {
	rowOf = make([]int32, len(in.Intervals))
	if in.Rows > 4*len(in.Intervals) {
		for _, iv := range in.Intervals {
			rows = append(rows, iv.Row)
		}
		slices.Sort(rows)
		rows = slices.Compact(rows)
		for i, iv := range in.Intervals {
			rowOf[i] = rows.rank(iv.Row)
		}
		return rows, rowOf
	}
	place := make([]int32, in.Rows)
	for _, iv := range in.Intervals {
		place[iv.Row] = 1
	}
	for row, used := range place {
		if used != 0 {
			place[row], rows = int32(len(rows)), append(rows, row)
		}
	}
	for i, iv := range in.Intervals {
		rowOf[i] = place[iv.Row]
	}
	return rows, rowOf
}

// A Span is the part of an Axis from First up to, but not including, End.
type Span struct{ First, End int32 }

// Columns returns fewer than 2n columns that stand for all, and each interval's
// span of them, which is never empty. A column is left out only if one that is
// kept meets all its intervals and has no greater capacity, so no packing gains
// and no stabbing loses by it.
func Columns(in *ji.Instance) (Axis, []Span) {
	n := len(in.Intervals)
	starts, ends := make([]int, n), make([]int, n)
	for i, iv := range in.Intervals {
		starts[i], ends[i] = iv.Left, iv.Right+1
	}
	slices.Sort(starts)
	slices.Sort(ends)

	var kept []column
	for started, ended := 0, 0; ended < n; {
		at := nextEvent(starts[started:], ends[ended:])
		for started < n && starts[started] == at {
			started++
		}
		for ended < n && ends[ended] == at {
			ended++
		}
		if started > ended {
			index := leastIn(in.ColumnCapacity, at, nextEvent(starts[started:], ends[ended:]))
			kept = column{index, started, ended, in.ColumnCapacity.At(index)}.addTo(kept)
		}
	}

	columns, spans := make(Axis, len(kept)), make([]Span, n)
	for k, c := range kept {
		columns[k] = c.index
	}
	for i, iv := range in.Intervals {
		spans[i] = Span{columns.rank(iv.Left), columns.rank(iv.Right + 1)}
	}
	return columns, spans
}

func nextEvent(starts, ends []int) int {
	if len(starts) == 0 {
		return ends[0]
	}
	return min(starts[0], ends[0])
}

// leastIn returns the last column of least capacity from first up to end.
func leastIn(capacity ji.Capacity, first, end int) int {
	least := end - 1
	if list := capacity.List(); list != nil {
		for c := least - 1; c >= first; c-- {
			if list[c] < list[least] {
				least = c
			}
		}
	}
	return least
}

// A column knows how many intervals have started at or before it and ended
// before it. Of two columns, the right one meets all the intervals of the left
// if none ended between them, and the reverse holds if none started.
type column struct {
	index, started, ended int
	capacity              float64
}

func (c column) addTo(kept []column) []column {
	for len(kept) > 0 {
		last := kept[len(kept)-1]
		if last.started == c.started && last.capacity <= c.capacity {
			return kept
		}
		if last.ended != c.ended || last.capacity < c.capacity {
			break
		}
		kept = kept[:len(kept)-1]
	}
	return append(kept, c)
}
