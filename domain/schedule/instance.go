package schedule

import (
	"slices"

	"github.com/snug/snug/domain/ji"
)

// instance states a choice among placements as intervals, in the same order,
// followed by one unopposed interval for each roomy job.
//
// Placements clash only if they share a multiple of step. With a step of 1 that
// is the truth, and with a longer one it is a relaxation.
func (s *shop) instance(starts []placement, roomy []int, step int64, weight func(job int, profit float64) float64) *ji.Instance {
	covered := func(p placement) Span { return Span{ceilDiv(p.start, step), ceilDiv(p.start+p.length, step)} }
	// Intervals that overlap do so where one of them starts, so only those
	// times need columns.
	times := make([][]int64, len(s.classes))
	for _, p := range starts {
		times[p.class] = append(times[p.class], covered(p).Start)
	}
	var capacities []float64
	offsets := make([]int, len(s.classes))
	for class := range times {
		slices.Sort(times[class])
		times[class], offsets[class] = slices.Compact(times[class]), len(capacities)
		capacities = append(capacities, slices.Repeat([]float64{float64(len(s.classes[class]))}, len(times[class]))...)
	}
	in := &ji.Instance{Rows: len(s.ofJob), Intervals: make([]ji.Interval, 0, len(starts)+len(roomy))}
	ownColumn := map[int]int{}
	addUnopposed := func(job int, profit float64) {
		column, known := ownColumn[job]
		if !known {
			column, ownColumn[job] = len(capacities), len(capacities)
			capacities = append(capacities, float64(len(s.classes[0])))
		}
		in.Intervals = append(in.Intervals, ji.Interval{Left: column, Right: column, Row: job, Weight: weight(job, profit), Capacity: 1})
	}
	for _, p := range starts {
		span := covered(p)
		if span.Start == span.End {
			addUnopposed(p.job, p.profit)
			continue
		}
		left, _ := slices.BinarySearch(times[p.class], span.Start)
		past, _ := slices.BinarySearch(times[p.class], span.End)
		in.Intervals = append(in.Intervals, ji.Interval{
			Left: offsets[p.class] + left, Right: offsets[p.class] + past - 1, Row: p.job, Weight: weight(p.job, p.profit), Capacity: 1,
		})
	}
	for _, job := range roomy {
		_, most := s.profits(job)
		addUnopposed(job, most)
	}
	in.Columns, in.ColumnCapacity = len(capacities), ji.Each(capacities)
	if len(capacities) > 0 && slices.Min(capacities) == slices.Max(capacities) {
		in.ColumnCapacity = ji.Uniform(capacities[0])
	}
	return in
}
