package packing

import (
	"math"

	"github.com/snug/snug/solver/internal/grid"
)

// The ways to repack a piece of the grid.
const (
	bySweep = iota
	byProgram
	ways
)

const (
	// firstWidth is that of the first sweeps.
	firstWidth = 24
	// windowLengths is how many intervals of the usual length fit in the shortest window of a sweep.
	windowLengths = 6
)

// A tuning is what the search has learnt about its ways of repacking.
type tuning struct {
	// share is the part of the work that goes to sweeps.
	share float64
	// gain and ticks are the recent record of each way.
	gain, ticks [ways]float64
	// width is for the sweeps; swept counts the columns covered since it last grew.
	width, swept float64
	// released is how many chosen intervals an integer program gets to move.
	released float64
}

func newTuning(canSweep bool) tuning {
	t := tuning{width: firstWidth, released: 12}
	if canSweep {
		t.share = 0.7
	}
	return t
}

// plan widens the sweeps each time they have covered the grid, as far as the ticks left allow.
func (t *tuning) plan(g *grid.Grid, sweepCost, ticksLeft float64) {
	if t.swept < 1.5*float64(len(g.Columns)) {
		return
	}
	t.swept = 0
	t.width = min(1<<15, max(t.width, min(3*t.width, ticksLeft/sweepCost/4)))
}

// learn pools a round's experience and shifts work toward the way that gains more per tick.
func (t *tuning) learn(explorers []*explorer) {
	const memory = 0.8
	sizes, count := 0.0, 0.0
	for way := range ways {
		t.gain[way], t.ticks[way] = memory*t.gain[way], memory*t.ticks[way]
	}
	for _, e := range explorers {
		if e == nil {
			continue
		}
		for way := range ways {
			t.gain[way], t.ticks[way] = t.gain[way]+e.gain[way], t.ticks[way]+e.ticks[way]
		}
		t.swept += e.swept
		sizes, count = sizes+math.Log(e.tuning.released), count+1
	}
	t.released = math.Exp(sizes / count)
	sweeps, programs := t.gain[bySweep]/(1+t.ticks[bySweep]), t.gain[byProgram]/(1+t.ticks[byProgram])
	if t.share > 0 && sweeps+programs > 0 {
		t.share = min(0.9, max(0.05, sweeps/(sweeps+programs)))
	}
}

// wantsSweep reports whether sweeps are behind their share, counting these ticks too.
func (t *tuning) wantsSweep(ticks [ways]float64) bool {
	sweeps := t.ticks[bySweep] + ticks[bySweep]
	return t.share > 0 && sweeps <= t.share*(sweeps+t.ticks[byProgram]+ticks[byProgram])
}
