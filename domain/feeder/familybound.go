package feeder

import (
	"cmp"
	"math"
	"slices"
)

// A batch is the passes of one job. Another plan may reach the same priority
// with other feeders, or share them out among the passes in another way, so
// bounds start from the whole job.
type batch struct {
	stops []*stop
	// whole is the search for the first pass, which has all the job's feeders.
	whole *search
	// slack is the worth of the feeders that have a place but are in no pass.
	slack int64
}

func newBatch(stops []*stop, whole *search) batch {
	b, mounted := batch{stops: stops, whole: whole}, map[string]int{}
	for _, st := range stops {
		for _, it := range st.items {
			mounted[it.Part] += it.free
		}
	}
	for _, it := range whole.items {
		b.slack += it.worth * int64(it.placeable()-mounted[it.Part])
	}
	return b
}

// settled reports whether every plan of this priority has the batch's feeders in one setup.
func (b batch) settled() bool { return b.slack == 0 && len(b.stops) == 1 }

// omissions returns the most feeders that a plan of this priority can leave out.
func (b batch) omissions() int {
	count, slack := 0, b.slack
	for _, it := range slices.SortedFunc(slices.Values(b.whole.items), func(a, b item) int { return cmp.Compare(a.worth, b.worth) }) {
		n := min(int64(it.placeable()), slack/it.worth)
		count, slack = count+int(n), slack-n*it.worth
	}
	return count
}

// travelBound bounds the travel of a batch that is not settled.
func (b batch) travelBound() (int64, error) {
	if len(b.stops) == 1 {
		s := *b.whole
		if err := s.stages((*search).leastTravel); err != nil {
			return 0, err
		}
		s.best, s.score = b.whole.best, b.whole.score // the bound is for the priority of the plan
		s.cuts = slices.DeleteFunc(s.cuts, func(c cut) bool { return c.all })
		return s.travelBound(), nil
	}
	// Copies in different passes share their picks unevenly, so count the least share.
	m := b.whole.from(nil, 1, nil)
	for i, it := range m.items {
		f := *it.Feeder
		f.Picks -= f.Picks % f.copies()
		m.items[i].Feeder = &f
	}
	return m.score(m.fixed).travel + m.leastFreeTravel(len(b.stops), b.slack), nil
}

// familyChangesBound returns a number of changes that no plan beats which gives
// each job as much priority in as many passes. It bounds mounting every feeder,
// and each that is left out saves a load and a removal at most.
func (pl *planner) familyChangesBound(batches []batch) int {
	stops, omissions := make([]*stop, len(batches)), 0
	for k, b := range batches {
		if stops[k] = b.stops[0]; !b.settled() {
			stops[k] = &stop{model: b.whole.model, standsFor: len(b.stops)}
		}
		omissions += b.omissions()
	}
	loads, removals := pl.leastChanges(stops)
	return max(loads-omissions, 0) + max(removals-omissions, 0)
}

// leastChanges bounds what any way to mount these stops takes: the first loads
// of its feeders, and the removals with the loads that they cause.
func (pl *planner) leastChanges(stops []*stop) (loads, removals int) {
	inv := pl.newInventory(stops)
	all := inv.owned(stops)
	for part, count := range all {
		loads += count - inv.initial[part]
	}
	if pl.Problem.Reorder {
		least := math.MaxInt
		for _, last := range stops {
			least = min(least, inv.removals(all, last, nil))
		}
		return loads, least
	}
	for k, st := range stops {
		removals = max(removals, inv.removals(inv.owned(stops[:k+1]), st, stops[k+1:]))
	}
	return loads, removals
}

// owned returns how many feeders of each part must have been on the rack by
// the end of these stops.
func (inv *inventory) owned(stops []*stop) []int {
	owned := slices.Clone(inv.initial)
	for _, st := range stops {
		for _, n := range inv.needs[st] {
			owned[n.part] = max(owned[n.part], n.copies)
		}
	}
	return owned
}

// removals bounds what it costs that the owned feeders do not all fit at a
// stop: each that is off the rack was removed, and is loaded again if a later
// stop needs it.
func (inv *inventory) removals(owned []int, at *stop, later []*stop) int {
	type feeder struct{ span, cost int }
	spare, again := slices.Clone(owned), make([]bool, len(owned))
	for _, n := range inv.needs[at] {
		if at.standsFor == 0 {
			spare[n.part] -= n.copies
		}
	}
	for _, st := range later {
		for _, n := range inv.needs[st] {
			again[n.part] = again[n.part] || n.copies >= owned[n.part]
		}
	}
	var candidates []feeder
	excess := -inv.room
	for part, count := range owned {
		excess += count * inv.span[part]
		f := feeder{inv.span[part], 1}
		if again[part] {
			f.cost = 2
		}
		candidates = append(candidates, slices.Repeat([]feeder{f}, spare[part])...)
	}
	slices.SortFunc(candidates, func(a, b feeder) int { return a.cost*b.span - b.cost*a.span })
	cost := 0
	for _, f := range candidates {
		if excess <= 0 {
			break
		}
		cost += (f.cost*min(excess, f.span) + f.span - 1) / f.span
		excess -= f.span
	}
	return cost
}
