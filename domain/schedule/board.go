package schedule

import (
	"cmp"
	"errors"
	"slices"

	"github.com/snug/snug/internal/exact"
)

// A board is a plan in the making.
type board struct {
	shop    *shop
	busy    []spans     // by machine
	placed  []placement // by job, with no window if it is left out
	machine []int       // by job
}

func (s *shop) newBoard() *board {
	return &board{s, make([]spans, len(s.problem.Machines)), make([]placement, len(s.ofJob)), make([]int, len(s.ofJob))}
}

func (b *board) has(job int) bool { return b.placed[job].window != nil }

func (b *board) put(p placement, machine int) {
	b.placed[p.job], b.machine[p.job], b.busy[machine] = p, machine, b.busy[machine].with(p.span())
}

// deal gives machines to placements that never outnumber their class, and moves
// each as early as it goes. In order of start, some machine is always free.
func (b *board) deal(chosen []placement) error {
	slices.SortStableFunc(chosen, func(p, q placement) int { return cmp.Compare(p.start, q.start) })
	for _, p := range chosen {
		best, bestStart := -1, p.start+1
		for _, machine := range b.shop.classes[p.class] {
			start := p.first
			if busy := b.busy[machine]; len(busy) > 0 {
				start = max(start, busy[len(busy)-1].End)
			}
			if start < bestStart {
				best, bestStart = machine, start
			}
		}
		if best < 0 || b.has(p.job) {
			return errors.New("the solver's answer overfills the machines")
		}
		b.put(placement{p.window, bestStart}, best)
	}
	return nil
}

// fill adds each job that is not there yet, if it fits: where it earns most,
// and then where it ends soonest.
func (b *board) fill(jobs []int) {
	for _, job := range jobs {
		if b.has(job) {
			continue
		}
		var best placement
		var bestMachine int
		for i := range b.shop.ofJob[job] {
			w := &b.shop.ofJob[job][i]
			for _, machine := range b.shop.classes[w.class] {
				last := w.last
				if best.window != nil && w.profit == best.profit {
					last = min(last, best.span().End-w.length-1)
				}
				if last < w.first || best.window != nil && w.profit < best.profit {
					break
				}
				if start, ok := b.busy[machine].firstGap(w.first, last, w.length); ok {
					best, bestMachine = placement{w, start}, machine
				}
			}
		}
		if best.window != nil {
			b.put(best, bestMachine)
		}
	}
}

// missing returns those of the jobs that are left out.
func (b *board) missing(jobs []int) []int { return slices.DeleteFunc(slices.Clone(jobs), b.has) }

func (b *board) profit() float64 {
	var sum exact.Sum
	for _, p := range b.placed {
		if p.window != nil {
			sum.Add(p.profit)
		}
	}
	return sum.Nearest()
}

// better returns the board that leaves out fewer of the jobs that must run,
// then the more profitable, then a.
func better(a, b *board, must []int) *board {
	if cmp.Or(cmp.Compare(len(b.missing(must)), len(a.missing(must))), cmp.Compare(a.profit(), b.profit())) < 0 {
		return b
	}
	return a
}

// byUrgency orders jobs by their latest end.
func (s *shop) byUrgency(jobs []int) []int {
	return s.sorted(jobs, func(job int) float64 {
		reach, _ := s.reach(job)
		return float64(reach.End)
	})
}

// byYield orders jobs by their profit for each unit of time, the highest first.
func (s *shop) byYield(jobs []int) []int {
	return s.sorted(jobs, func(job int) float64 { return -s.yield(job) })
}

func (s *shop) yield(job int) (yield float64) {
	for _, w := range s.ofJob[job] {
		yield = max(yield, w.profit/float64(w.length))
	}
	return yield
}

func (s *shop) sorted(jobs []int, key func(job int) float64) []int {
	keys := make([]float64, len(s.ofJob))
	for _, job := range jobs {
		keys[job] = key(job)
	}
	return slices.SortedStableFunc(slices.Values(jobs), func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
}
