package lp

import "math"

const (
	// idleSize is the part of its guessed size that a variable at zero counts for.
	idleSize = 0.3
	// overpaid is how far above its weight an unused interval is priced before it is left out.
	overpaid = 1.01
)

// restart anchors the method at its latest point and chooses new step sizes.
//
// For any sizes s of the primal and t of the dual variables, the steps s/Aᵀt and
// t/As keep the scaled matrix's norm at most 1 (the Schur test), as the method needs.
func (d *descent) restart() {
	d.rebalance()
	for j := range d.dual {
		v := &d.dual[j]
		v.y, v.anchor = v.at, v.at
	}
	d.sumPrices()
	d.choosePrimal()
	columns := len(d.grid.Columns)

	// The size of an idle variable is guessed from the intervals around it.
	count := d.spread(func(*primalVariable) float64 { return 1 })
	perColumn := d.spread(func(v *primalVariable) float64 { return v.weight / float64(v.end-v.left) })
	dualSize, share := make([]float64, len(d.dual)), make([]float64, len(d.dual))
	for j, v := range d.dual {
		dualSize[j], share[j] = max(0, perColumn[j]), v.capacity/max(1, count[j])
	}
	clear(dualSize[columns:])
	for _, v := range d.primal {
		dualSize[v.row-1] += v.weight
	}
	for j, v := range d.dual {
		dualSize[j] = v.at + idleSize*dualSize[j]/max(1, count[j])
	}
	sizeBelow := make([]float64, columns+1)
	for c := range columns {
		sizeBelow[c+1] = sizeBelow[c] + dualSize[c]
	}
	for i := range d.primal {
		v := &d.primal[i]
		v.step = v.x + idleSize*min(v.capacity, share[v.row-1], share[(v.left+v.end-1)/2])
	}
	primalSize := d.spread(func(v *primalVariable) float64 { return v.step })
	for i := range d.primal {
		v := &d.primal[i]
		v.step *= 0.99 / d.balance / (sizeBelow[v.end] - sizeBelow[v.left] + dualSize[v.row-1])
	}
	for j := range d.dual {
		v := &d.dual[j]
		v.step = max(math.SmallestNonzeroFloat32, d.balance*dualSize[j]/max(primalSize[j], 1e-3*v.capacity))
	}
	d.restarts++
}

// rebalance shifts step size toward the side that moved farther since the last restart.
func (d *descent) rebalance() {
	var primal, dual float64
	for _, v := range d.primal {
		primal += (v.at - v.anchor) * (v.at - v.anchor) / v.step
	}
	for _, v := range d.dual {
		if v.step > 0 {
			dual += (v.at - v.anchor) * (v.at - v.anchor) / v.step
		}
	}
	if primal > 0 && dual > 0 {
		d.balance = min(1e4, max(1e-4, d.balance*math.Pow(dual/primal, 0.25)))
	}
}

// choosePrimal leaves out, until the next restart, unused intervals that the prices clearly overpay.
func (d *descent) choosePrimal() {
	d.primal = d.primal[:0]
	for i, iv := range d.grid.Intervals {
		row := iv.Row + int32(len(d.grid.Columns)) + 1
		paid := d.below[iv.End] - d.below[iv.Left] + d.below[row]
		if x := d.x[i]; x > 0 || d.restarts < 4 || paid < overpaid*iv.Weight {
			d.primal = append(d.primal, primalVariable{
				left: iv.Left, end: iv.End, row: row, index: int32(i),
				x: x, anchor: x, at: x, weight: iv.Weight, capacity: iv.Capacity,
			})
		}
	}
}

// spread sums an amount over the intervals on each column and each row.
func (d *descent) spread(amount func(*primalVariable) float64) []float64 {
	columns, sums := len(d.grid.Columns), make([]float64, len(d.dual)+1)
	for i := range d.primal {
		v := &d.primal[i]
		a := amount(v)
		sums[v.left] += a
		sums[v.end] -= a
		sums[v.row] += a
	}
	for c := 1; c < columns; c++ {
		sums[c] += sums[c-1]
	}
	return append(sums[:columns], sums[columns+1:]...)
}
