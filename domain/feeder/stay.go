package feeder

import "slices"

// Limits on shorten.
const (
	widestSwap = 12        // columns on each side
	swapTrials = 4_000_000 // in all
)

// A stay is one feeder in one place, from the stop that mounts it to the last
// stop before it is moved or removed.
type stay struct {
	left, right, first, last int
	// held says that it cannot go elsewhere: it is fixed, or was there at the start.
	held   bool
	visits []visit
}

// A visit is a stay's spot in the layout of a stop that picks from it.
type visit struct {
	*item
	*spot
}

// A calendar holds the stay, if any, at each stop and column.
type calendar [][]*stay

func (c calendar) mark(s, as *stay) {
	for k := s.first; k <= s.last; k++ {
		for column := s.left; column <= s.right; column++ {
			c[k][column] = as
		}
	}
}

// shorten returns t with less travel and no more changes. Planning a stop at a
// time cannot see what a place will cost later stops, so this swaps whole stays,
// which leaves every load and removal as it is.
func (pl *planner) shorten(t tour) tour {
	layouts := make([]layout, len(t.layouts))
	for k, l := range t.layouts {
		layouts[k] = slices.Clone(l)
	}
	c, stays := pl.calendarOf(t.stops, layouts)
	var moved []*stay
	for trials, improved := swapTrials, true; improved; {
		improved = false
		for _, s := range stays {
			if s.held || trials <= 0 || pl.ctx.Err() != nil {
				continue
			}
			trials -= len(pl.slots)
			for left := range pl.slots {
				var w swap
				if w, moved = c.swapFor(s, left-s.left, moved[:0]); w.saving(moved) > 0 {
					c.apply(w, moved)
					improved = true
				}
			}
		}
	}
	if u := pl.measure(t.stops, layouts); u.better(t) {
		return u
	}
	return t
}

// calendarOf returns the stays of a tour, whose visits point into layouts.
func (pl *planner) calendarOf(stops []*stop, layouts []layout) (calendar, []*stay) {
	var stays []*stay
	c, state := make(calendar, len(stops)), pl.current
	for k, st := range stops {
		c[k] = make([]*stay, len(pl.slots))
		occupy := func(p place, kept bool) *stay {
			s := &stay{left: p.left, right: p.right, first: k, held: kept}
			if kept && k > 0 && c[k-1][p.left] != nil && c[k-1][p.left].right == p.right {
				s = c[k-1][p.left]
			} else {
				stays = append(stays, s)
			}
			s.last = k
			c.mark(s, s)
			return s
		}
		m := st.from(state, 1, nil)
		for i, sp := range layouts[k] {
			s := occupy(sp.place, m.home(sp) != none)
			s.held, s.visits = s.held || i < len(m.fixed), append(s.visits, visit{&st.items[sp.item], &layouts[k][i]})
		}
		for _, e := range m.settle(layouts[k]).idle {
			occupy(m.entries[e].place, true)
		}
		state = m.after(layouts[k])
	}
	return c, stays
}

// A swap exchanges the columns left to right with those shift further on, over
// the stops first to last.
type swap struct{ left, right, first, last, shift int }

// shiftOf returns how far the swap takes one of its stays.
func (w swap) shiftOf(s *stay) int {
	if s.left <= w.right && w.left <= s.right {
		return w.shift
	}
	return -w.shift
}

// swapFor returns the smallest swap that shifts s and cuts no stay, and appends
// its stays to moved. It appends none if there is no such swap.
func (c calendar) swapFor(s *stay, shift int, moved []*stay) (swap, []*stay) {
	for w := (swap{s.left, s.right, s.first, s.last, shift}); ; moved = moved[:0] {
		if w.right-w.left >= min(widestSwap, max(shift, -shift)) || w.left+min(shift, 0) < 0 || w.right+max(shift, 0) >= len(c[0]) {
			return w, moved
		}
		grown := w
		for _, offset := range [2]int{0, shift} {
			for k := w.first; k <= w.last; k++ {
				for column := w.left + offset; column <= w.right+offset; column++ {
					o := c[k][column]
					if o == nil {
						continue
					} else if o.held {
						return w, moved[:0]
					} else if k == o.first && column == o.left {
						moved = append(moved, o)
					}
					grown = swap{min(grown.left, o.left-offset), max(grown.right, o.right-offset), min(grown.first, o.first), max(grown.last, o.last), shift}
				}
			}
		}
		if grown == w {
			return w, moved
		}
		w = grown
	}
}

// saving returns the travel that the swap saves, or 0 if it breaks a feeder's rules.
func (w swap) saving(moved []*stay) int64 {
	var saved int64
	for _, s := range moved {
		for _, v := range s.visits {
			p, ok := v.at(s.left + w.shiftOf(s))
			if !ok || p.span() != v.place.span() {
				return 0
			}
			saved += v.travel(v.distance) - v.travel(p.distance)
		}
	}
	return saved
}

func (c calendar) apply(w swap, moved []*stay) {
	for _, s := range moved {
		c.mark(s, nil)
	}
	for _, s := range moved {
		shift := w.shiftOf(s)
		s.left, s.right = s.left+shift, s.right+shift
		c.mark(s, s)
		for _, v := range s.visits {
			v.place, _ = v.at(s.left) // saving has found it
		}
	}
}
