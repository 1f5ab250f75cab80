package feeder

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
)

// A search improves one setup's layout, an objective at a time.
//
// The later objectives are solved with the earlier ones priced in. Whatever
// the prices, the solver's bound then limits the later objective among layouts
// that are as good in the earlier ones. Low prices keep the numbers small and
// the bounds sharp, so they are raised only if the solver trades an earlier
// objective away.
type search struct {
	*model
	run  *run
	best layout
	score
	worthBound int64
	prices     ji.Sparse // of columns, from the priority stage
	cuts       []cut
}

// A cut says that no layout earns more than limit under a tariff.
type cut struct {
	tariff
	limit float64
}

// A run is what the searches for one plan share.
type run struct {
	ctx  context.Context // a run lasts for one call of Solve
	pack ji.Packer
	// pending is how many solves are thought to be left, to share the time among.
	pending int
	effort  float64
}

func (r *run) solve(in *ji.Instance, start []int, effort float64) (*ji.Packing, error) {
	budget := proof.Budget{TimeShare: 1 / float64(max(r.pending, 1)), Effort: r.effort * effort}
	p, err := r.pack(r.ctx, in, ji.Hint{Budget: budget, Start: start})
	if err != nil {
		return nil, err
	}
	if _, err := in.CheckPacking(p.Counts); err != nil {
		return nil, err
	}
	return p, nil
}

// affordable returns the most intervals that there is time left to solve. A
// solver cannot be stopped while it takes an instance in.
func (r *run) affordable() int {
	const perInterval = 5 * time.Microsecond
	if deadline, ok := r.ctx.Deadline(); ok {
		return max(int(min(time.Until(deadline)/perInterval, MaxPlaces)), cheapSolve)
	}
	return MaxPlaces
}

func (r *run) newSearch(m *model, starts ...layout) *search {
	s := &search{model: m, run: r, best: m.fixed, score: m.score(m.fixed), worthBound: m.mostWorth()}
	for _, l := range append(starts, m.quickLayouts()...) {
		s.offer(l)
	}
	return s
}

func (s *search) offer(l layout) score {
	sc := s.model.score(l)
	if sc.better(s.score) {
		s.best, s.score = l, sc
	}
	return sc
}

func (s *search) allFit() bool { return s.worth == s.fullWorth() }

// stages runs the given stages in order.
func (s *search) stages(stages ...func(*search) error) error {
	for _, stage := range stages {
		if err := stage(s); err != nil {
			return err
		}
		s.run.pending--
	}
	return nil
}

// cheapSolve is a number of intervals that a solver takes in at once.
const cheapSolve = 200_000

func (s *search) mostPriority() error {
	// With the priority proved, a solve would only add the prices of the slots.
	if s.allFit() || s.worth == s.worthBound && len(s.items)*len(s.slots) > cheapSolve {
		return nil
	}
	e := s.encode(tariff{reward: 1}, MaxPlaces)
	if e == nil {
		return errTooLarge
	}
	// The first objective comes first in time too.
	pending := s.run.pending
	s.run.pending = (pending + 2) / 3
	p, err := s.run.solve(&e.Instance, e.packingOf(s.best), 1)
	if s.run.pending = pending; err != nil {
		return err
	}
	s.offer(e.layoutOf(p.Counts))
	s.prices = p.Prices.Columns
	if e.total <= maxTotal {
		s.worthBound = min(s.worthBound, s.model.score(s.fixed).worth+int64(math.Floor(p.Bound)-e.offset))
	}
	return nil
}

// laterEffort is the part of the usual work that a solve for changes or travel
// gets. It is halved on an over-full rack, which takes more solves.
const laterEffort = 0.5

// try solves under a tariff, and reports whether the answer gave up some of an
// earlier objective, so that a steeper tariff is worth trying.
func (s *search) try(t tariff) (traded bool, err error) {
	t.all = s.allFit()
	e := s.encode(t, s.run.affordable())
	if e == nil || e.total > maxTotal {
		return false, nil // too large to solve, so the layout and the bounds at hand stand
	}
	effort := laterEffort
	if !t.all {
		effort /= 2
	}
	p, err := s.run.solve(&e.Instance, e.packingOf(s.best), effort)
	if err != nil {
		return false, err
	}
	s.offer(e.layoutOf(p.Counts))
	s.cuts = append(s.cuts, cut{t, math.Floor(p.Bound) - e.offset})
	earned := s.rewardOf(t) - t.change*float64(s.cost) - t.travel*float64(s.travel)
	return p.Value-e.offset > earned, nil
}

// rewardOf returns the reward of the best layout, which every layout of at
// least its priority earns too.
func (s *search) rewardOf(t tariff) float64 {
	var reward float64
	for _, sp := range s.best[len(s.fixed):] {
		reward += t.rewardFor(s.model, &s.items[sp.item])
	}
	return reward
}

// escalate tries tariffs until the objective is proved or a steeper one cannot help.
func (s *search) escalate(proved func() bool, tariffs ...tariff) error {
	for _, t := range tariffs {
		if proved() || s.run.ctx.Err() != nil {
			break
		}
		if traded, err := s.try(t); err != nil || !traded {
			return err
		}
	}
	return nil
}

func (s *search) fewestChanges() error {
	strict := float64(s.cost + 1)
	return s.escalate(func() bool { return s.cost == s.costBound() },
		tariff{reward: min(s.gentleReward(), strict), change: 1},
		tariff{reward: strict, change: 1})
}

// gentleReward is a reward, in changes, that seldom lets a feeder be dropped.
func (s *search) gentleReward() float64 { return float64(max(4*s.changeCost, 1)) }

func (s *search) leastTravel() error {
	s.offer(s.exchange(s.best))
	var swing int64 // the most that one feeder's travel can matter
	allFit := s.allFit()
	for i := range s.items {
		it := &s.items[i]
		if allFit {
			swing = max(swing, it.travel(it.farthest)-it.travel(it.nearest))
		} else {
			swing = max(swing, it.travel(it.farthest)/it.worth)
		}
	}
	strict := tariff{change: float64(s.travel + 1), travel: 1}
	strict.reward = strict.change * float64(s.cost+1)
	scaled := func(k float64) tariff {
		change := min(k*float64(2*swing+1), strict.change)
		return tariff{reward: min(k*change*s.gentleReward(), strict.reward), change: change, travel: 1}
	}
	err := s.escalate(func() bool { return s.travel == s.travelBound() }, scaled(1), scaled(6), strict)
	s.offer(s.exchange(s.best))
	return err
}

// costBound is a cost that no layout of at least the best one's priority beats.
func (s *search) costBound() int64 {
	var bound int64
	if s.allFit() {
		for i := range s.items {
			it := &s.items[i]
			bound += int64(s.changeCost * max(len(it.Fixed)+it.placeable()-len(it.homes), 0))
		}
	}
	for _, c := range s.cuts {
		if c.travel == 0 {
			bound = max(bound, int64(s.rewardOf(c.tariff)-c.limit))
		}
	}
	return bound
}

// travelBound is a travel that no layout beats which is as good as the best
// one in priority and changes.
func (s *search) travelBound() int64 {
	bound := s.model.score(s.fixed).travel + s.leastFreeTravel(1, s.fullWorth()-s.worth)
	for _, c := range s.cuts {
		if c.travel > 0 {
			bound = max(bound, int64(s.rewardOf(c.tariff)-c.change*float64(s.cost)-c.limit))
		}
	}
	return bound
}

// fewestLoads is how many feeders it takes, at the least, to reach the best
// layout's priority.
func (s *search) fewestLoads() int {
	var worths []int64
	for i := range s.items {
		worths = append(worths, slices.Repeat([]int64{s.items[i].worth}, s.items[i].placeable())...)
	}
	slices.SortFunc(worths, func(a, b int64) int { return cmp.Compare(b, a) })
	loads := 0
	for worth := s.model.score(s.fixed).worth; worth < s.worth; loads++ {
		worth += worths[loads]
	}
	return len(s.fixed) + loads
}
