package lp

import (
	"math"
	"math/rand/v2"

	"github.com/snug/snug/solver/internal/effort"
	"github.com/snug/snug/solver/internal/grid"
	"github.com/snug/snug/solver/internal/mip"
)

// A sifter runs the simplex method on the intervals that rough prices favour, and
// adds those that the new prices leave unpaid until there are none.
type sifter struct {
	grid    *grid.Grid
	program *Program
	simplex *mip.Simplex
	batch   int
	done    bool
}

func newSifter(g *grid.Grid, rough *Point, random *rand.Rand) *sifter {
	s := &sifter{grid: g, program: NewProgram(g, false), batch: 2 * (len(g.Columns) + len(g.Rows))}
	order := grid.Descending(g.Reduced(rough.Prices), math.Inf(-1))
	first := order[:min(len(order), 2*s.batch)]
	for i, x := range rough.X {
		if x > 0 {
			first = append(first, int32(i))
		}
	}
	for j := len(g.Intervals); j < s.program.Columns(); j++ {
		first = append(first, int32(j))
	}
	s.simplex = mip.NewSimplex(s.program.Model, random)
	s.simplex.Admit(first)
	return s
}

func (s *sifter) run(meter *effort.Meter, p *Point) {
	for !s.done && !meter.Over() {
		solved, ticks := s.simplex.Run()
		meter.Spend(ticks)
		if solved {
			unpaid := s.simplex.Unpaid(s.batch)
			if s.done = len(unpaid) == 0; !s.done {
				s.simplex.Admit(unpaid)
			}
		}
	}
	x, prices := s.simplex.Point()
	p.OfferColumns(s.grid, s.program.ColumnPrices(prices))
	p.OfferPacking(s.grid, x[:len(s.grid.Intervals)])
}
