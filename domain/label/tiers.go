package label

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/internal/exact"
)

// A tier is a set of sites that compete by weight. Each tier is placed before
// the next: the forced sites, and then for each rank the sites with a positive
// weight followed by the rest.
type tier struct {
	sites    []int32 // heaviest first
	rank     float64
	forced   bool
	weighted bool
	// bound is what the sites that are not settled can weigh at this zoom.
	bound float64
}

const (
	// keepFactor times a tier's greatest weight is what the packer earns for
	// keeping a label of an earlier tier. Few labels block more than that many.
	keepFactor = 8
	// Every packing takes in the labels of the earlier tiers. So that thousands
	// of ranks stay fast, a tier is packed only if it holds at least one in
	// packedShare of the sites, or tiers times sites is at most packedWork.
	packedShare = 32
	packedWork  = 200_000
)

// unbounded is the bound of a tier that the packer has not seen.
const unbounded = math.MaxFloat64

// sortIntoTiers fills l.order and l.tiers.
func (l *layout) sortIntoTiers() {
	var tiers []tier
	key := func(k int32) tier {
		f := &l.Features[l.sites[k].feature]
		if f.forced() {
			return tier{forced: true, rank: math.Inf(-1)}
		}
		return tier{rank: f.Rank, weighted: f.Weight > 0}
	}
	l.order = make([]int32, len(l.sites))
	for k := range l.order {
		l.order[k] = int32(k)
	}
	slices.SortFunc(l.order, func(a, b int32) int {
		f, g := &l.Features[l.sites[a].feature], &l.Features[l.sites[b].feature]
		if f.forced() != g.forced() {
			if f.forced() {
				return -1
			}
			return 1
		}
		return cmp.Or(cmp.Compare(f.Rank, g.Rank), cmp.Compare(g.Weight, f.Weight), cmp.Compare(a, b))
	})
	start := 0
	for n, k := range l.order {
		t := key(k)
		if last := len(tiers) - 1; last < 0 || tiers[last].forced != t.forced || tiers[last].rank != t.rank || tiers[last].weighted != t.weighted {
			tiers, start = append(tiers, t), n
		}
		tiers[len(tiers)-1].sites = l.order[start : n+1]
		l.sites[k].tier = int32(len(tiers) - 1)
	}
	l.tiers = tiers
}

func (l *layout) weight(k int32) float64 { return max(0, l.Features[l.sites[k].feature].Weight) }

// placeTier labels as much of t as it can. Earlier are the sites of the tiers
// before it, whose labels may move but not go.
func (l *layout) placeTier(ctx context.Context, t *tier, earlier []int32, budget proof.Budget) error {
	t.bound = unbounded
	if !l.packs(t) {
		l.fill(t)
		return nil
	}
	var kept []offer
	for _, k := range earlier {
		// A tier without weights has no bound to prove, and is not worth the
		// cost of packing the earlier ones again.
		if s := &l.sites[k]; t.weighted && s.chosen != none && !s.settled {
			kept = append(kept, offer{k, s.chosen})
			l.lift(k)
		}
	}
	in, offers, keepWeight := l.instance(t, kept)
	hint := rect.Hint{Budget: budget}
	if len(kept) > 0 {
		hint.Start = make([]bool, len(offers))
		next := 0
		for i, o := range offers {
			if next < len(kept) && o == kept[next] {
				hint.Start[i], next = true, next+1
			}
		}
	}
	if len(offers) > 0 {
		packing, err := l.pack(ctx, in, hint)
		if err != nil {
			return err
		}
		l.noteStop(packing.Stop)
		for i, o := range offers {
			if packing.Chosen[i] {
				l.put(o.site, o.candidate)
			}
		}
		if t.weighted {
			t.bound = l.boundWithout(packing.Bound, keepWeight, len(kept))
		} else if t.forced {
			l.forcedProved = packing.Bound < float64(len(t.sites))
		}
	}
	l.restore(kept)
	l.fill(t)
	return nil
}

func (l *layout) packs(t *tier) bool {
	return t.forced || len(t.sites)*packedShare >= len(l.sites) || len(l.tiers)*len(l.sites) <= packedWork
}

// fill places the labels of t that fit as things stand, heaviest first.
func (l *layout) fill(t *tier) {
	for _, k := range t.sites {
		l.insert(k, true)
	}
}

// An offer ties a rectangle of an instance to its candidate.
type offer struct {
	site, candidate int32
}

// instance lists the free candidates of t and then, if there are any, those of
// the kept sites, each of which weighs keepWeight.
func (l *layout) instance(t *tier, kept []offer) (in *rect.Instance, offers []offer, keepWeight float64) {
	addFree := func(k, held int32) {
		for s, c := &l.sites[k], l.sites[k].first; c < s.end && !s.settled; c++ {
			if c == held || l.free(k, c) {
				offers = append(offers, offer{k, c})
			}
		}
	}
	for _, k := range t.sites {
		addFree(k, none)
	}
	own := len(offers)
	if own == 0 {
		return nil, nil, 0
	}
	keepWeight = keepFactor * l.weight(offers[0].site)
	for _, o := range kept {
		addFree(o.site, o.candidate)
	}
	in = &rect.Instance{Rects: make([]rect.Rect, len(offers))}
	for i, o := range offers {
		s, weight := &l.sites[o.site], 1.0
		if i >= own {
			weight = keepWeight
		} else if t.weighted {
			weight = l.weight(o.site)
		}
		in.Rects[i] = rect.Rect{Box: l.room(s, o.candidate), Weight: weight, Group: int(s.feature) + 1}
	}
	return in, offers, keepWeight
}

// boundWithout turns the bound on an instance into one on its tier. Any map
// that keeps the earlier labels is a packing that earns keepWeight for each, so
// the rest of it weighs at most the difference, however keepWeight was chosen.
func (l *layout) boundWithout(bound, keepWeight float64, kept int) float64 {
	rest := exact.AddUp(bound, -exact.MulDown(keepWeight, float64(kept)))
	if !l.unit.Exists() || kept == 0 {
		return rest
	}
	// A decimal bound may be stored just below itself.
	return l.unit.Floor(exact.AddUp(rest, bound*0x1p-51))
}

// restore puts back each kept label that the packer left out, where it was.
// What lies there goes back to where it was too, or goes if it is new.
func (l *layout) restore(kept []offer) {
	var missing []offer
	for _, o := range kept {
		if l.sites[o.site].chosen == none {
			missing = append(missing, o)
		}
	}
	if len(missing) == 0 {
		return
	}
	before := make(map[int32]int32, len(kept))
	for _, o := range kept {
		before[o.site] = o.candidate
	}
	for n := 0; n < len(missing); n++ {
		o := missing[n]
		for _, other := range l.blockers(nil, o.site, o.candidate, math.MaxInt) {
			l.lift(other)
			if c, wasKept := before[other]; wasKept {
				missing = append(missing, offer{other, c})
			}
		}
		l.put(o.site, o.candidate)
	}
}
