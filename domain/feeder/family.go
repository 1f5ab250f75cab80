package feeder

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/snug/snug/domain/proof"
)

// A stop is one of several setups, with feeders that are known to fit.
type stop struct {
	*model
	name string
	// alone is its best layout with no regard to other stops.
	alone layout
	// standsFor is set in a stop that is only for bounds. It has all the feeders
	// of a job of this many passes, which need not be on the rack together.
	standsFor int
}

// A tour is a layout for each of some stops.
type tour struct {
	stops           []*stop
	layouts         []layout
	changes, travel int64
}

func (t tour) better(than tour) bool {
	return cmp.Or(cmp.Compare(t.changes, than.changes), cmp.Compare(t.travel, than.travel)) < 0
}

// planInTurn gives each board and pass a setup of its own. It first settles
// which feeders each setup holds, and then where they go.
func (pl *planner) planInTurn() error {
	pl.pending = 8 * len(pl.jobs)
	demand := map[string]int{}
	for _, j := range pl.jobs {
		for _, f := range j.tape {
			demand[f.Part]++
		}
	}
	for _, l := range pl.current {
		demand[l.Part]++
	}
	var batches []batch
	var boards [][]*stop
	var value, bound float64
	for _, j := range pl.jobs {
		b, priority, err := pl.split(j, demand)
		if err != nil {
			return err
		}
		batches, boards = append(batches, b), append(boards, b.stops)
		value, bound = value+priority.Value, bound+priority.Bound
	}
	pl.Summary = proof.Summarize(decimal(value), decimal(bound))

	given := slices.Concat(boards...)
	orders := [][]*stop{given}
	if pl.Problem.Reorder {
		if best := pl.bestOrder(boards); !slices.Equal(best, given) {
			orders = append(orders, best)
		}
	}
	pl.pending, pl.effort = len(given)*(2+4*len(orders)), max(1/float64(len(given)), 0.05)
	var travelBound int64
	for _, b := range batches {
		least, err := pl.planAlone(b)
		if err != nil {
			return err
		}
		travelBound += least
	}
	best, err := pl.bestTour(orders)
	if err != nil {
		return err
	}
	state, listed := pl.current, pl.current
	for k, st := range best.stops {
		m := st.from(state, 1, nil)
		pl.addSetup(st.name, m, best.layouts[k])
		state, listed = m.after(best.layouts[k]), pl.addBaseline(st.from(listed, 1, nil))
	}
	pl.Changes = proof.Summarize(float64(best.changes), float64(pl.familyChangesBound(batches)))
	pl.Travel = proof.Summarize(float64(best.travel), float64(travelBound))
	return nil
}

// planAlone gives each stop of a batch its layout of least travel, and returns
// a bound on the batch's travel.
func (pl *planner) planAlone(b batch) (int64, error) {
	for _, st := range b.stops {
		s := pl.newSearch(st.model, st.alone)
		if err := s.stages((*search).leastTravel); err != nil {
			return 0, err
		}
		if st.alone = s.best; b.settled() {
			return s.travelBound(), nil
		}
	}
	return b.travelBound()
}

// split chooses the feeders of each pass of a job. Among equals it prefers the
// parts in the greatest demand.
func (pl *planner) split(j job, demand map[string]int) (b batch, priority proof.Summary, err error) {
	rank := map[string]int{}
	for i, f := range j.tape {
		rank[f.Part] = i
	}
	rest := slices.SortedStableFunc(slices.Values(j.tape), func(a, b Feeder) int { return demand[b.Part] - demand[a.Part] })
	passes := max(pl.Problem.Passes, 1)
	var stops []*stop
	var first, s *search
	for len(stops) < passes {
		m, err := newModel(pl.grid, rest)
		if err != nil {
			return b, priority, err
		}
		s = pl.newSearch(m)
		if err := s.stages((*search).mostPriority); err != nil {
			return b, priority, err
		}
		if len(stops) == 0 {
			first = s
			priority.Bound = min(m.priority(m.fullWorth()), float64(passes)*m.priority(s.worthBound))
		} else if len(s.best) == len(s.fixed) {
			break
		} else {
			priority.Value -= m.priority(m.score(m.fixed).worth)
		}
		priority.Value += m.priority(s.worth)
		var chosen []Feeder
		chosen, rest = m.divide(s.best)
		slices.SortFunc(chosen, func(a, b Feeder) int { return rank[a.Part] - rank[b.Part] })
		st, err := newStop(j.name, chosen, m, s.best)
		if err != nil {
			return b, priority, err
		}
		if stops = append(stops, st); s.allFit() {
			break
		}
	}
	pl.addLeftOut(j, s)
	if len(stops) > 1 {
		for k, st := range stops {
			st.name = fmt.Sprintf("%s, pass %d", cmp.Or(j.name, "board"), k+1)
		}
	}
	return newBatch(stops, first), priority, nil
}

// divide returns the feeders that l holds, and those for a further pass.
func (m *model) divide(l layout) (chosen, rest []Feeder) {
	for i, count := range m.counts(l) {
		in, out := *m.items[i].Feeder, *m.items[i].Feeder
		in.Copies, in.Picks = count, 0
		for nth := range count {
			in.Picks += out.picksOf(nth)
		}
		if count > 0 {
			chosen = append(chosen, in)
		}
		if missing := out.copies() - count; missing > 0 || len(out.Fixed) > 0 {
			// A fixed copy stays through every pass, but does its picks in the first.
			out.Copies, out.Picks, out.carried = len(out.Fixed)+missing, out.Picks-in.Picks, true
			rest = append(rest, out)
		}
	}
	return chosen, rest
}

// newStop makes a stop of the feeders that layout l of another model holds.
func newStop(name string, feeders []Feeder, of *model, l layout) (*stop, error) {
	m, err := newModel(of.grid, feeders)
	if err != nil {
		return nil, err
	}
	index := map[string]int{}
	for i, f := range feeders {
		index[f.Part] = i
	}
	st := &stop{model: m, name: name, alone: slices.Clone(m.fixed)}
	for _, sp := range l[len(of.fixed):] {
		st.alone = append(st.alone, spot{index[of.items[sp.item].Part], sp.place})
	}
	return st, nil
}

// bestTour tries each order in two ways and returns the tour of fewest changes.
func (pl *planner) bestTour(orders [][]*stop) (tour, error) {
	var alone []layout
	for _, st := range orders[0] {
		alone = append(alone, st.alone)
	}
	best := pl.measure(orders[0], alone)
	pl.Alone = int(best.changes)
	for _, stops := range orders {
		for _, grouped := range []bool{false, true} {
			if loads, removals := pl.leastChanges(stops); grouped && best.changes == int64(loads+removals) {
				continue
			}
			layouts, err := pl.walk(stops, grouped)
			if err != nil {
				return tour{}, err
			}
			if t := pl.shorten(pl.measure(stops, layouts)); t.better(best) {
				best = t
			}
		}
	}
	return best, nil
}

func (pl *planner) measure(stops []*stop, layouts []layout) tour {
	t, state := tour{stops: stops, layouts: layouts}, pl.current
	for k, st := range stops {
		m := st.from(state, 1, nil)
		t.changes += int64(m.settle(layouts[k]).changes)
		t.travel += m.score(layouts[k]).travel
		state = m.after(layouts[k])
	}
	return t
}

// walk plans the stops one after another, each from the rack that the last
// left. It looks ahead by charging for the removal of a part that is needed
// again, the more the sooner, and by counting the picks to come. If grouped, it
// also keeps parts that retire together side by side, so that they leave room
// for wide feeders.
func (pl *planner) walk(stops []*stop, grouped bool) ([]layout, error) {
	const horizon = 3 // stops ahead that are told apart
	var layouts []layout
	state := pl.current
	for k, st := range stops {
		reload, life := map[string]int{}, map[string]int{}
		for ahead, later := range stops[k+1:] {
			for _, it := range later.items {
				reload[it.Part], life[it.Part] = max(reload[it.Part], horizon-ahead, 1), min(ahead+1, horizon)
			}
		}
		m := st.from(state, horizon, reload)
		if !grouped {
			clear(life)
		}
		m.favour(picksAhead(stops[k+1:]), life)
		s := pl.newSearch(m, st.alone)
		if err := s.stages((*search).fewestChanges, (*search).leastTravel); err != nil {
			return nil, err
		}
		layouts, state = append(layouts, s.best), st.from(state, 1, nil).after(s.best)
	}
	return layouts, nil
}

// picksAhead returns the picks of each part over the stops that it would stay
// for, those from the first on that all need it.
func picksAhead(stops []*stop) map[string]int {
	picks, stays := map[string]int{}, map[string]int{}
	for k, st := range stops {
		for _, it := range st.items {
			if stays[it.Part] == k {
				picks[it.Part] += it.Picks
				stays[it.Part]++
			}
		}
	}
	return picks
}

// favour adds further picks to the parts, and makes those of a higher rank seem
// busier than all below, which draws them together near the board.
func (m *model) favour(further, rank map[string]int) {
	busiest := 0
	for _, it := range m.items {
		busiest = max(busiest, it.Picks+further[it.Part])
	}
	for i := range m.items {
		it := &m.items[i]
		f := *it.Feeder
		f.Picks = min(f.Picks+further[f.Part]+rank[f.Part]*(busiest+1)*it.span*it.copies(), MaxPicks)
		it.Feeder = &f
	}
}
