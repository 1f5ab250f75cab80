package label

import (
	"context"
	"math"
	"slices"

	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/internal/exact"
)

// pageMargin lies around the labels of a page that follows them, in pixels.
const pageMargin = 24

// firstZoomShare is how many times more of a time limit the first zoom gets than
// each later one, whose candidates the labels already shown have thinned out.
const firstZoomShare = 3

// The claims on a time limit of a site with a weight and of one that is packed
// again with a later tier, where a site without a weight has 1.
const (
	weightedWork = 16
	keptWork     = 2
)

// A layout is the working state of one Solve.
type layout struct {
	*Problem
	pack rect.Packer
	plan *Plan
	unit exact.Unit // of the weights

	sites      []site // most important first
	candidates []candidate
	tiers      []tier
	mostSlack  float64 // by which the bound of any zoom so far exceeds its value

	// The rest describes the current zoom.
	view         View
	frame        rect.Box
	shrink       float64 // this scale over the greatest that a label must bear
	board        *board
	vacated      []rect.Box // the rooms that labels have left
	near         [2]neighbourhood
	claims       claims
	displaced    []int32 // the sites that had to yield to an earlier tier
	forcedProved bool    // the forced labels cannot all be placed
}

// Solve labels the map. It calls pack once for a plain map, and otherwise about
// once for each rank at each zoom. If ctx ends it returns the best plan so far.
func (p *Problem) Solve(ctx context.Context, pack rect.Packer, measure Measurer) (*Plan, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	l := &layout{Problem: p, pack: pack, shrink: 1}
	l.plan = &Plan{Problem: p, Labels: make([]Label, len(p.Features)), Stop: proof.Proved}
	l.unit = exact.UnitOf(func(yield func(float64) bool) {
		for i := 0; i < len(p.Features) && yield(max(0, p.Features[i].Weight)); {
			i++
		}
	})
	for i := range p.Features {
		if l.plan.Labels[i].Reason = NoText; len(p.Features[i].Points) == 0 {
			l.plan.Labels[i].Reason = NoPoint
		}
	}
	var err error
	if p.ReadyMade() {
		err = l.packReadyMade(ctx)
	} else if err = l.listCandidates(measure); err == nil {
		err = l.placeAll(ctx)
	}
	if err != nil {
		return nil, err
	}
	if !l.plan.Optimal {
		l.noteStop(proof.Finished)
	}
	return l.plan, nil
}

func (l *layout) placeAll(ctx context.Context) error {
	l.findTiers()
	west, typical, plan := l.westEdge(), l.typicalSize(), l.plan
	l.board, plan.Total = newBoard(len(l.sites), typical), len(l.sites)
	if l.paged() {
		l.view, l.frame = l.fit(l.extent(View{Scale: 1, West: west}), west, Point{typical.X + pageMargin, typical.Y + pageMargin})
		plan.View, plan.Page = l.view, l.frame
		return l.placeZoom(ctx, 0, 0)
	}
	for zoom := l.Zoom.First; zoom <= l.Zoom.Last; zoom++ {
		l.view, l.frame = worldView(zoom, west)
		if l.ZoomRange() {
			l.shrink = math.Exp2(zoom - MaxZoom - 1) // MapLibre's levels go one deeper
		}
		if err := l.placeZoom(ctx, int(zoom), int(l.Zoom.Last-zoom)); err != nil {
			return err
		}
		if zoom == l.Zoom.First {
			plan.View, plan.Page = l.view, l.pageAround()
		}
	}
	return nil
}

// placeZoom adds labels to those of the earlier zooms, and records the outcome.
func (l *layout) placeZoom(ctx context.Context, zoom, zoomsLeft int) error {
	l.board.clear()
	for k := range l.sites {
		s := &l.sites[k]
		if s.anchor = l.view.Anchor(l.Features[s.feature].Points[0]); s.chosen != none {
			s.settled = true
			l.put(int32(k), s.chosen)
		}
	}
	l.barCandidates()
	l.claims, l.displaced = claims{}, nil

	var work float64
	for i := range l.tiers {
		work += l.work(&l.tiers[i])
	}
	laterZooms := float64(zoomsLeft)
	if len(l.plan.Zooms) == 0 {
		laterZooms /= firstZoomShare
	}
	workLeft := work * (1 + laterZooms)
	for i := range l.tiers {
		t := &l.tiers[i]
		if err := l.placeTier(ctx, t, proof.Budget{TimeShare: min(1, l.work(t)/max(1, workLeft))}); err != nil {
			return err
		}
		if t.forced {
			if err := l.checkForced(t); err != nil {
				return err
			}
		}
		l.stakeClaims(t, zoomsLeft)
		workLeft -= l.work(t)
	}
	l.tidy()
	l.record(zoom, zoomsLeft)
	l.score(zoom)
	return nil
}

// work is t's claim on a time limit.
func (l *layout) work(t *tier) float64 {
	if !l.packs(t) {
		return 0
	}
	work := float64(t.size())
	if t.weighted {
		work *= weightedWork
	}
	if l.repacks(t) {
		work += keptWork * float64(t.first)
	}
	return work
}

// noteStop keeps the least finished of the reasons to stop.
func (l *layout) noteStop(stop proof.Stop) {
	order := []proof.Stop{proof.Proved, proof.Finished, proof.TimeLimit, proof.Interrupted}
	if slices.Index(order, stop) > slices.Index(order, l.plan.Stop) {
		l.plan.Stop = stop
	}
}

// record writes what became of each site at this zoom into the plan.
func (l *layout) record(zoom, zoomsLeft int) {
	var others []int32
	for k := range l.sites {
		s := &l.sites[k]
		switch label := &l.plan.Labels[s.feature]; {
		case s.settled:
		case s.chosen == none && zoomsLeft > 0 && l.stillHidden(int32(k)): // it is explained later
		case s.chosen == none:
			label.Reason, others = l.explain(int32(k), others[:0])
			label.BlockedBy = append(label.BlockedBy[:0], others...)
		default:
			c := l.candidates[s.chosen]
			*label = Label{
				BlockedBy: label.BlockedBy, Text: s.forms[c.form].Text, Position: c.position,
				At: l.Features[s.feature].Points[c.point], Box: l.textBox(s, s.chosen),
			}
			if l.ZoomRange() {
				label.MinZoom = zoom
			}
		}
	}
}

// pageAround returns a page that holds every point and every placed label.
func (l *layout) pageAround() rect.Box {
	page := l.extent(l.view)
	for k := range l.sites {
		if s := &l.sites[k]; s.chosen != none {
			page = union(page, l.room(s, s.chosen))
		}
	}
	page = grown(page, pageMargin)
	return rect.Box{X0: math.Floor(page.X0), Y0: math.Floor(page.Y0), X1: math.Ceil(page.X1), Y1: math.Ceil(page.Y1)}
}
