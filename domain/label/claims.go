package label

import (
	"math"
	"slices"

	"github.com/snug/snug/domain/rect"
)

// Labels never leave as the map zooms in, so a village that slips in while the
// city beside it is blocked could keep the city out for good. A site that is
// left out therefore claims its point, from the zoom at which its equals clear
// it, against the labels that it outranks.

// outweighs is how many times heavier a site is than those of its own tier that
// it outranks. It is high enough that waiting costs a zoom little weight.
const outweighs = 4

type claim struct {
	site   int32
	anchor Point
	scale  float64 // of the zoom at which it falls due, over the current one
}

// claims holds those of the current zoom. The index may lag behind the list.
type claims struct {
	list    []claim
	indexed int
	index   *rect.Index
	scratch []entry
}

func (l *layout) outranks(k, other int32) bool {
	a, b := l.sites[k].tier, l.sites[other].tier
	return a < b || a == b && l.weight(k) > outweighs*l.weight(other)
}

// core returns what every room of site k holds, from its anchor.
func (l *layout) core(k int32) rect.Box {
	if l.Symbols == AllSymbols {
		return grown(rect.Box{}, l.Padding/2)
	}
	return grown(rect.Box{}, l.sites[k].radius+l.Padding/2)
}

// hides reports whether candidate c of site k would keep the claimant out.
func (l *layout) hides(k, c int32, cl claim) bool {
	s := &l.sites[k]
	own, further := l.anchor(s, c), cl.scale-1
	at := Point{cl.anchor.X + float64((cl.anchor.X-own.X)*further), cl.anchor.Y + float64((cl.anchor.Y-own.Y)*further)}
	return l.room(s, c).Meets(shifted(l.core(cl.site), at))
}

// claimant returns a site whose claim rules out candidate c of site k, or none.
func (l *layout) claimant(k, c int32) int32 {
	if l.claims.indexed == 0 {
		return none
	}
	for i := range l.claims.index.Meeting(l.room(&l.sites[k], c)) {
		if cl := l.claims.list[i]; l.outranks(cl.site, k) && l.hides(k, c, cl) {
			return cl.site
		}
	}
	return none
}

// stakeClaims adds the claims of the sites of t that are left out, and lifts the
// labels of t that are in their way.
func (l *layout) stakeClaims(t *tier, zoomsLeft int) {
	if zoomsLeft == 0 {
		return
	}
	for k := t.first; k < t.end; k++ {
		s := &l.sites[k]
		if s.chosen != none || !slices.ContainsFunc(l.candidates[s.first:s.end], func(c candidate) bool { return c.barred <= bySettled }) {
			continue
		}
		cl, near := claim{site: k, anchor: s.anchor}, l.covering(k)
		for deeper := 1; deeper <= zoomsLeft; deeper++ {
			cl.scale = math.Exp2(float64(deeper))
			if !slices.ContainsFunc(near, func(e entry) bool {
				return (l.sites[e.site].settled || !l.outranks(k, e.site)) && l.hides(e.site, l.sites[e.site].chosen, cl)
			}) {
				l.claims.list = append(l.claims.list, cl)
				break
			}
		}
	}
	// Indexing anew for each of thousands of small tiers would take too long.
	if fresh := len(l.claims.list) - l.claims.indexed; fresh == 0 || !l.packs(t) && fresh*packedShare < l.claims.indexed {
		return
	}
	boxes := make([]rect.Box, len(l.claims.list))
	for i, cl := range l.claims.list {
		boxes[i] = shifted(l.core(cl.site), cl.anchor)
	}
	l.claims.index, l.claims.indexed = rect.NewIndex(boxes), len(boxes)
	for k := t.first; k < t.end; k++ {
		if s := &l.sites[k]; s.chosen != none && !s.settled && l.claimant(k, s.chosen) != none {
			l.lift(k)
		}
	}
	l.fill(t)
}

// stillHidden reports whether a label covers the only point of site k at the
// next zoom too.
func (l *layout) stillHidden(k int32) bool {
	s := &l.sites[k]
	cl := claim{k, s.anchor, 2}
	return l.candidates[s.end-1].point == 0 &&
		slices.ContainsFunc(l.covering(k), func(e entry) bool { return l.hides(e.site, l.sites[e.site].chosen, cl) })
}

// covering returns the rooms on the first point of site k, until the next call.
func (l *layout) covering(k int32) []entry {
	l.claims.scratch = l.board.meeting(l.claims.scratch[:0], shifted(l.core(k), l.sites[k].anchor))
	return l.claims.scratch
}
