package feeder

import (
	"fmt"
	"math"
	"slices"
)

// A grid is a rack laid out as one line of columns.
type grid struct {
	*Rack
	slots  []Slot
	bank   []int       // by column
	column map[int]int // by slot number
}

// A place is the columns that one feeder takes.
type place struct {
	left, right int
	distance    int // whole mm from its middle to the board
}

func (p place) span() int { return p.right - p.left + 1 }

func newGrid(r *Rack) *grid {
	g := &grid{Rack: r, column: map[int]int{}}
	for b, bank := range r.Banks {
		for _, s := range bank.Slots {
			g.column[s.Number] = len(g.slots)
			g.slots, g.bank = append(g.slots, s), append(g.bank, b)
		}
	}
	return g
}

// joined reports whether one feeder can cover column c and the next.
func (g *grid) joined(c int) bool {
	return c+1 < len(g.slots) && g.bank[c] == g.bank[c+1] && g.slots[c].Number+1 == g.slots[c+1].Number &&
		g.slots[c].Lane == 0 && g.slots[c+1].Lane == 0
}

func (g *grid) numbers(p place) Range { return Range{g.slots[p.left].Number, g.slots[p.right].Number} }

// A misfit is why a feeder cannot start at some column.
type misfit int

const (
	fits misfit = iota
	wrongLane
	tooWide
	pastBank
	onBlocked
	notAllowed
)

// fit returns the place that f takes from column left, where span is what it
// takes of ordinary slots.
func (g *grid) fit(f *Feeder, span, left int) (place, misfit) {
	if lane := g.slots[left].Lane; lane != 0 {
		if lane != f.tape() {
			return place{}, wrongLane
		}
		span = 1
	}
	if span == 0 {
		return place{}, tooWide
	}
	right := left + span - 1
	for c := left; c <= right; c++ {
		switch {
		case g.slots[c].Blocked:
			return place{}, onBlocked
		case len(f.Allowed) > 0 && !f.Allowed.Contains(g.slots[c].Number):
			return place{}, notAllowed
		case c < right && !g.joined(c):
			return place{}, pastBank
		}
	}
	a, b := g.slots[left].At, g.slots[right].At
	return place{left, right, int(math.Round(math.Hypot((a.X+b.X)/2-g.Board.X, (a.Y+b.Y)/2-g.Board.Y)))}, fits
}

// fixedPlace returns the place of a copy of f that is fixed at slot.
func (g *grid) fixedPlace(f *Feeder, slot int) (place, error) {
	left, ok := g.column[slot]
	if !ok {
		return place{}, fmt.Errorf("%v is fixed at slot %d, but the rack has %s", f, slot, g.Numbers().named())
	}
	span := g.span(f.Width, f.Slots)
	p, why := g.fit(f, span, left)
	var fault string
	switch why {
	case fits:
		return p, nil
	case wrongLane:
		fault = fmt.Sprintf("that lane takes only %d mm tape", g.slots[left].Lane)
	case tooWide:
		fault = fmt.Sprintf("the rack has no feeder for %d mm tape", f.Width)
	case pastBank:
		fault = fmt.Sprintf("its %d slots would run past the end of bank %q", span, g.Banks[g.bank[left]].Name)
	case onBlocked:
		fault = "it would cover a blocked slot"
	case notAllowed:
		fault = "it is only allowed in " + f.Allowed.named()
	}
	return place{}, fmt.Errorf("%v is fixed at slot %d, but %s", f, slot, fault)
}

// A shape holds the places open to all feeders of one width and allowed set.
type shape struct {
	id                int
	places            []place // from left to right
	span              int     // of the narrowest place
	nearest, farthest int
}

// at returns the place that starts at column left.
func (s *shape) at(left int) (place, bool) {
	i, ok := slices.BinarySearchFunc(s.places, left, func(p place, left int) int { return p.left - left })
	if !ok {
		return place{}, false
	}
	return s.places[i], true
}

func (g *grid) shapeOf(f *Feeder, taken occupancy) *shape {
	s, span := &shape{}, g.span(f.Width, f.Slots)
	for left := range g.slots {
		p, why := g.fit(f, span, left)
		if why != fits || !taken.free(p) {
			continue
		}
		if len(s.places) == 0 {
			s.span, s.nearest = p.span(), p.distance
		}
		s.places = append(s.places, p)
		s.span, s.nearest, s.farthest = min(s.span, p.span()), min(s.nearest, p.distance), max(s.farthest, p.distance)
	}
	return s
}

// An occupancy says which columns are taken.
type occupancy []bool

func (o occupancy) free(p place) bool { return !slices.Contains(o[p.left:p.right+1], true) }

func (o occupancy) take(p place) {
	for c := p.left; c <= p.right; c++ {
		o[c] = true
	}
}
