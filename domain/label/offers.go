package label

import (
	"slices"

	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/internal/exact"
)

// An offer ties a rectangle of an instance to its candidate.
type offer struct {
	site, candidate int32
}

// offersOf lists the candidates of t that are free or, if the labels of the
// earlier tiers are movable, could become so.
func (l *layout) offersOf(t *tier, movable bool) []offer {
	offers := make([]offer, 0, l.sites[t.end-1].end-l.sites[t.first].first)
	for k := t.first; k < t.end; k++ {
		if s := &l.sites[k]; !s.settled && !s.hopeless {
			offers = l.appendOffers(offers, k, movable)
		}
	}
	return offers
}

// appendOffers appends the place that site k holds, and its other candidates
// that no claim and no label rules out. A label that is movable only does if
// it is in the way wherever it goes.
func (l *layout) appendOffers(offers []offer, k int32, movable bool) []offer {
	s := &l.sites[k]
	for c := s.first; c < s.end; c++ {
		if l.candidates[c].barred != open {
			continue
		}
		room := l.room(s, c)
		rulesOut := func(e entry) bool { return e.Meets(room) && e.site != k && (!movable || !l.canAvoid(e.site, room)) }
		if c == s.chosen || !slices.ContainsFunc(l.neighbours(k, c), rulesOut) && l.claimant(k, c) == none {
			offers = append(offers, offer{k, c})
		}
	}
	return offers
}

// canAvoid reports whether site k has a candidate that is clear of box.
func (l *layout) canAvoid(k int32, box rect.Box) bool {
	s := &l.sites[k]
	for c := s.first; c < s.end; c++ {
		if l.candidates[c].barred == open && !l.room(s, c).Meets(box) {
			return true
		}
	}
	return false
}

// weigh returns the weight of the sites that have an offer, rounded up.
func (l *layout) weigh(offers []offer) float64 {
	var sum exact.Sum
	for i, o := range offers {
		if i == 0 || o.site != offers[i-1].site {
			sum.Add(l.weight(o.site))
		}
	}
	return sum.Up()
}

// reopen lifts the labels that the tiers before t placed at this zoom, and adds
// their offers. It returns where they lay, also as a packing to start from.
func (l *layout) reopen(t *tier, offers []offer) (all, kept []offer, start []bool) {
	for k := range t.first {
		if s := &l.sites[k]; s.chosen != none && !s.settled {
			offers, kept = l.appendOffers(offers, k, true), append(kept, offer{k, s.chosen})
		}
	}
	if len(kept) == 0 {
		return offers, nil, nil
	}
	start = make([]bool, len(offers))
	for i, o := range offers {
		start[i] = o.candidate == l.sites[o.site].chosen
	}
	for _, o := range kept {
		l.lift(o.site)
	}
	return offers, kept, start
}

// instance returns the rooms of the offers. Those of earlier tiers than t weigh
// keepWeight.
func (l *layout) instance(t *tier, offers []offer, keepWeight float64) *rect.Instance {
	in := &rect.Instance{Rects: make([]rect.Rect, len(offers))}
	for i, o := range offers {
		s, weight := &l.sites[o.site], 1.0
		if o.site < t.first {
			weight = keepWeight
		} else if t.weighted {
			weight = s.weight
		}
		in.Rects[i] = rect.Rect{Box: l.room(s, o.candidate), Weight: weight, Group: int(s.feature) + 1}
	}
	return in
}
