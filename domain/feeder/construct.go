package feeder

import (
	"cmp"
	"slices"
)

// A builder grows a layout one feeder at a time.
type builder struct {
	*model
	layout  layout
	taken   occupancy
	used    map[int]int // feeders by width
	missing []int       // copies by item
}

func (m *model) newBuilder() *builder {
	b := &builder{model: m, layout: slices.Clone(m.fixed), taken: slices.Clone(m.pinned), used: map[int]int{}, missing: make([]int, len(m.items))}
	for i, it := range m.items {
		b.missing[i] = it.placeable()
		b.used[it.tape()] += len(it.Fixed)
	}
	return b
}

// add mounts a spot if its feeder is wanted and in stock and its place is free.
func (b *builder) add(sp spot) bool {
	width := b.items[sp.item].tape()
	if b.missing[sp.item] == 0 || !b.inStock(b.used, width) || !b.taken.free(sp.place) {
		return false
	}
	b.missing[sp.item]--
	b.used[width]++
	b.taken.take(sp.place)
	b.layout = append(b.layout, sp)
	return true
}

// keepHomes leaves feeders where they are now.
func (b *builder) keepHomes() *builder {
	for _, e := range b.entries {
		if e.item == none {
			continue
		}
		if p, ok := b.items[e.item].at(e.left); ok {
			b.add(spot{e.item, p})
		}
	}
	return b
}

// fill mounts the missing feeders in the given order of items, each in the
// first free place by the given order of places. Nil keeps an order as it is.
func (b *builder) fill(itemOrder func(a, b *item) int, placeOrder func(a, b place) int) layout {
	order := make([]int, len(b.items))
	for i := range order {
		order[i] = i
	}
	if itemOrder != nil {
		slices.SortStableFunc(order, func(i, j int) int { return itemOrder(&b.items[i], &b.items[j]) })
	}
	// A place that is taken stays taken, so each shape walks its places once.
	untried := map[*shape][]place{}
	for _, i := range order {
		it := &b.items[i]
		if b.missing[i] == 0 {
			continue
		}
		places, ok := untried[it.shape]
		if !ok {
			if places = it.places; placeOrder != nil {
				places = slices.SortedStableFunc(slices.Values(places), placeOrder)
			}
		}
		for ; len(places) > 0 && b.missing[i] > 0 && b.inStock(b.used, it.tape()); places = places[1:] {
			b.add(spot{i, places[0]})
		}
		untried[it.shape] = places
	}
	return b.layout
}

func byWorth(a, b *item) int {
	return cmp.Compare(float64(b.worth)/float64(max(b.span, 1)), float64(a.worth)/float64(max(a.span, 1)))
}

func byPicks(a, b *item) int {
	return cmp.Compare(float64(b.Picks)/float64(b.copies()*max(b.span, 1)), float64(a.Picks)/float64(a.copies()*max(a.span, 1)))
}

// byDifficulty puts wide feeders and those with few places first.
func byDifficulty(a, b *item) int {
	return cmp.Or(cmp.Compare(len(a.places), len(b.places)), cmp.Compare(b.span, a.span))
}

func byDistance(a, b place) int { return cmp.Compare(a.distance, b.distance) }

// listOrder fills the slots from the first, in the order of the list.
func (m *model) listOrder() layout { return m.newBuilder().fill(nil, nil) }

// quickLayouts returns layouts that need no solver. One of them usually shows
// that everything fits.
func (m *model) quickLayouts() []layout {
	layouts := []layout{
		m.newBuilder().fill(byPicks, byDistance),
		m.newBuilder().fill(byDifficulty, nil),
		m.newBuilder().fill(byWorth, nil),
		m.listOrder(),
	}
	if len(m.entries) == 0 {
		return layouts
	}
	filled := make([]int, len(m.slots)+1) // entries that start left of each column
	for _, e := range m.entries {
		filled[e.left+1]++
	}
	for c := range m.slots {
		filled[c+1] += filled[c]
	}
	byEvictions := func(a, b place) int {
		return cmp.Compare(filled[a.right+1]-filled[a.left], filled[b.right+1]-filled[b.left])
	}
	return append(layouts,
		m.newBuilder().keepHomes().fill(byPicks, func(a, b place) int { return cmp.Or(byEvictions(a, b), byDistance(a, b)) }),
		m.newBuilder().keepHomes().fill(byDifficulty, byEvictions),
		m.newBuilder().keepHomes().fill(byWorth, byEvictions))
}

// complete makes a layout of free spots that do not overlap: it drops those
// beyond the stock and adds whatever else fits.
func (m *model) complete(spots []spot) layout {
	b := m.newBuilder()
	for _, sp := range slices.SortedStableFunc(slices.Values(spots), func(a, b spot) int {
		return cmp.Compare(m.items[b.item].worth, m.items[a.item].worth)
	}) {
		b.add(sp)
	}
	return b.fill(byWorth, byDistance)
}
