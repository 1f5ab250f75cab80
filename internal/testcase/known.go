package testcase

import "github.com/snug/snug/domain/ji"

func unit(left, right, row int) ji.Interval {
	return ji.Interval{Left: left, Right: right, Row: row, Weight: 1, Capacity: 1}
}

// Family returns I_m of section 3.4 of the thesis (doi:10.26481/dis.20030924sk):
// m! columns, which row r divides into r equal intervals. Its best stabbing
// costs m, and the ratio of that to its LP value tends to e/(e−1).
func Family(m int) *ji.Instance {
	in := &ji.Instance{Columns: 1, Rows: m}
	for r := 2; r <= m; r++ {
		in.Columns *= r
	}
	for r := 1; r <= m; r++ {
		length := in.Columns / r
		for j := range r {
			in.Intervals = append(in.Intervals, unit(j*length, (j+1)*length-1, r-1))
		}
	}
	return in
}

// FamilyLP returns the LP value of Family(m) and a fractional stabbing of that cost.
func FamilyLP(m int) (float64, ji.Prices) {
	p, tail := m, 0.0 // tail is 1/(p+1) + … + 1/m
	for p > 0 && tail+1/float64(p) <= 1 {
		tail += 1 / float64(p)
		p--
	}
	columns, rows := make([]float64, Family(m).Columns), make([]float64, m)
	for c := range columns {
		columns[c] = float64(p) / float64(len(columns))
	}
	for r := p + 1; r <= m; r++ {
		rows[r-1] = 1 - float64(p)/float64(r)
	}
	return float64(m) - float64(p)*tail, ji.Prices{Columns: ji.SparseOf(columns), Rows: ji.SparseOf(rows)}
}

// TightPacking returns an instance like example 1 of section 2.2.2, on which
// ALG1 and ALG2 pack one interval though two fit.
func TightPacking() *ji.Instance {
	return &ji.Instance{Columns: 3, Rows: 2, Intervals: []ji.Interval{unit(0, 0, 0), unit(0, 1, 1), unit(2, 2, 0)}}
}

// TightStabbing returns an instance like example 2 of section 2.2.2, on which
// ALG1 and ALG2 pay 2k though k+1 is enough. Each of its k blocks lures them
// into buying a column and a row, where the block's row and one row shared by
// all blocks would do.
func TightStabbing(k int) *ji.Instance {
	in := &ji.Instance{Columns: 3 * k, Rows: k + 1}
	for j := range k {
		in.Intervals = append(in.Intervals, unit(3*j, 3*j, j), unit(3*j, 3*j+1, k), unit(3*j+2, 3*j+2, j))
	}
	return in
}
