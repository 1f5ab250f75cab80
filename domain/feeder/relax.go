package feeder

import (
	"cmp"
	"math"
	"slices"
)

// This file holds improvements and bounds that need no solver. They matter on
// racks so large that a solve ends far from its optimum.

// mostWorth bounds the worth of a layout by filling the free slots with the
// feeders of most worth per slot, and with a fraction of the last.
func (m *model) mostWorth() int64 {
	worth, room := m.score(m.fixed).worth, int64(len(m.everywhere().places))
	items := slices.DeleteFunc(slices.Clone(m.items), func(it item) bool { return it.placeable() == 0 })
	slices.SortFunc(items, func(a, b item) int { return cmp.Compare(b.worth*int64(a.span), a.worth*int64(b.span)) })
	for _, it := range items {
		slots := min(room, int64(it.free*it.span))
		worth, room = worth+it.worth*slots/int64(it.span), room-slots
	}
	return worth
}

// exchange returns l after swapping feeders of one size wherever that saves
// travel. It leaves alone those that stay where they are.
func (m *model) exchange(l layout) layout {
	const rounds = 10
	l = slices.Clone(l)
	free := l[len(m.fixed):]
	for round, swapped := 0, true; swapped && round < rounds; round++ {
		swapped = false
		for i := range free {
			for j := range i {
				a, b := free[i], free[j]
				x, y := &m.items[a.item], &m.items[b.item]
				if a.span() != b.span() || x.travel(b.distance)+y.travel(a.distance) >= x.travel(a.distance)+y.travel(b.distance) {
					continue
				}
				toB, ok1 := x.at(b.left)
				toA, ok2 := y.at(a.left)
				if ok1 && ok2 && toB == b.place && toA == a.place && m.home(a) == none && m.home(b) == none {
					free[i].place, free[j].place, swapped = toB, toA, true
				}
			}
		}
	}
	return l
}

// leastFreeTravel bounds the travel of the free copies over some passes, when
// those left out are worth no more than slack. Either each has its nearest place;
// or they are cut into slices one slot wide, and the busiest slices get the
// nearest slots.
func (m *model) leastFreeTravel(passes int, slack int64) int64 {
	distances := slices.Repeat([]int{math.MaxInt}, len(m.slots)) // of the nearest place over each column
	seen := map[*shape]bool{}
	var nearest, sliced int64
	var items []*item
	for _, sure := range m.items {
		it := &sure
		if it.free = int(max(int64(it.placeable())-slack/it.worth, 0)); it.free == 0 {
			continue
		}
		nearest, items = nearest+int64(it.free)*it.travel(it.nearest), append(items, it)
		if seen[it.shape] {
			continue
		}
		seen[it.shape] = true
		for _, p := range it.places {
			for c := p.left; c <= p.right; c++ {
				distances[c] = min(distances[c], p.distance)
			}
		}
	}
	distances = slices.Repeat(distances, passes)
	slices.Sort(distances)
	pieces := func(it *item) int64 { return int64(it.copies() * it.span) }
	slices.SortFunc(items, func(a, b *item) int { return cmp.Compare(int64(b.Picks)*pieces(a), int64(a.Picks)*pieces(b)) })
	for _, it := range items {
		var sum int64
		for _, d := range distances[:it.free*it.span] {
			sum += int64(d)
		}
		distances = distances[it.free*it.span:]
		if sliced += int64(it.Picks) * sum / pieces(it); it.copies() > 1 {
			sliced -= int64(it.free) // each copy's travel may be rounded down
		}
	}
	return max(nearest, sliced)
}
