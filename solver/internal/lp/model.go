package lp

import (
	"github.com/snug/snug/solver/internal/grid"
	"github.com/snug/snug/solver/internal/mip"
)

// A Program is packing as an integer program. Its first variables are the intervals.
type Program struct {
	*mip.Model
	columns      int
	flow, joints bool
}

// NewProgram states the grid. With joints, the search may also branch on how
// many intervals run on from one column to the next.
func NewProgram(g *grid.Grid, joints bool) *Program {
	p := &Program{Model: &mip.Model{}, columns: len(g.Columns), joints: joints}
	total := 0.0
	for _, iv := range g.Intervals {
		total += float64(iv.End - iv.Left)
	}
	p.flow = total > 6*float64(len(g.Intervals)+len(g.Columns))
	// The line is a chain of links: the columns, and the joints between them.
	links := g.Columns
	if joints {
		links = make([]float64, 0, 2*len(g.Columns))
		for _, capacity := range g.Columns {
			links = append(links, capacity, capacity+1) // a joint never binds, so it is never priced
		}
	}
	for _, capacity := range links {
		if p.flow {
			p.AddRow(0, 0, false)
		} else {
			p.AddRow(0, capacity, true)
		}
	}
	for _, capacity := range g.Rows {
		p.AddRow(0, capacity, true)
	}
	var entries []mip.Entry
	run := func(from, to int32, sign float64) {
		entries = append(entries[:0], mip.Entry{Row: from, Value: sign})
		if p.flow && int(to) < len(links) {
			entries = append(entries, mip.Entry{Row: to, Value: -sign})
		}
		for link := from + 1; link < to && !p.flow; link++ {
			entries = append(entries, mip.Entry{Row: link, Value: sign})
		}
	}
	for _, iv := range g.Intervals {
		if joints {
			run(2*iv.Left, 2*iv.End-1, 1)
		} else {
			run(iv.Left, iv.End, 1)
		}
		p.AddColumn(iv.Weight, iv.Capacity, !joints, append(entries, mip.Entry{Row: int32(len(links)) + iv.Row, Value: 1})...)
	}
	if p.flow {
		basis := make([]int32, len(links))
		for link, capacity := range links {
			run(int32(link), int32(link+1), -1)
			p.AddColumn(0, capacity, true, entries...)
			basis[link] = int32(len(g.Intervals) + link)
		}
		p.StartWith(basis)
	}
	return p
}

// ColumnPrices reads the columns' prices from the program's.
func (p *Program) ColumnPrices(prices []float64) []float64 {
	columns, stride := make([]float64, p.columns), 1
	if p.joints {
		stride = 2
	}
	for c := range columns {
		columns[c] = prices[stride*c]
		if next := stride*c + 1; p.flow && next < stride*p.columns {
			columns[c] -= prices[next]
		}
	}
	return columns
}
