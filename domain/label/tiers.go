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
	// packedShare of the sites so far, or tiers times sites is at most packedWork.
	packedShare = 32
	packedWork  = 200_000
)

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
	offers := l.offersOf(t, l.repacks(t))
	if t.bound = l.weigh(offers); !l.packs(t) || len(offers) == 0 {
		l.fill(t)
		return nil
	}
	keepWeight := float64(keepFactor)
	if t.weighted {
		keepWeight *= l.weight(offers[0].site)
	}
	hint := rect.Hint{Budget: budget}
	var kept []offer
	if l.repacks(t) {
		offers, kept, hint.Start = l.reopen(t, offers)
	}
	packing, err := l.pack(ctx, l.instance(t, offers, keepWeight), hint)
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
		t.bound = min(t.bound, l.boundWithout(packing.Bound, keepWeight, len(kept)))
	} else if t.forced {
		l.forcedProved = packing.Bound < float64(t.size())
	}
	if l.restore(kept) || t.forced {
		l.fill(t)
	}
	return nil
}

func (l *layout) packs(t *tier) bool {
	return t.forced || t.size()*packedShare >= int(t.end) || len(l.tiers)*len(l.sites) <= packedWork
}

// repacks reports whether the earlier tiers are packed again along with t. The
// last tier, if it has no weights, has no bound to prove and nothing to outrank,
// and is not worth that.
func (l *layout) repacks(t *tier) bool { return t.weighted || int(t.end) < len(l.sites) }

// fill places the labels of t that fit as things stand, heaviest first.
func (l *layout) fill(t *tier) {
	for k := t.first; k < t.end; k++ {
		l.insert(k, true)
	}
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
