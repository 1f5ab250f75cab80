package feeder

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/snug/snug/internal/exact"
)

// MaxPlaces limits the pairs of a distinct feeder and a place open to it.
const MaxPlaces = 4_000_000

var errTooLarge = fmt.Errorf("the feeders have more than %d possible places between them, the most that can be planned; plan fewer feeders or slots at a time", MaxPlaces)

// A model is one setup to be planned: tape feeders, a rack and what is on it.
type model struct {
	*grid
	items   []item
	entries []entry
	fixed   layout
	pinned  occupancy // the columns of fixed
	// changeCost is what a load or a move costs. It is 0 on an empty rack,
	// where there is no setup to stay close to.
	changeCost int
	unit       exact.Unit
	// crumbs is one more than the number of feeders of priority 0. Each of those
	// is worth 1 and a unit of priority is worth crumbs, so they only break ties.
	crumbs int
}

// An item is a feeder with what the model has worked out about it.
type item struct {
	*Feeder
	*shape
	free  int   // copies that are not fixed
	worth int64 // of one copy
	homes []int // its entries
}

// A spot is one copy of an item in a place.
type spot struct {
	item int
	place
}

// A layout is the feeders that a setup picks from, the fixed ones first.
type layout []spot

// A score holds the three objectives of a layout.
type score struct{ worth, cost, travel int64 }

func (s score) better(than score) bool {
	return cmp.Or(cmp.Compare(than.worth, s.worth), cmp.Compare(s.cost, than.cost), cmp.Compare(s.travel, than.travel)) < 0
}

func newModel(g *grid, feeders []Feeder) (*model, error) {
	m := &model{grid: g, items: make([]item, len(feeders)), pinned: make(occupancy, len(g.slots))}
	for i := range feeders {
		f := &feeders[i]
		m.items[i] = item{Feeder: f, free: f.copies() - len(f.Fixed)}
	}
	if err := m.pin(); err != nil {
		return nil, err
	}
	type key struct {
		width, slots int
		allowed      string
	}
	shapes, places := map[key]*shape{}, 0
	for i := range m.items {
		it := &m.items[i]
		k := key{it.Width, it.Slots, it.Allowed.String()}
		if shapes[k] == nil {
			shapes[k] = g.shapeOf(it.Feeder, m.pinned)
			shapes[k].id = len(shapes)
			if places += len(shapes[k].places); places > MaxPlaces {
				return nil, errTooLarge
			}
		}
		it.shape = shapes[k]
	}
	return m, m.weigh()
}

// pin places the fixed feeders.
func (m *model) pin() error {
	used := map[int]int{}
	for i, it := range m.items {
		for _, slot := range it.Fixed {
			p, err := m.fixedPlace(it.Feeder, slot)
			if err != nil {
				return err
			}
			if !m.pinned.free(p) {
				other := m.fixed[slices.IndexFunc(m.fixed, func(s spot) bool { return s.left <= p.right && p.left <= s.right })]
				return fmt.Errorf("%v is fixed at %s and %v at %s, which overlap; move one or clear its Fixed cell",
					m.items[other.item].Feeder, Ranges{m.numbers(other.place)}.named(), it.Feeder, Ranges{m.numbers(p)}.named())
			}
			if !m.inStock(used, it.tape()) {
				return fmt.Errorf("%v is fixed, but the stock of %d mm feeders, %d, does not cover the fixed ones", it.Feeder, it.tape(), m.Stock[it.tape()])
			}
			used[it.tape()]++
			m.pinned.take(p)
			m.fixed = append(m.fixed, spot{i, p})
		}
	}
	return nil
}

// inStock reports whether a feeder of this width is left beyond those used.
func (m *model) inStock(used map[int]int, width int) bool {
	stock, limited := m.Stock[width]
	return !limited || used[width] < stock
}

// decimal rounds a priority, or a sum of them, to the places that count.
func decimal(x float64) float64 { return math.Round(x*1e6) / 1e6 }

// weigh turns priorities into whole numbers, so that every bound can be exact.
func (m *model) weigh() error {
	priorities := make([]float64, len(m.items))
	m.crumbs = 1
	for i, it := range m.items {
		if priorities[i] = decimal(it.Priority); priorities[i] == 0 {
			m.crumbs += it.copies()
		}
	}
	m.unit = exact.UnitOf(slices.Values(priorities))
	total := 0.0
	for i := range m.items {
		worth := max(m.unit.Count(priorities[i])*float64(m.crumbs), 1)
		if total += worth * float64(m.items[i].copies()); !m.unit.Exists() || total > maxTotal {
			return errors.New("the priorities have too many digits between the largest and the finest; round them")
		}
		m.items[i].worth = int64(worth)
	}
	return nil
}

// priority converts a total worth to the user's units.
func (m *model) priority(worth int64) float64 { return m.unit.Times(float64(worth / int64(m.crumbs))) }

// travel returns the mm that the head covers for one copy at this distance.
func (it *item) travel(distance int) int64 {
	copies := int64(max(it.copies()-it.resting(), 1))
	return (int64(it.Picks)*int64(distance) + copies/2) / copies
}

// placeable returns how many of the item's free copies have any place to go.
func (it *item) placeable() int {
	if len(it.places) == 0 {
		return 0
	}
	return it.free
}

func (m *model) score(l layout) score {
	var s score
	for k, sp := range l {
		it := &m.items[sp.item]
		s.worth += it.worth
		if k >= len(m.fixed) || !it.carried {
			s.travel += it.travel(sp.distance)
		}
	}
	if m.changeCost > 0 {
		s.cost = m.settle(l).cost
	}
	return s
}

// fullWorth is the worth of a layout that holds everything that has a place.
func (m *model) fullWorth() int64 {
	var worth int64
	for _, it := range m.items {
		worth += it.worth * int64(len(it.Fixed)+it.placeable())
	}
	return worth
}

// counts returns how many copies of each item l holds.
func (m *model) counts(l layout) []int {
	counts := make([]int, len(m.items))
	for _, sp := range l {
		counts[sp.item]++
	}
	return counts
}
