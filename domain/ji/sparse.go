package ji

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/snug/snug/internal/exact"
)

// A Sparse gives amounts to some columns or rows, in rising order of index.
// The rest have none. It lets an answer stay small on a huge grid.
type Sparse []Entry

// An Entry is the amount at one column or row.
type Entry struct {
	Index  int
	Amount float64
}

// SparseOf returns the entries of dense that are not zero.
func SparseOf(dense []float64) Sparse {
	var s Sparse
	for i, amount := range dense {
		if amount != 0 {
			s = append(s, Entry{i, amount})
		}
	}
	return s
}

// At returns the amount at index i.
func (s Sparse) At(i int) float64 {
	if k := s.rank(i); k < len(s) && s[k].Index == i {
		return s[k].Amount
	}
	return 0
}

// rank counts the entries below index i.
func (s Sparse) rank(i int) int {
	k, _ := slices.BinarySearchFunc(s, i, func(e Entry, i int) int { return cmp.Compare(e.Index, i) })
	return k
}

func (s Sparse) validate(what string, count int, check func(float64) error) error {
	previous := -1
	for _, e := range s {
		if e.Index <= previous || e.Index >= count {
			return fmt.Errorf("%s %d is out of order or outside 1 to %d", what, e.Index+1, count)
		}
		if err := check(e.Amount); err != nil {
			return fmt.Errorf("%s %d: %w", what, e.Index+1, err)
		}
		previous = e.Index
	}
	return nil
}

func checkPrice(x float64) error {
	if x >= 0 && x <= math.MaxFloat32 {
		return nil
	}
	return fmt.Errorf("price %g is negative or out of range", x)
}

// addCost adds each amount times its capacity to total.
func (s Sparse) addCost(total *exact.Sum, capacity Capacity) {
	for _, e := range s {
		total.AddProduct(e.Amount, capacity.At(e.Index))
	}
}

// Shortfalls returns, for each interval, how much of its weight the amounts on
// its columns and its row leave unpaid. It never understates one.
func (in *Instance) Shortfalls(columns, rows Sparse) []float64 {
	below := make([]exact.Sum, len(columns)+1)
	for k, e := range columns {
		below[k+1] = below[k]
		below[k+1].Add(e.Amount)
	}
	shortfalls := make([]float64, len(in.Intervals))
	for i, iv := range in.Intervals {
		unpaid := below[columns.rank(iv.Left)].Minus(below[columns.rank(iv.Right+1)])
		unpaid.Add(iv.Weight)
		unpaid.Add(-rows.At(iv.Row))
		shortfalls[i] = max(0, unpaid.Up())
	}
	return shortfalls
}
