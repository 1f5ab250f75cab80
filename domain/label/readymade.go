package label

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/domain/rect"
)

// A readyMade holds the candidates of a problem whose features are rectangles.
type readyMade struct {
	features []int32 // one per rectangle
	rects    []rect.Rect
	chosen   []int32 // rectangles
	holder   []int32 // for each group, its chosen rectangle or none
	index    *rect.Index
}

// packReadyMade packs the candidates with a positive weight as they are, and
// then as many of the others as fit around them.
func (l *layout) packReadyMade(ctx context.Context) error {
	r := l.listReadyMade()
	if len(r.rects) > maxCandidates {
		return fmt.Errorf("there are more than %d candidates; split the map", maxCandidates)
	}
	l.plan.Summary = proof.Summarize(0, 0)
	for _, weighted := range []bool{true, false} {
		in, members := r.instance(weighted)
		if len(members) == 0 {
			continue
		}
		budget := proof.Budget{TimeShare: float64(len(members)) / float64(len(r.rects))}
		packing, err := l.pack(ctx, in, rect.Hint{Budget: budget})
		if err != nil {
			return err
		}
		if l.noteStop(packing.Stop); weighted {
			l.plan.Summary = packing.Summary
		}
		r.choose(members, packing.Chosen)
	}
	l.plan.Placed, l.plan.Total = len(r.chosen), len(r.holder)-1
	all := nowhere
	for i, candidate := range r.rects {
		all = union(all, candidate.Box)
		l.plan.Labels[r.features[i]] = r.outcome(int32(i), l.Features[r.features[i]].Text)
	}
	l.plan.View, l.plan.Page = l.fit(rect.Box{X0: all.X0, Y0: -all.Y1, X1: all.X1, Y1: -all.Y0}, math.Inf(-1), Point{pageMargin, pageMargin})
	return nil
}

func (l *layout) listReadyMade() *readyMade {
	r := &readyMade{holder: []int32{none}, index: rect.NewIndex(nil)}
	groups := map[string]int{}
	for i := range l.Features {
		f := &l.Features[i]
		if f.Candidate == nil {
			continue
		}
		group, known := groups[f.Candidate.Key]
		if !known || f.Candidate.Key == "" {
			group, r.holder = len(r.holder), append(r.holder, none)
			groups[f.Candidate.Key] = group
		}
		r.features = append(r.features, int32(i))
		r.rects = append(r.rects, rect.Rect{Box: f.Candidate.Box, Weight: f.Weight, Group: group})
	}
	return r
}

// instance lists the rectangles with a positive weight, or the others with a
// weight of 1, as far as they are still free.
func (r *readyMade) instance(weighted bool) (in *rect.Instance, members []int32) {
	in = &rect.Instance{}
	for i, candidate := range r.rects {
		if weighted != (candidate.Weight > 0) || r.holder[candidate.Group] != none || len(r.blockers(candidate.Box)) > 0 {
			continue
		}
		if !weighted {
			candidate.Weight = 1
		}
		in.Rects, members = append(in.Rects, candidate), append(members, int32(i))
	}
	return in, members
}

func (r *readyMade) choose(members []int32, chosen []bool) {
	for n, i := range members {
		if chosen[n] {
			r.chosen, r.holder[r.rects[i].Group] = append(r.chosen, i), i
		}
	}
	boxes := make([]rect.Box, len(r.chosen))
	for n, i := range r.chosen {
		boxes[n] = r.rects[i].Box
	}
	r.index = rect.NewIndex(boxes)
}

// blockers returns the chosen features that meet box.
func (r *readyMade) blockers(box rect.Box) (features []int32) {
	for n := range r.index.Meeting(box) {
		if features = append(features, r.features[r.chosen[n]]); len(features) == maxBlockers {
			break
		}
	}
	slices.Sort(features)
	return features
}

func (r *readyMade) outcome(i int32, text string) Label {
	switch holder := r.holder[r.rects[i].Group]; holder {
	case i:
		return Label{Text: text}
	case none:
		return Label{Reason: Blocked, BlockedBy: r.blockers(r.rects[i].Box)}
	default:
		return Label{Reason: Alternative, BlockedBy: []int32{r.features[holder]}}
	}
}
