package mip

import (
	"math"
	"slices"
)

const primalTolerance = 1e-7

// An outcome says how a run of the simplex method ended.
type outcome int

const (
	solved     outcome = iota
	cutOff             // the objective fell below the cutoff; not yet proved
	infeasible         // proved
	unfinished         // out of pivots
	stuck              // rounding errors allow no pivot
)

// optimize runs the dual simplex method, with steepest-edge pricing and bound
// flipping, for at most the given number of pivots.
func (t *tableau) optimize(cutoff float64, pivots int) outcome {
	for ; pivots > 0; pivots-- {
		if t.objective < cutoff {
			return cutOff
		}
		row, excess := t.chooseRow()
		if row < 0 {
			return solved
		}
		t.computeRow(row)
		entering, flips := t.chooseColumn(excess)
		fresh := len(t.updates) == 0
		sound := entering >= 0 && t.pivot(row, entering, excess, flips)
		for _, j := range t.touched {
			t.alpha[j] = 0
		}
		switch {
		case entering < 0 && t.provesInfeasible(excess):
			return infeasible
		case !sound && fresh:
			t.refresh()
			return stuck
		case !sound || t.stale():
			t.refresh()
		}
	}
	return unfinished
}

// chooseRow returns the row to repair and by how much its variable is above its
// upper bound, or (negative) below its lower one. The row is −1 if none needs it.
func (t *tableau) chooseRow() (row int, excess float64) {
	row = -1
	best := 0.0
	for i, j := range t.basis {
		x := t.x[j]
		over := x - t.upper[j]
		if over <= primalTolerance {
			if over = x - t.lower[j]; over >= -primalTolerance {
				continue
			}
		}
		if over*over > best*t.edge[j] && math.Abs(over) > 1e-13*math.Abs(x) {
			row, excess, best = i, over, over*over/t.edge[j]
		}
	}
	return row, excess
}

// computeRow sets rho to a row of B⁻¹, and alpha and touched to that row of the tableau.
func (t *tableau) computeRow(row int) {
	clear(t.rho)
	t.rho[row] = 1
	t.solveTransposed(t.rho)
	alpha, touched, visited := t.alpha, t.touched[:0], 0
	for i, r := range t.rho {
		if math.Abs(r) < dropBelow {
			t.rho[i] = 0
			continue
		}
		alpha[t.n+i] = r
		touched = append(touched, int32(t.n+i))
		visited += int(t.rowStarts[i+1] - t.rowStarts[i])
	}
	dense := visited > t.n/2
	for _, logical := range touched {
		i := int(logical) - t.n
		r, entries := t.rho[i], t.rowEntries[t.rowStarts[i]:t.rowStarts[i+1]]
		if dense {
			for _, e := range entries {
				alpha[e.Row] += r * e.Value
			}
			continue
		}
		for _, e := range entries {
			if alpha[e.Row] == 0 {
				touched = append(touched, e.Row)
			}
			// The tiny term keeps a cancelled entry from being listed twice.
			alpha[e.Row] = alpha[e.Row] + r*e.Value + 1e-100
		}
	}
	if dense {
		count := len(touched)
		touched = slices.Grow(touched, t.n+1)[:count+t.n+1]
		for j, a := range alpha[:t.n] {
			touched[count] = int32(j)
			if a != 0 {
				count++
			}
		}
		touched = touched[:count]
	}
	t.touched = touched
	t.ticks += 1.5*float64(visited) + 5*float64(len(touched)) + 9*float64(t.m) + 4*float64(len(t.entries)) + 300
}

func (t *tableau) provesInfeasible(excess float64) bool {
	for i, r := range t.rho {
		t.tau[i] = -math.Copysign(1, excess) * r
	}
	return t.boundBy(t.tau, 0) < 0
}

// pivot exchanges the row's variable for the entering one. It reports whether
// the arithmetic was sound.
func (t *tableau) pivot(row, entering int, excess float64, flips []breakpoint) bool {
	clear(t.column)
	t.addColumn(t.column, entering, 1)
	t.solve(t.column, true)
	pivot := t.column[row]
	if math.Abs(pivot-t.alpha[entering]) > 1e-6*math.Abs(pivot) {
		return false
	}
	leaving := t.basis[row]
	target := t.lower[leaving]
	if excess > 0 {
		target = t.upper[leaving]
	}
	t.flip(flips)

	step := (t.x[leaving] - target) / pivot
	t.objective += step * t.reduced[entering]
	dualStep := t.reduced[entering] / pivot
	for _, j := range t.touched {
		if !t.basic[j] {
			t.reduced[j] -= dualStep * t.alpha[j]
		}
	}
	t.reduced[entering], t.reduced[leaving] = 0, -dualStep

	edge := 0.0
	for i, r := range t.rho {
		t.tau[i] = r
		edge += r * r
	}
	t.solve(t.tau, false)
	for i, a := range t.column {
		if a != 0 {
			j, ratio := t.basis[i], a/pivot
			t.x[j] -= step * a
			t.edge[j] = max(1e-4, t.edge[j]+ratio*(ratio*edge-2*t.tau[i]))
		}
	}
	t.x[leaving] = target
	t.x[entering] += step
	t.edge[entering] = max(1e-4, edge/(pivot*pivot))
	t.basis[row], t.basic[leaving], t.basic[entering] = int32(entering), false, true
	return t.replace(int32(row), pivot)
}

// flip moves nonbasic variables to their other bound.
func (t *tableau) flip(flips []breakpoint) {
	if len(flips) == 0 {
		return
	}
	clear(t.flipped)
	for _, b := range flips {
		j := int(b.variable)
		other := t.lower[j]
		if t.x[j] == other {
			other = t.upper[j]
		}
		t.addColumn(t.flipped, j, other-t.x[j])
		t.objective += (other - t.x[j]) * t.reduced[j]
		t.x[j] = other
	}
	t.solve(t.flipped, false)
	for i, change := range t.flipped {
		t.x[t.basis[i]] -= change
	}
}
