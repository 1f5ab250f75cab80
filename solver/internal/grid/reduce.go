package grid

import (
	"cmp"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/solver/internal/compact"
)

// A Reduction is a Grid with the same optimum and the same relaxation as the
// instance it came from, for packing and for stabbing alike.
type Reduction struct {
	*Grid
	source  *ji.Instance
	columns compact.Axis // the source's index of each column
	// Rows with the same intervals are merged, and so are their intervals. These
	// list what each stands for, the rows in the same order for every interval.
	rows, intervals [][]int
	// free holds columns and rows of no capacity, priced high enough to pay for
	// the intervals on them, which are left out.
	free ji.Prices
}

// Reduce keeps what matters of an instance.
func Reduce(in *ji.Instance) *Reduction {
	r := &Reduction{source: in}
	live := r.dropFree()
	intervals := r.compressColumns(live)
	r.mergeRows(intervals, live)
	return r
}

// dropFree returns the intervals that have weight and touch no empty capacity.
func (r *Reduction) dropFree() (live []int) {
	in := r.source
	var empty []int
	for c, capacity := range in.ColumnCapacity.List() {
		if capacity == 0 {
			empty = append(empty, c)
		}
	}
	allEmpty := in.ColumnCapacity.List() == nil && in.ColumnCapacity.At(0) == 0
	for i, iv := range in.Intervals {
		next, _ := slices.BinarySearch(empty, iv.Right+1)
		switch {
		case iv.Weight == 0:
		case allEmpty:
			r.free.Columns = append(r.free.Columns, ji.Entry{Index: iv.Right, Amount: iv.Weight})
		case next > 0 && empty[next-1] >= iv.Left:
			r.free.Columns = append(r.free.Columns, ji.Entry{Index: empty[next-1], Amount: iv.Weight})
		case iv.Capacity == 0:
		case in.RowCapacity.At(iv.Row) == 0:
			r.free.Rows = append(r.free.Rows, ji.Entry{Index: iv.Row, Amount: iv.Weight})
		default:
			live = append(live, i)
		}
	}
	return live
}

// compressColumns returns the live intervals on the columns that matter to them.
func (r *Reduction) compressColumns(live []int) []Interval {
	in := *r.source
	in.Intervals = make([]ji.Interval, len(live))
	for k, i := range live {
		in.Intervals[k] = r.source.Intervals[i]
	}
	columns, spans := compact.Columns(&in)
	r.columns = columns
	intervals := make([]Interval, len(live))
	for k, iv := range in.Intervals {
		intervals[k] = Interval{Left: spans[k].First, End: spans[k].End, Weight: iv.Weight, Capacity: iv.Capacity}
	}
	return intervals
}

func compareShapes(a, b Interval) int {
	if a.Left != b.Left {
		return cmp.Compare(a.Left, b.Left)
	}
	return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Capacity, b.Capacity))
}

// mergeRows builds the grid with one row for each set of identical rows, which
// spares the search their symmetry.
func (r *Reduction) mergeRows(intervals []Interval, live []int) {
	in := r.source
	rowOf := func(k int32) int { return in.Intervals[live[k]].Row }
	order := make([]int32, len(live))
	for k := range order {
		order[k] = int32(k)
	}
	slices.SortFunc(order, func(a, b int32) int {
		if c := cmp.Compare(rowOf(a), rowOf(b)); c != 0 {
			return c
		}
		return cmp.Or(compareShapes(intervals[a], intervals[b]), cmp.Compare(a, b))
	})
	var rows [][]int32
	for from, k := 0, 1; k <= len(order); k++ {
		if k == len(order) || rowOf(order[k]) != rowOf(order[from]) {
			rows, from = append(rows, order[from:k]), k
		}
	}
	compareRows := func(a, b []int32) int {
		if c := slices.CompareFunc(a, b, func(i, j int32) int { return compareShapes(intervals[i], intervals[j]) }); c != 0 {
			return c
		}
		return cmp.Compare(in.RowCapacity.At(rowOf(a[0])), in.RowCapacity.At(rowOf(b[0])))
	}
	slices.SortFunc(rows, func(a, b []int32) int { return cmp.Or(compareRows(a, b), cmp.Compare(a[0], b[0])) })

	var (
		capacities []float64
		merged     []Interval
		sources    [][]int
	)
	pool := make([]int, 0, len(live)+len(rows))
	list := func(twins [][]int32, source func(row []int32) int) []int {
		for _, row := range twins {
			pool = append(pool, source(row))
		}
		return pool[len(pool)-len(twins):]
	}
	for len(rows) > 0 {
		first, count := rows[0], 1
		capacity := in.RowCapacity.At(rowOf(first[0]))
		for count < len(rows) && compareRows(first, rows[count]) == 0 && multipliable(capacity, first, intervals) {
			count++
		}
		for place, k := range first {
			iv := intervals[k]
			iv.Row, iv.Capacity = int32(len(capacities)), iv.Capacity*float64(count)
			merged = append(merged, iv)
			sources = append(sources, list(rows[:count], func(row []int32) int { return live[row[place]] }))
		}
		capacities = append(capacities, capacity*float64(count))
		r.rows = append(r.rows, list(rows[:count], func(row []int32) int { return rowOf(row[0]) }))
		rows = rows[count:]
	}

	_, byLeft := bucket(len(merged), len(r.columns), func(i int) int32 { return merged[i].Left })
	sorted := make([]Interval, len(merged))
	r.intervals = make([][]int, len(merged))
	for k, i := range byLeft {
		sorted[k], r.intervals[k] = merged[i], sources[i]
	}
	r.Grid = New(r.columns.Capacities(in.ColumnCapacity), capacities, sorted)
}

// multipliable reports whether a row's capacities are small whole numbers, so
// that adding up copies of the row is exact.
func multipliable(capacity float64, row []int32, intervals []Interval) bool {
	small := func(x float64) bool { return x < 1<<24 && x == float64(int32(x)) }
	return small(capacity) && !slices.ContainsFunc(row, func(k int32) bool { return !small(intervals[k].Capacity) })
}
