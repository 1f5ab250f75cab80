package feeder

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
)

// A Problem is some boards to build on a machine.
type Problem struct {
	Rack Rack
	// Boards get one common setup if all their feeders fit, or else one each.
	Boards []Board
	// Current is what is on the machine now.
	Current []Loaded
	// Passes is how often a board may go through the machine, each time with the
	// feeders that the passes before had no room for. Zero means once.
	Passes int
	// Reorder lets the boards run in the order that takes the fewest changes.
	Reorder bool
	// Warnings say what looked wrong in reading the problem, and Notes what was
	// taken for granted. The plan passes them on.
	Warnings, Notes []string
}

// A job is a board as it is planned: its picks and priorities are multiplied
// by its quantity.
type job struct {
	name        string
	tape, apart []Feeder
}

// A planner holds a problem that has been checked and put in order.
type planner struct {
	*grid
	*run
	*Plan
	jobs    []job
	parts   map[string]*Feeder
	current []Loaded
}

// Solve plans the problem. If ctx ends, it returns the best plan so far.
func (p *Problem) Solve(ctx context.Context, pack ji.Packer) (*Plan, error) {
	pl, err := p.prepare()
	if err != nil {
		return nil, err
	}
	pl.run = &run{ctx: ctx, pack: pack, effort: 1}
	done, err := pl.planTogether()
	if err == nil && !done {
		err = pl.planInTurn()
	}
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(pl.Unplaced, func(a, b Unplaced) int { return int(a.Feeder.Supply - b.Feeder.Supply) })
	return pl.Plan, nil
}

func (p *Problem) validate() error {
	switch {
	case len(p.Boards) == 0:
		return errors.New("there is no board to plan")
	case len(p.Boards) > MaxBoards:
		return fmt.Errorf("%d boards are more than the %d that can be planned together", len(p.Boards), MaxBoards)
	case p.Passes < 0 || p.Passes > MaxBoards:
		return fmt.Errorf("%d passes is not between 1 and %d", p.Passes, MaxBoards)
	}
	for i := range p.Boards {
		if err := p.Boards[i].validate(); err != nil {
			return err
		}
	}
	return p.Rack.Validate()
}

func (p *Problem) prepare() (*planner, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	parts, index, err := catalogue(p.Boards)
	if err != nil {
		return nil, err
	}
	pl := &planner{grid: newGrid(&p.Rack), Plan: &Plan{Problem: p}, parts: map[string]*Feeder{}}
	for i := range parts {
		pl.parts[parts[i].Part] = &parts[i]
	}
	current, warnings, err := pl.adopt(parts, p.Current)
	if err != nil {
		return nil, err
	}
	pl.current, pl.Warnings = current, slices.Concat(p.Warnings, warnings)
	for _, b := range p.Boards {
		j, quantity := job{name: b.Name}, max(b.Quantity, 1)
		for _, f := range b.Feeders {
			part := parts[index[f.Part]]
			f.Picks, f.Priority, f.Number = f.Picks*quantity, f.Priority*float64(quantity), part.Number
			if f.Certainty != Stated {
				f.Width, f.Slots, f.Supply, f.Certainty, f.Why = part.Width, part.Slots, part.Supply, part.Certainty, part.Why
			}
			if f.Supply == Tape {
				j.tape = append(j.tape, f)
			} else {
				j.apart = append(j.apart, f)
			}
		}
		pl.jobs = append(pl.jobs, j)
	}
	return pl, nil
}

// catalogue lists each part once, as the board that is surest of it has it.
func catalogue(boards []Board) (parts []Feeder, index map[string]int, err error) {
	index = map[string]int{}
	for _, b := range boards {
		for _, f := range b.Feeders {
			i, seen := index[f.Part]
			switch {
			case !seen:
				index[f.Part], parts = len(parts), append(parts, f)
			case f.Certainty < parts[i].Certainty:
				parts[i] = f
			case f.Certainty == Stated && f.Supply == Tape && parts[i].Supply == Tape && (f.Width != parts[i].Width || f.Slots != parts[i].Slots):
				return nil, nil, fmt.Errorf("%v and %v differ in width or slots; make them agree, or name them apart", &parts[i], &f)
			}
		}
	}
	return parts, index, nil
}

// unite returns the job of building all the boards with one setup.
func unite(jobs []job) (job, error) {
	var all job
	var names []string
	tape, apart := map[string]int{}, map[string]int{}
	add := func(list *[]Feeder, index map[string]int, f Feeder) error {
		i, seen := index[f.Part]
		if !seen {
			index[f.Part], *list = len(*list), append(*list, f)
			return nil
		}
		u := &(*list)[i]
		switch {
		case len(u.Allowed) == 0:
			u.Allowed = f.Allowed
		case len(f.Allowed) > 0:
			if u.Allowed = u.Allowed.Intersect(f.Allowed); len(u.Allowed) == 0 {
				return fmt.Errorf("%v and %v are allowed in no common slot", u, &f)
			}
		}
		worth := u.Priority*float64(u.copies()) + f.Priority*float64(f.copies())
		u.Fixed = slices.Compact(slices.Sorted(slices.Values(slices.Concat(u.Fixed, f.Fixed))))
		u.Copies, u.Picks, u.Designators = max(u.Copies, f.Copies), u.Picks+f.Picks, slices.Concat(u.Designators, f.Designators)
		u.Priority = worth / float64(u.copies())
		return u.validate(1)
	}
	for _, j := range jobs {
		names = append(names, j.name)
		for _, f := range j.tape {
			if err := add(&all.tape, tape, f); err != nil {
				return job{}, err
			}
		}
		for _, f := range j.apart {
			if err := add(&all.apart, apart, f); err != nil {
				return job{}, err
			}
		}
	}
	all.name = strings.Join(names, " + ")
	return all, nil
}

// planTogether plans one setup for all boards. If that leaves feeders out
// which further setups could hold, it plans nothing and returns false.
func (pl *planner) planTogether() (done bool, err error) {
	only := len(pl.jobs) == 1 && pl.Problem.Passes <= 1
	all, err := unite(pl.jobs)
	var m *model
	if err == nil {
		m, err = newModel(pl.grid, all.tape)
	}
	if err != nil && len(pl.jobs) == 1 {
		return false, err
	}
	if err != nil || !only && !m.mightFit() {
		return false, nil // rules that clash between boards only rule out a common setup
	}
	if pl.pending = 3; !only {
		pl.pending += 6
	}
	s := pl.newSearch(m.from(pl.current, 1, nil))
	if err := s.stages((*search).mostPriority); err != nil || !only && (!s.allFit() || len(pl.jobs) > 1 && m.crowdedOut()) {
		return false, err
	}
	pl.pending = 2
	if err := s.stages((*search).fewestChanges, (*search).leastTravel); err != nil {
		return false, err
	}
	pl.addSetup(all.name, s.model, s.best)
	pl.addLeftOut(all, s)
	setup := pl.Setups[0]
	pl.Summary = proof.Summarize(s.priority(s.worth), s.priority(s.worthBound))
	pl.Travel = proof.Summarize(setup.Travel, float64(s.travelBound()))
	if pl.Changes = proof.Summarize(float64(setup.Changes), float64(s.costBound())); s.changeCost == 0 {
		pl.Changes = proof.Summarize(float64(setup.Changes), float64(s.fewestLoads()))
	}
	pl.addBaseline(s.model)
	return true, nil
}

// mightFit reports whether the rack has as many slots as the feeders take.
func (m *model) mightFit() bool {
	room := m.openSlots()
	for _, sp := range m.fixed {
		room -= sp.span()
	}
	for i := range m.items {
		room -= m.items[i].placeable() * m.items[i].span
	}
	return room >= 0
}

// crowdedOut reports whether some feeder has no place here, but would have one
// without the fixed feeders and allowed slots that other boards may have brought.
func (m *model) crowdedOut() bool {
	return slices.ContainsFunc(m.items, func(it item) bool {
		return it.placeable() < it.free && len(m.shapeOf(&Feeder{Width: it.Width, Slots: it.Slots}, make(occupancy, len(m.slots))).places) > 0
	})
}

func (g *grid) openSlots() int {
	open := 0
	for _, s := range g.slots {
		if !s.Blocked {
			open++
		}
	}
	return open
}
