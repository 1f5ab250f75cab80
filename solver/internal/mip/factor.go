package mip

import "math"

const (
	// dropBelow is the size under which a computed entry is taken for a cancelled one.
	dropBelow = 1e-13
	// leastPivot is the smallest entry that may be divided by.
	leastPivot = 1e-8
)

// An eta is one elimination step: a row, and a range of entries in a shared list.
type eta struct {
	row, from, to int32
	inverse       float64 // of the diagonal, for a column of U
}

// A factor holds a basis as L·U, kept current by Forrest–Tomlin updates. Each
// basic column is known by its pivot row, so solves work in place. Unit columns
// are left out of U.
type factor struct {
	lower, updates, upper []eta
	entries               []Entry
	spike                 []float64 // the entering column, short of the solve with U
	work                  []float64 // all zero between calls
	freshEntries          int
}

func (f *factor) copyFrom(g *factor) {
	f.lower = append(f.lower[:0], g.lower...)
	f.updates = append(f.updates[:0], g.updates...)
	f.upper = append(f.upper[:0], g.upper...)
	f.entries = append(f.entries[:0], g.entries...)
	f.freshEntries = g.freshEntries
}

// stale reports whether factoring anew would pay.
func (f *factor) stale() bool {
	return len(f.updates) >= 100 || len(f.updates) >= 20 && len(f.entries) > 2*f.freshEntries+len(f.work)
}

// solve replaces x by B⁻¹x. An entering column is remembered for replace.
func (f *factor) solve(x []float64, entering bool) {
	for _, l := range f.lower {
		if v := x[l.row]; v != 0 {
			for _, e := range f.entries[l.from:l.to] {
				x[e.Row] -= e.Value * v
			}
		}
	}
	for _, r := range f.updates {
		sum := x[r.row]
		for _, e := range f.entries[r.from:r.to] {
			sum += e.Value * x[e.Row]
		}
		x[r.row] = sum
	}
	if entering {
		copy(f.spike, x)
	}
	for k := len(f.upper) - 1; k >= 0; k-- {
		u := &f.upper[k]
		v := x[u.row]
		if math.Abs(v) < dropBelow {
			x[u.row] = 0
			continue
		}
		v *= u.inverse
		x[u.row] = v
		for _, e := range f.entries[u.from:u.to] {
			x[e.Row] -= e.Value * v
		}
	}
}

// solveTransposed replaces y by B⁻ᵀy.
func (f *factor) solveTransposed(y []float64) {
	for _, u := range f.upper {
		sum := y[u.row]
		for _, e := range f.entries[u.from:u.to] {
			sum -= e.Value * y[e.Row]
		}
		y[u.row] = sum * u.inverse
	}
	for k := len(f.updates) - 1; k >= 0; k-- {
		r := f.updates[k]
		if v := y[r.row]; v != 0 {
			for _, e := range f.entries[r.from:r.to] {
				y[e.Row] += e.Value * v
			}
		}
	}
	for k := len(f.lower) - 1; k >= 0; k-- {
		l := f.lower[k]
		sum := y[l.row]
		for _, e := range f.entries[l.from:l.to] {
			sum -= e.Value * y[e.Row]
		}
		y[l.row] = sum
	}
}

// replace puts the entering column in place of the one at row. The pivot is the
// entering column's solved entry there; replace reports whether the new
// diagonal agrees with it, failing which the basis must be factored anew.
func (f *factor) replace(row int32, pivot float64) bool {
	first, oldDiagonal := 0, 1.0
	for k, u := range f.upper {
		if u.row == row {
			first, oldDiagonal = k, 1/u.inverse
			f.upper = append(f.upper[:k], f.upper[k+1:]...)
			break
		}
	}
	// Eliminate the row from the later columns, noting the multipliers.
	update := eta{row: row, from: int32(len(f.entries))}
	diagonal := f.spike[row]
	f.work[row] = 1
	for k := first; k < len(f.upper); k++ {
		u := &f.upper[k]
		column := f.entries[u.from:u.to]
		sum, at := 0.0, -1
		for i, e := range column {
			sum -= e.Value * f.work[e.Row]
			if e.Row == row {
				at = i
			}
		}
		if at >= 0 {
			column[at] = column[len(column)-1]
			u.to--
		}
		if math.Abs(sum) > dropBelow {
			sum *= u.inverse
			f.work[u.row] = sum
			f.entries = append(f.entries, Entry{u.row, sum})
			diagonal += sum * f.spike[u.row]
		}
	}
	update.to = int32(len(f.entries))
	f.work[row] = 0
	for _, e := range f.entries[update.from:] {
		f.work[e.Row] = 0
	}
	f.updates = append(f.updates, update)

	f.spike[row] = 0
	for i, v := range f.spike {
		if math.Abs(v) > dropBelow {
			f.entries = append(f.entries, Entry{int32(i), v})
		}
	}
	f.upper = append(f.upper, eta{row, update.to, int32(len(f.entries)), 1 / diagonal})
	return math.Abs(diagonal-pivot*oldDiagonal) <= 1e-7*math.Abs(diagonal)
}
