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
	first, end int32 // its sites, heaviest first
	rank       float64
	forced     bool
	weighted   bool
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

func (t *tier) size() int { return int(t.end - t.first) }

// tierOf returns the tier of a feature, without its sites.
func tierOf(f *Feature) tier {
	if f.forced() {
		return tier{forced: true, rank: math.Inf(-1)}
	}
	return tier{rank: f.Rank, weighted: f.Weight > 0}
}

// byImportance returns the features that want a label, most important first.
func (p *Problem) byImportance() []int {
	type key struct {
		optional     int
		rank, weight float64
		feature      int
	}
	keys := make([]key, 0, len(p.Features))
	for i := range p.Features {
		if f := &p.Features[i]; f.wantsLabel() && f.forced() {
			keys = append(keys, key{0, f.Rank, f.Weight, i})
		} else if f.wantsLabel() {
			keys = append(keys, key{1, f.Rank, f.Weight, i})
		}
	}
	slices.SortFunc(keys, func(a, b key) int {
		return cmp.Or(a.optional-b.optional, cmp.Compare(a.rank, b.rank), cmp.Compare(b.weight, a.weight), a.feature-b.feature)
	})
	features := make([]int, len(keys))
	for n, k := range keys {
		features[n] = k.feature
	}
	return features
}

// findTiers cuts the sites into tiers.
func (l *layout) findTiers() {
	var current tier
	for k := range l.sites {
		if t := tierOf(&l.Features[l.sites[k].feature]); k == 0 || t != current {
			current = t
			t.first = int32(k)
			l.tiers = append(l.tiers, t)
		}
		l.tiers[len(l.tiers)-1].end, l.sites[k].tier = int32(k)+1, int32(len(l.tiers)-1)
	}
}

func (l *layout) weight(k int32) float64 { return l.sites[k].weight }

// placeTier labels as much of t as it can. The labels of the tiers before it
// may move, but not go.
func (l *layout) placeTier(ctx context.Context, t *tier, budget proof.Budget) error {
	t.bound = unbounded
	if !l.packs(t) {
		l.fill(t)
		return nil
	}
	// The last tier, if it has no weights, has no bound to prove and nothing to
	// outrank, and is not worth the cost of packing the earlier ones again.
	repack := t.weighted || int(t.end) < len(l.sites)
	var kept []offer
	for k := range t.first {
		if s := &l.sites[k]; repack && s.chosen != none && !s.settled {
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
			l.forcedProved = packing.Bound < float64(t.size())
		}
	}
	if l.restore(kept) || t.forced {
		l.fill(t)
	}
	return nil
}

func (l *layout) packs(t *tier) bool {
	return t.forced || t.size()*packedShare >= len(l.sites) || len(l.tiers)*len(l.sites) <= packedWork
}

// fill places the labels of t that fit as things stand, heaviest first.
func (l *layout) fill(t *tier) {
	for k := t.first; k < t.end; k++ {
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
		for s, c := &l.sites[k], l.sites[k].first; c < s.end && !s.settled && !s.hopeless; c++ {
			if c == held || l.free(k, c) {
				offers = append(offers, offer{k, c})
			}
		}
	}
	for k := t.first; k < t.end; k++ {
		addFree(k, none)
	}
	own := len(offers)
	if own == 0 {
		return nil, nil, 0
	}
	if keepWeight = keepFactor; t.weighted {
		keepWeight *= l.weight(offers[0].site)
	}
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
// What lies there goes back to where it was too, or goes if it is new. It
// reports whether any had to be put back.
func (l *layout) restore(kept []offer) bool {
	var missing []offer
	for _, o := range kept {
		if l.sites[o.site].chosen == none {
			missing = append(missing, o)
		}
	}
	if len(missing) == 0 {
		return false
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
	return true
}
