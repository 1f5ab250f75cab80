// Package solver packs intervals and rectangles, stabs intervals, and proves
// how close to the optimum each answer is.
package solver

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/domain/rect"
)

// Pack chooses intervals of the greatest weight.
func Pack(ctx context.Context, in *ji.Instance, opts Options) (*ji.Packing, error) {
	return opts.Packer()(ctx, in, ji.Hint{})
}

// PackRects chooses rectangles of the greatest weight.
func PackRects(ctx context.Context, in *rect.Instance, opts Options) (*rect.Packing, error) {
	return opts.RectPacker()(ctx, in, rect.Hint{})
}

// Stab meets every interval's demand at the least cost.
func Stab(ctx context.Context, in *ji.Instance, opts Options) (*ji.Stabbing, error) {
	return opts.Stabber()(ctx, in, proof.Budget{})
}

// Packer returns Pack as a function for an application to call. All its calls
// share one time limit, which starts now.
func (o Options) Packer() ji.Packer {
	return func(context.Context, *ji.Instance, ji.Hint) (*ji.Packing, error) {
		return nil, errors.ErrUnsupported
	}
}

// Stabber returns Stab as a function for an application to call. All its calls
// share one time limit, which starts now.
func (o Options) Stabber() ji.Stabber {
	return func(context.Context, *ji.Instance, proof.Budget) (*ji.Stabbing, error) {
		return nil, errors.ErrUnsupported
	}
}

// RectPacker returns PackRects as a function for an application to call. All
// its calls share one time limit, which starts now.
func (o Options) RectPacker() rect.Packer {
	return func(_ context.Context, in *rect.Instance, _ rect.Hint) (*rect.Packing, error) {
		if err := in.Validate(); err != nil {
			return nil, err
		}
		boxes, order := make([]rect.Box, len(in.Rects)), make([]int, len(in.Rects))
		for i, r := range in.Rects {
			boxes[i], order[i] = r.Box, i
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(in.Rects[b].Weight, in.Rects[a].Weight) })
		index, blocked, used := rect.NewIndex(boxes), make([]bool, len(boxes)), map[int]bool{}
		p := &rect.Packing{Chosen: make([]bool, len(boxes)), Run: proof.Run{Algorithm: "greedy", Stop: proof.Finished}}
		for _, i := range order {
			if g := in.Rects[i].Group; !blocked[i] && (g == 0 || !used[g]) {
				p.Chosen[i], used[g] = true, true
				for j := range index.Meeting(boxes[i]) {
					blocked[j] = true
				}
			}
		}
		value, err := in.CheckPacking(p.Chosen)
		if err != nil {
			return nil, err
		}
		bound, err := in.PackingBound(nil)
		p.Summary = proof.Summarize(value, bound)
		return p, err
	}
}
