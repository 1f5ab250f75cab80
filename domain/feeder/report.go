package feeder

import (
	"cmp"
	"fmt"
	"slices"
)

// maxBottlenecks is how many crowded stretches of a rack are worth naming.
const maxBottlenecks = 3

func (m *model) placement(f *Feeder, p place, action Action) Placement {
	return Placement{Feeder: f, Bank: m.Banks[m.bank[p.left]].Name, Slots: m.numbers(p), Holder: m.slots[p.left].Name, Action: action}
}

// addSetup adds a layout to the plan.
func (pl *planner) addSetup(name string, m *model, l layout) {
	c, nth := m.settle(l), make([]int, len(m.items))
	setup := Setup{Name: name, Changes: c.changes, Travel: float64(m.score(l).travel)}
	for k, sp := range l {
		f := m.items[sp.item].Feeder
		p := m.placement(f, sp.place, Load)
		p.Picks = f.picksOf(nth[sp.item])
		nth[sp.item]++
		if m.home(sp) != none {
			p.Action = Keep
		} else if e := c.source[k]; e != none {
			p.Action, p.From = Move, m.numbers(m.entries[e].place)
		}
		if nth[sp.item] <= f.resting() {
			p.Action = Leave
			setup.Idle = append(setup.Idle, p)
		} else {
			setup.Feeders = append(setup.Feeders, p)
		}
	}
	leftover := func(e entry, action Action) Placement {
		f := &Feeder{Part: e.Part, Number: e.Number, Width: e.Width, Slots: e.Slots}
		if known, ok := pl.parts[e.Part]; ok && known.tape() == e.Width {
			f = known
		}
		return m.placement(f, e.place, action)
	}
	for _, e := range c.idle {
		setup.Idle = append(setup.Idle, leftover(m.entries[e], Leave))
	}
	for _, e := range c.removed {
		setup.Removed = append(setup.Removed, leftover(m.entries[e], Remove))
	}
	for _, list := range [][]Placement{setup.Feeders, setup.Idle, setup.Removed} {
		slices.SortFunc(list, func(a, b Placement) int { return m.column[a.Slots.First] - m.column[b.Slots.First] })
	}
	pl.Setups = append(pl.Setups, setup)
	pl.Placed += len(setup.Feeders)
	pl.Total += len(setup.Feeders)
}

// addBaseline adds what filling m in list order gives, and returns the rack after it.
func (pl *planner) addBaseline(m *model) []Loaded {
	l := m.listOrder()
	sc := m.score(l)
	pl.ListOrder.Priority = decimal(pl.ListOrder.Priority + m.priority(sc.worth))
	pl.ListOrder.Changes += m.settle(l).changes
	pl.ListOrder.Travel += float64(sc.travel)
	return m.after(l)
}

// addLeftOut adds the parts of j that the last search for it has no slot for.
func (pl *planner) addLeftOut(j job, s *search) {
	counts, used := s.counts(s.best), map[int]int{}
	for i := range s.items {
		used[s.items[i].tape()] += counts[i]
	}
	var crowded []*shape
	for i := range s.items {
		it := &s.items[i]
		if counts[i] == it.copies() {
			continue
		}
		reason := s.reason(it, used)
		if counts[i] > it.resting() {
			reason += "; a copy that is mounted can do its picks"
		}
		for nth := counts[i]; nth < it.copies(); nth++ {
			pl.Unplaced = append(pl.Unplaced, Unplaced{it.Feeder, j.name, it.picksOf(nth), reason})
			pl.Total++
		}
		if len(it.places) > 0 && s.inStock(used, it.tape()) {
			crowded = append(crowded, it.shape)
		}
	}
	for _, line := range s.bottlenecks(crowded, used) {
		if len(pl.jobs) > 1 {
			line = j.name + ": " + line
		}
		pl.Bottlenecks = append(pl.Bottlenecks, line)
	}
	for i := range j.apart {
		f := &j.apart[i]
		reason := "placed by hand"
		if f.Supply == Tray {
			reason = "supplied in a tray"
		}
		if f.Why != "" {
			reason += ": " + f.Why
		}
		pl.Unplaced = append(pl.Unplaced, Unplaced{f, j.name, f.Picks, reason})
	}
}

// reason says why a copy of an item is left out.
func (m *model) reason(it *item, used map[int]int) string {
	where := "on the rack"
	if len(it.Allowed) > 0 {
		where = "in " + it.Allowed.named()
	}
	empty := make(occupancy, len(m.slots))
	span, lanes := m.span(it.Width, it.Slots), !slices.ContainsFunc(m.slots, func(s Slot) bool { return s.Lane == 0 && !s.Blocked })
	lanes = lanes && m.openSlots() > 0
	switch {
	case len(it.places) == 0 && len(m.shapeOf(it.Feeder, empty).places) > 0:
		return "fixed feeders take all the room for it " + where
	case len(it.places) == 0 && lanes && it.Width == 0:
		return "the rack has lanes, so it needs a tape width"
	case len(it.places) == 0 && lanes:
		return fmt.Sprintf("there is no usable %d mm lane %s", it.Width, where)
	case len(it.places) == 0 && span == 0:
		return fmt.Sprintf("the rack has no feeder for %d mm tape", it.Width)
	case len(it.places) == 0 && span == 1:
		return "there is no usable slot " + where
	case len(it.places) == 0:
		return fmt.Sprintf("it needs %d usable slots side by side, and there are none %s", span, where)
	case !m.inStock(used, it.tape()):
		return fmt.Sprintf("no %d mm feeder is left of the %d in stock", it.tape(), m.Stock[it.tape()])
	case lanes:
		return fmt.Sprintf("every %d mm lane %s is taken", it.tape(), where)
	case it.span == 1:
		return "no slot is left " + where
	}
	return fmt.Sprintf("no %d slots side by side are left %s", it.span, where)
}

// bottlenecks names the stocks that run out, and then the stretches of rack
// that the crowded shapes are confined to, those with the dearest slots first.
func (s *search) bottlenecks(crowded []*shape, used map[int]int) []string {
	var lines []string
	wanted := map[int]int{}
	var widths []int
	for i := range s.items {
		it := &s.items[i]
		if wanted[it.tape()] == 0 {
			widths = append(widths, it.tape())
		}
		wanted[it.tape()] += len(it.Fixed) + it.placeable()
	}
	slices.Sort(widths)
	for _, w := range slices.Compact(widths) {
		if !s.inStock(used, w) && wanted[w] > used[w] {
			lines = append(lines, fmt.Sprintf("%d mm feeders: %d wanted, %d in stock", w, wanted[w], s.Stock[w]))
		}
	}
	var stretches []stretch
	seenShape, seenSlots := map[*shape]bool{}, map[string]bool{}
	if len(crowded) > 0 {
		crowded = append(crowded, s.everywhere())
	}
	for _, sh := range crowded {
		if seenShape[sh] {
			continue
		}
		seenShape[sh] = true
		if st := s.stretchOf(sh); !seenSlots[st.slots.String()] {
			seenSlots[st.slots.String()] = true
			stretches = append(stretches, st)
		}
	}
	slices.SortStableFunc(stretches, func(a, b stretch) int { return cmp.Or(cmp.Compare(b.price, a.price), a.size-b.size) })
	named := 0
	for _, st := range stretches {
		if feeders, slots := s.demand(st); slots > st.size && named < maxBottlenecks {
			verb := "are"
			if st.size == 1 {
				verb = "is"
			}
			lines = append(lines, fmt.Sprintf("%s %s wanted by %d feeders, which need %d slots and have %d", st.slots.named(), verb, feeders, slots, st.size))
			named++
		}
	}
	return lines
}

// everywhere returns a shape with a place on every slot that is left to fill.
func (m *model) everywhere() *shape {
	sh := &shape{}
	for c, slot := range m.slots {
		if !slot.Blocked && !m.pinned[c] {
			sh.places = append(sh.places, place{left: c, right: c})
		}
	}
	return sh
}

// A stretch is the slots that the places of some shape cover.
type stretch struct {
	columns occupancy
	slots   Ranges
	size    int
	price   float64 // the mean, rounded so that equal ones tie
}

func (s *search) stretchOf(sh *shape) stretch {
	st := stretch{columns: make(occupancy, len(s.slots))}
	for _, p := range sh.places {
		st.columns.take(p)
	}
	for c, in := range st.columns {
		if in {
			st.slots = append(st.slots, Range{s.slots[c].Number, s.slots[c].Number})
			st.size++
			st.price += s.prices.At(c)
		}
	}
	st.slots, st.price = st.slots.merged(), float64(float32(st.price/float64(st.size)))
	return st
}

// demand counts the feeders that can go nowhere but in a stretch, and their slots.
func (s *search) demand(st stretch) (feeders, slots int) {
	confined := map[*shape]bool{}
	for i := range s.items {
		it := &s.items[i]
		in, known := confined[it.shape]
		if !known {
			in = !slices.ContainsFunc(it.places, func(p place) bool { return slices.Contains(st.columns[p.left:p.right+1], false) })
			confined[it.shape] = in
		}
		if in {
			feeders, slots = feeders+it.placeable(), slots+it.placeable()*it.span
		}
	}
	return feeders, slots
}
