package grid

import (
	"cmp"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/exact"
)

// Counts turns a whole packing of the grid into one of the source. Merged rows
// take turns, which keeps each within its share of every capacity.
func (r *Reduction) Counts(x []float64) []int {
	counts, turn := make([]int, len(r.source.Intervals)), make([]int, len(r.Rows))
	for i, amount := range x {
		twins, next := r.intervals[i], &turn[r.Intervals[i].Row]
		if each := int(amount) / len(twins); each > 0 {
			for _, source := range twins {
				counts[source] = each
			}
		}
		for range int(amount) % len(twins) {
			counts[twins[*next]]++
			*next = (*next + 1) % len(twins)
		}
	}
	return counts
}

// Fractions turns a fractional packing of the grid into one of the source.
func (r *Reduction) Fractions(x []float64) []float64 {
	fractions := make([]float64, len(r.source.Intervals))
	for i, amount := range x {
		for _, source := range r.intervals[i] {
			fractions[source] = exact.DivDown(amount, float64(len(r.intervals[i])))
		}
	}
	return fractions
}

// Gather turns a packing of the source into one of the grid.
func Gather[Amount int | float64](r *Reduction, amounts []Amount) []float64 {
	x := make([]float64, len(r.Intervals))
	for i, twins := range r.intervals {
		for _, source := range twins {
			x[i] += float64(amounts[source])
		}
	}
	return x
}

// GatherColumns moves each amount on a column of the source to a column of the
// grid that has all its intervals and no more capacity.
func (r *Reduction) GatherColumns(amounts ji.Sparse) []float64 {
	// Such a column is among those that the intervals over the source's column share.
	from, to := make([]int32, len(amounts)), make([]int32, len(amounts))
	place := func(column int) int {
		k, _ := slices.BinarySearchFunc(amounts, column, func(e ji.Entry, c int) int { return cmp.Compare(e.Index, c) })
		return k
	}
	// Going by left ends, the latest interval over a column starts last; going by right ends likewise.
	byEnd := make([]int32, len(r.Intervals))
	for i := range byEnd {
		byEnd[i] = int32(i)
	}
	byLeft := slices.Clone(byEnd)
	slices.Reverse(byLeft)
	slices.SortFunc(byEnd, func(a, b int32) int { return cmp.Compare(r.Intervals[a].End, r.Intervals[b].End) })
	paint := func(order []int32, set func(k int, iv Interval)) {
		unpainted := newForest(len(amounts) + 1)
		for _, i := range order {
			source := r.source.Intervals[r.intervals[i][0]]
			for k, end := unpainted.find(int32(place(source.Left))), int32(place(source.Right+1)); k < end; k = unpainted.find(k) {
				set(int(k), r.Intervals[i])
				unpainted[k] = k + 1
			}
		}
	}
	paint(byLeft, func(k int, iv Interval) { from[k] = iv.Left })
	paint(byEnd, func(k int, iv Interval) { to[k] = iv.End })
	columns := make([]float64, len(r.Columns))
	for k, e := range amounts {
		if shared := r.Columns[from[k]:max(from[k], to[k])]; len(shared) > 0 {
			columns[int(from[k])+slices.Index(shared, slices.Min(shared))] += e.Amount
		}
	}
	return columns
}

// Restore turns the grid's prices into the source's, converting each amount.
func (r *Reduction) Restore(p Prices, convert func(float64) float64) ji.Prices {
	columns, rows := slices.Clone(r.free.Columns), slices.Clone(r.free.Rows)
	for c, price := range p.Columns {
		if price > 0 {
			columns = append(columns, ji.Entry{Index: r.columns[c], Amount: convert(price)})
		}
	}
	for row, price := range p.Rows {
		for _, source := range r.rows[row] {
			if price > 0 {
				rows = append(rows, ji.Entry{Index: source, Amount: convert(price)})
			}
		}
	}
	return ji.Prices{Columns: greatestAtEach(columns), Rows: greatestAtEach(rows)}
}

func greatestAtEach(s ji.Sparse) ji.Sparse {
	slices.SortFunc(s, func(a, b ji.Entry) int { return cmp.Or(cmp.Compare(a.Index, b.Index), cmp.Compare(b.Amount, a.Amount)) })
	return slices.CompactFunc(s, func(a, b ji.Entry) bool { return a.Index == b.Index })
}
