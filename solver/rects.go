package solver

import (
	"cmp"
	"context"
	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/domain/rect"
	"slices"
)

func (r *run) packRects(_ context.Context, in *rect.Instance, _ []bool) (*rect.Packing, error) {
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
