package mip

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// A Simplex solves a model's linear relaxation on the columns admitted so far,
// which is much quicker when most columns never leave zero.
type Simplex struct {
	*tableau
	full     *Model
	random   *rand.Rand
	kept     []int32 // for each column of the tableau, its index in full
	admitted []bool
	polished bool
}

// NewSimplex starts with no columns.
func NewSimplex(model *Model, random *rand.Rand) *Simplex {
	return &Simplex{full: model, random: random, admitted: make([]bool, len(model.columns))}
}

// Admit adds columns. The first call must include those of the model's starting basis.
func (s *Simplex) Admit(columns []int32) {
	before := len(s.kept)
	at := make([]int32, len(s.admitted))
	for _, j := range columns {
		if !s.admitted[j] {
			s.admitted[j], at[j] = true, int32(len(s.kept))
			s.kept = append(s.kept, j)
		}
	}
	model := &Model{rows: s.full.rows}
	for _, j := range s.kept {
		model.addColumn(s.full.profit[j], s.full.columns[j], s.full.column(int(j)))
	}
	if s.tableau == nil {
		for _, j := range s.full.basis {
			model.basis = append(model.basis, at[j])
		}
	} else {
		for _, j := range s.basis {
			if int(j) >= before {
				j += int32(len(s.kept) - before)
			}
			model.basis = append(model.basis, j)
		}
	}
	largest := 0.0
	for _, profit := range model.profit {
		largest = max(largest, math.Abs(profit))
	}
	s.tableau, s.polished = newTableau(model, min(0.01, 1e-5*largest), s.random), false
}

// Run makes some pivots. It reports whether there are no more to make, and the ticks used.
func (s *Simplex) Run() (done bool, ticks float64) {
	done = s.optimize(math.Inf(-1), 50) != unfinished
	if done && !s.polished {
		// A few more pivots take the perturbation out of the prices.
		copy(s.profit, s.model.profit)
		s.refresh()
		s.optimize(math.Inf(-1), 100+s.m/4)
		if row, _ := s.chooseRow(); row >= 0 {
			s.perturb(1e-6, s.random)
			s.refresh()
			done = false
		}
		s.polished = true
	}
	ticks, s.ticks = s.ticks, 0
	return done, ticks
}

// Unpaid lists at most limit columns that are not admitted yet and would pay, best first.
func (s *Simplex) Unpaid(limit int) []int32 {
	s.computePrices()
	var unpaid []int32
	gains := make([]float64, len(s.admitted))
	for j, admitted := range s.admitted {
		if !admitted {
			if gains[j], _ = s.full.reducedProfit(j, s.full.profit[j], s.prices); gains[j] > 10*s.dualTolerance {
				unpaid = append(unpaid, int32(j))
			}
		}
	}
	slices.SortStableFunc(unpaid, func(a, b int32) int { return cmp.Compare(gains[b], gains[a]) })
	return unpaid[:min(limit, len(unpaid))]
}

// Point returns the current values of the variables and prices of the rows.
func (s *Simplex) Point() (x, prices []float64) {
	s.computePrices()
	x = make([]float64, len(s.admitted))
	for k, j := range s.kept {
		x[j] = s.x[k]
	}
	return x, slices.Clone(s.prices)
}
