package schedule

import (
	"context"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
)

// A search packs some of a shop's jobs, under weights that its caller chooses.
type search struct {
	*shop
	pack             ji.Packer
	competing, roomy []int
	windows          []*window
	starts           []placement
	step             int64 // 0 if the starts lose nothing
}

// spareStarts is how many starts a search tries besides the windows' openings.
func spareStarts(jobs int) int { return min(max(50_000, 100*jobs), 2_000_000) }

func (s *shop) newSearch(jobs []int, pack ji.Packer, spare int) *search {
	x := &search{shop: s, pack: pack}
	x.competing, x.roomy = s.setAsideRoomy(jobs)
	x.windows = s.windowsOf(x.competing)
	var complete bool
	if x.starts, complete = tightStarts(x.windows, spare); !complete {
		x.step = coarseStep(x.windows, spare)
		x.starts = steppedStarts(x.windows, x.step, 0)
	}
	return x
}

// An outcome is what one run of a search gives.
type outcome struct {
	board *board
	// bound holds for any starts, and stepBound for those on the search's step.
	bound, stepBound float64
}

// run returns a board that weighs no less than from, and bounds on the weight.
// It uses a share of the time that is left.
func (x *search) run(ctx context.Context, from *board, share float64, weight func(job int, profit float64) float64) (outcome, error) {
	const stepShare = 0.4 // of the time, when a relaxation must be solved as well
	starts, hint := x.including(from)
	if hint.TimeShare = share; x.step > 0 {
		hint.TimeShare *= stepShare
	}
	packing, err := x.pack(ctx, x.instance(starts, x.roomy, 1, weight), hint)
	if err != nil {
		return outcome{}, err
	}
	var chosen []placement
	for i, p := range starts {
		if packing.Counts[i] > 0 {
			chosen = append(chosen, p)
		}
	}
	out := outcome{x.newBoard(), packing.Bound, packing.Bound}
	if err := out.board.deal(chosen); err != nil {
		return outcome{}, err
	}
	out.board.fill(x.roomy)
	out.board.fill(x.byYield(x.competing))
	if x.step == 0 {
		return out, nil
	}
	// Of the starts after one multiple of the step and up to the next, the first
	// covers no multiple that the others miss. So any plan maps to a packing.
	relaxed := x.instance(steppedStarts(x.windows, x.step, 1), x.roomy, x.step, weight)
	rest := share * (1 - stepShare) / (1 - share*stepShare)
	if packing, err = x.pack(ctx, relaxed, ji.Hint{Budget: proof.Budget{TimeShare: min(rest, 1), Effort: 0.5}}); err != nil {
		return outcome{}, err
	}
	out.bound = packing.Bound
	return out, nil
}

// including returns the search's starts together with those on a board, and the
// board as a packing of them.
func (x *search) including(b *board) ([]placement, ji.Hint) {
	starts, counts := slices.Clip(x.starts), make([]int, len(x.starts), len(x.starts)+len(x.ofJob))
	found := make([]bool, len(x.ofJob))
	for i, p := range starts {
		if b.placed[p.job] == p {
			counts[i], found[p.job] = 1, true
		}
	}
	for _, job := range x.competing {
		if b.has(job) && !found[job] {
			starts, counts = append(starts, b.placed[job]), append(counts, 1)
		}
	}
	return starts, ji.Hint{Start: append(counts, slices.Repeat([]int{1}, len(x.roomy))...)}
}
