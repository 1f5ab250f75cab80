package stab

import (
	"math"
	"slices"
	"sort"

	"github.com/snug/snug/domain/ji"
)

// estimates returns an upper bound on the cost of each candidate, and the ratio
// to the fractional cost that the least of them is proved to keep.
func (s *search) estimates() (estimates []float64, guarantee float64) {
	if k := s.mostOnRow(); k > 0 && unitCosts(s.in) {
		return s.countingEstimates(k), 1 / (1 - math.Pow(1-1/k, k))
	}
	return s.scalingEstimates(), math.E / (math.E - 1)
}

// scalingEstimates follows theorem 3.4.1: the fractional columns and intervals,
// scaled up, make good what any row that is not bought had paid.
func (s *search) scalingEstimates() []float64 {
	estimates := make([]float64, len(s.unpaid))
	for j, unpaid := range s.unpaid {
		estimates[j] = math.Inf(1)
		if unpaid > 0 {
			estimates[j] = s.rowsCost[j] + s.rest/unpaid
		}
	}
	return estimates
}

// countingEstimates follows theorem 4.2.1. The columns needed are as many as the
// most disjoint intervals on the rows that are not bought. Each of those uses up
// what its row leaves unpaid of the fractional columns' total, so there are most
// if they come, k at a time, from the rows in their order.
func (s *search) countingEstimates(k float64) []float64 {
	used := make([]float64, len(s.unpaid)) // by k intervals on each of the first rows
	for j := range s.ranked {
		used[j+1] = used[j] + k*s.unpaid[j]
	}
	estimates := make([]float64, len(used))
	for j := range estimates {
		reach := used[j] + s.rest
		last := sort.Search(len(used), func(r int) bool { return used[r] > reach }) - 1
		estimates[j] = s.rowsCost[j] + k*float64(last-j) + (reach-used[last])/s.unpaid[last]
	}
	return estimates
}

func (s *search) mostOnRow() (most float64) {
	counts := make([]float64, len(s.rows))
	for i, iv := range s.in.Intervals {
		counts[s.rowOf[i]] += iv.Weight
		most = max(most, counts[s.rowOf[i]])
	}
	return most
}

func unitCosts(in *ji.Instance) bool {
	unit := func(c ji.Capacity) bool {
		if c.List() == nil {
			return c.At(0) == 1
		}
		return !slices.ContainsFunc(c.List(), func(cost float64) bool { return cost != 1 })
	}
	return unit(in.ColumnCapacity) && unit(in.RowCapacity) &&
		!slices.ContainsFunc(in.Intervals, func(iv ji.Interval) bool { return iv.Capacity != 1 })
}
