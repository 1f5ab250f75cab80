package ji

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/snug/snug/internal/exact"
)

// A load is what a possibly fractional packing puts on one capacity.
type load struct {
	kind             string
	index            int
	amount, capacity float64
}

func (l load) String() string {
	return fmt.Sprintf("%s %d holds %g, over its capacity of %g", l.kind, l.index+1, l.amount, l.capacity)
}

// loads yields, rounded up, every load of x that could exceed its capacity.
func (in *Instance) loads(x func(i int) float64) iter.Seq[load] {
	return func(yield func(load) bool) {
		var steps, onRows []Entry
		for i, iv := range in.Intervals {
			amount := x(i)
			if amount == 0 {
				continue
			}
			if !yield(load{"interval", i, amount, iv.Capacity}) {
				return
			}
			steps = append(steps, Entry{iv.Left, amount}, Entry{iv.Right + 1, -amount})
			onRows = append(onRows, Entry{iv.Row, amount})
		}
		_ = in.rowLoads(onRows, yield) && in.columnLoads(steps, yield)
	}
}

func byIndex(a, b Entry) int { return cmp.Compare(a.Index, b.Index) }

func (in *Instance) rowLoads(amounts []Entry, yield func(load) bool) bool {
	slices.SortFunc(amounts, byIndex)
	var sum exact.Sum
	for k, e := range amounts {
		sum.Add(e.Amount)
		if k+1 < len(amounts) && amounts[k+1].Index == e.Index {
			continue
		}
		if !yield(load{"row", e.Index, sum.Up(), in.RowCapacity.At(e.Index)}) {
			return false
		}
		sum = exact.Sum{}
	}
	return true
}

func (in *Instance) columnLoads(steps []Entry, yield func(load) bool) bool {
	slices.SortFunc(steps, byIndex)
	var sum exact.Sum
	open := 0
	for k, e := range steps {
		sum.Add(e.Amount)
		if e.Amount > 0 {
			open++
		} else {
			open--
		}
		if k+1 < len(steps) && steps[k+1].Index == e.Index {
			continue
		}
		if open == 0 {
			sum = exact.Sum{} // nothing covers this stretch, whatever rounding left behind
			continue
		}
		tightest := e.Index
		if list := in.ColumnCapacity.each; list != nil {
			for c := e.Index; c < steps[k+1].Index; c++ {
				if list[c] < list[tightest] {
					tightest = c
				}
			}
		}
		if !yield(load{"column", tightest, sum.Up(), in.ColumnCapacity.At(tightest)}) {
			return false
		}
	}
	return true
}
