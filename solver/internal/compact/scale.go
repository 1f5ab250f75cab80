package compact

import (
	"iter"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/exact"
)

// A Scale turns decimal numbers into whole ones, whose sums and differences are
// exact. Numbers with no common unit pass through it unchanged.
type Scale struct{ exact.Unit }

// ScaleOf returns the Scale for these numbers.
func ScaleOf(numbers iter.Seq[float64]) Scale { return Scale{exact.UnitOf(numbers)} }

// ScaleAll scales the lists in place by their common Scale, and returns it.
func ScaleAll(lists ...[]float64) Scale {
	s := ScaleOf(slices.Values(slices.Concat(lists...)))
	for _, list := range lists {
		for k, x := range list {
			list[k] = s.Count(x)
		}
	}
	return s
}

// Count scales x.
func (s Scale) Count(x float64) float64 {
	if !s.Exists() {
		return x
	}
	return s.Unit.Count(x)
}

// Restore undoes Count in place, and returns its argument.
func (s Scale) Restore(counts []float64) []float64 {
	if s.Exists() {
		for k, count := range counts {
			counts[k] = s.Times(count)
		}
	}
	return counts
}

// IntervalCapacities returns the capacity of each interval.
func IntervalCapacities(in *ji.Instance) []float64 {
	list := make([]float64, len(in.Intervals))
	for i, iv := range in.Intervals {
		list[i] = iv.Capacity
	}
	return list
}
