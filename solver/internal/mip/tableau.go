package mip

import (
	"math"
	"math/rand/v2"

	"github.com/snug/snug/internal/exact"
)

// A tableau is the state of the simplex method on a model. Variable n+i is minus
// the sum of row i, so that the equations read A·x + I·s = 0.
type tableau struct {
	model *Model
	n, m  int
	vertex
	profit        []float64 // slightly perturbed, against stalling
	lower, upper  []float64
	dualTolerance float64
	ticks         float64

	rowStarts  []int32 // the model by rows; here Entry.Row is a column
	rowEntries []Entry
	eliminator *eliminator

	prices, rho, column, tau, flipped []float64 // scratch, per row
	alpha                             []float64 // scratch, per variable; zero between pivots
	touched                           []int32
	breaks                            []breakpoint
}

// A vertex is what changes with each pivot.
type vertex struct {
	factor
	basis     []int32 // the basic variable of each row
	basic     []bool
	x         []float64
	reduced   []float64 // profits after prices: ≤ 0 at a lower bound, ≥ 0 at an upper one
	edge      []float64 // per basic variable, the squared norm of its row of B⁻¹
	objective float64
}

func (v *vertex) copyFrom(w *vertex) {
	v.factor.copyFrom(&w.factor)
	v.basis = append(v.basis[:0], w.basis...)
	v.basic = append(v.basic[:0], w.basic...)
	v.x = append(v.x[:0], w.x...)
	v.reduced = append(v.reduced[:0], w.reduced...)
	v.edge = append(v.edge[:0], w.edge...)
	v.objective = w.objective
}

// newTableau starts at the model's basis. The perturbation of the profits
// moves the objective by less than noise.
func newTableau(model *Model, noise float64, random *rand.Rand) *tableau {
	n, m := len(model.columns), len(model.rows)
	perRow, perVariable := func() []float64 { return make([]float64, m) }, func() []float64 { return make([]float64, n+m) }
	t := &tableau{
		model: model, n: n, m: m, eliminator: newEliminator(m),
		profit: perVariable(), lower: perVariable(), upper: perVariable(), alpha: perVariable(),
		prices: perRow(), rho: perRow(), column: perRow(), tau: perRow(), flipped: perRow(),
		vertex: vertex{
			factor: factor{spike: perRow(), work: perRow()},
			basis:  make([]int32, m), basic: make([]bool, n+m), x: perVariable(), reduced: perVariable(), edge: perVariable(),
		},
	}
	t.dualTolerance = 1e-10
	for _, profit := range model.profit {
		t.dualTolerance = max(t.dualTolerance, math.Abs(profit)*1e-14)
	}
	t.perturb(noise, random)
	t.resetBounds()
	t.transpose()
	t.load(model.basis)
	return t
}

func (t *tableau) perturb(noise float64, random *rand.Rand) {
	for j, s := range t.model.columns {
		t.profit[j] = t.model.profit[j] + noise*(1+random.Float64())/(2*float64(t.m+1)*max(1, s.upper))
	}
}

func (t *tableau) resetBounds() {
	for j, s := range t.model.columns {
		t.lower[j], t.upper[j] = s.lower, s.upper
	}
	for i, s := range t.model.rows {
		t.lower[t.n+i], t.upper[t.n+i] = -s.upper, -s.lower
	}
}

func (t *tableau) transpose() {
	t.rowStarts = make([]int32, t.m+2)
	for _, e := range t.model.entries {
		t.rowStarts[e.Row+2]++
	}
	for i := range t.m {
		t.rowStarts[i+2] += t.rowStarts[i+1]
	}
	t.rowEntries = make([]Entry, len(t.model.entries))
	for j := range t.n {
		for _, e := range t.model.column(j) {
			t.rowEntries[t.rowStarts[e.Row+1]] = Entry{int32(j), e.Value}
			t.rowStarts[e.Row+1]++
		}
	}
}

// load moves to the given basis. The last rows' sums complete one that is short.
func (t *tableau) load(basis []int32) {
	for i := range t.basis {
		t.basis[i] = int32(t.n + i)
	}
	copy(t.basis, basis)
	for j := range t.edge {
		t.edge[j] = 1
	}
	t.refresh()
}

// refresh factors the basis and recomputes from it all that pivots only update.
func (t *tableau) refresh() {
	columns := t.touched[:0]
	clear(t.basic)
	for _, j := range t.basis {
		if int(j) < t.n {
			columns = append(columns, j)
		} else {
			t.basic[j] = true
		}
	}
	for i := range t.basis {
		t.basis[i] = -1
		if t.basic[t.n+i] {
			t.basis[i] = int32(t.n + i)
		}
	}
	t.eliminator.run(&t.factor, t.model, columns, t.basis)
	t.touched = columns
	for i, j := range t.basis {
		if j < 0 {
			j = int32(t.n + i)
			t.basis[i] = j
		}
		t.basic[j] = true
	}
	t.ticks += 40*float64(len(t.entries)) + 10*float64(t.m)

	t.computePrices()
	for j := range t.n {
		reduced := t.profit[j]
		for _, e := range t.model.column(j) {
			reduced -= e.Value * t.prices[e.Row]
		}
		t.reduced[j] = reduced
	}
	for i, price := range t.prices {
		t.reduced[t.n+i] = -price
	}
	for _, j := range t.basis {
		t.reduced[j] = 0
	}
	t.settle()
}

func (t *tableau) computePrices() {
	for i, j := range t.basis {
		t.prices[i] = t.profit[j]
	}
	t.solveTransposed(t.prices)
}

// settle puts each nonbasic variable on the bound that its reduced profit calls
// for, and solves for the basic ones. It follows any change of bounds.
func (t *tableau) settle() {
	clear(t.column)
	t.objective = 0
	for j, reduced := range t.reduced {
		if t.basic[j] {
			continue
		}
		if reduced > t.dualTolerance || reduced >= -t.dualTolerance && t.x[j] >= t.upper[j] {
			t.x[j] = t.upper[j]
		} else {
			t.x[j] = t.lower[j]
		}
		if t.x[j] != 0 {
			t.addColumn(t.column, j, -t.x[j])
			t.objective += t.profit[j] * t.x[j]
		}
	}
	t.solve(t.column, false)
	for i, j := range t.basis {
		t.x[j] = t.column[i]
		t.objective += t.profit[j] * t.x[j]
	}
	t.ticks += 2*float64(len(t.model.entries)) + 4*float64(t.m)
}

func (t *tableau) addColumn(to []float64, j int, times float64) {
	if j >= t.n {
		to[j-t.n] += times
		return
	}
	for _, e := range t.model.column(j) {
		to[e.Row] += e.Value * times
	}
}

// bound returns a profit that no x within the current bounds exceeds, and
// leaves the prices that prove it in t.prices.
func (t *tableau) bound() float64 {
	t.computePrices()
	return t.boundBy(t.prices, 1)
}

// boundBy is the Lagrangian bound for any prices, with the profits multiplied
// by one or zero. With zero, a negative result proves that no x exists.
func (t *tableau) boundBy(prices []float64, profitFactor float64) float64 {
	var total exact.Sum
	for j := range t.n {
		if t.upper[j] == 0 {
			continue
		}
		switch _, high := t.model.reducedProfit(j, profitFactor*t.model.profit[j], prices); {
		case high > 0:
			total.AddProduct(high, t.upper[j])
		case t.lower[j] != 0:
			total.AddProduct(high, t.lower[j])
		}
	}
	for i, price := range prices {
		side := t.upper[t.n+i]
		if price > 0 {
			side = t.lower[t.n+i]
		}
		if side != 0 {
			total.AddProduct(price, -side)
		}
	}
	t.ticks += 2*float64(len(t.model.entries)) + 10*float64(t.m)
	if bound := total.Up(); !math.IsNaN(bound) {
		return bound
	}
	return math.Inf(1)
}

// gain brackets the reduced profit of variable j at the prices of the last bound.
func (t *tableau) gain(j int) (low, high float64) {
	if j >= t.n {
		return -t.prices[j-t.n], -t.prices[j-t.n]
	}
	return t.model.reducedProfit(j, t.model.profit[j], t.prices)
}
