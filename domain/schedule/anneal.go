package schedule

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// An annealer improves a board by putting one job at a time into a queue, in
// place of those in its way. A packing's intervals cannot slide, and these can.
type annealer struct {
	*shop
	queues  []queue   // by machine
	taken   []*window // by job, or nil if it is left out
	machine []int     // by job
	random  *rand.Rand
	work    int
}

// anneal returns a board that has all of b's jobs that must run, but may be worse
// than b. It does a fixed amount of work, or less if ctx's deadline is near.
func (b *board) anneal(ctx context.Context, jobs []int) *board {
	const (
		workPerJob, mostWork = 40_000, 200_000_000
		timeShare            = 0.35
		firstHeat            = 0.1 // of a job's mean profit
		triesInARow          = 4
	)
	a, began, work := newAnnealer(b), time.Now(), workPerJob*float64(len(jobs))
	deadline, timed := ctx.Deadline()
	if !timed {
		work = min(work, mostWork)
	}
	hottest := firstHeat * b.profit() / float64(max(1, len(jobs)-len(b.missing(jobs))))
	// Neighbours in time follow each other, which keeps their turns in the cache.
	jobs = a.byUrgency(jobs)
	for done := 0.0; done < 1 && ctx.Err() == nil && !a.hasAll(jobs, func(job int) *window { return a.taken[job] }); {
		for _, job := range jobs {
			for range triesInARow {
				a.try(job, hottest*(1-done))
			}
		}
		if done = float64(a.work) / work; timed {
			done = max(done, time.Since(began).Seconds()/(timeShare*deadline.Sub(began).Seconds()))
		}
	}
	return a.board()
}

func newAnnealer(b *board) *annealer {
	a := &annealer{shop: b.shop, machine: slices.Clone(b.machine), random: rand.New(rand.NewPCG(1, 1))}
	a.queues, a.taken = make([]queue, len(b.busy)), make([]*window, len(b.placed))
	placed := slices.DeleteFunc(slices.Clone(b.placed), func(p placement) bool { return p.window == nil })
	slices.SortStableFunc(placed, func(p, q placement) int { return cmp.Compare(q.start, p.start) })
	for _, p := range placed {
		m := b.machine[p.job]
		late := p.last
		if q := a.queues[m]; len(q) > 0 {
			late = min(late, q[len(q)-1].late-p.length)
		}
		a.queues[m], a.taken[p.job] = append(a.queues[m], turn{window: p.window, late: late}), p.window
	}
	for _, q := range a.queues {
		slices.Reverse(q)
		for i := range q {
			q[i].early = q.startAt(i, q[i].window)
		}
	}
	return a
}

func (a *annealer) board() *board {
	b := a.newBoard()
	for m, q := range a.queues {
		for _, t := range q {
			b.put(placement{t.window, t.early}, m)
		}
	}
	return b
}

// draw returns any of a job's windows, a machine for it and a time in it.
func (a *annealer) draw(job int) (w *window, machine int, t int64) {
	w = &a.ofJob[job][a.random.IntN(len(a.ofJob[job]))]
	class := a.classes[w.class]
	return w, class[a.random.IntN(len(class))], w.first + a.random.Int64N(w.last-w.first+1)
}

// A swap puts a window in place of a machine's turns from up to past.
type swap struct {
	*window
	machine, from, past int
}

// try offers a job a place. The first of the jobs that it would push out may get
// the place that it leaves, or a gap on another machine.
func (a *annealer) try(job int, heat float64) {
	const tryWork = 10
	a.work += tryWork
	offer, ok := a.offer(job)
	if !ok {
		return
	}
	spare, old := offer.profit+heat*a.random.ExpFloat64(), a.taken[job]
	if old != nil {
		spare -= old.profit
	}
	var pushed *window
	for _, t := range a.queues[offer.machine][offer.from:offer.past] {
		switch {
		case t.job == job:
		case pushed == nil:
			pushed = t.window
		default:
			spare -= a.worth(t.window)
		}
	}
	var refuge swap
	if pushed != nil && spare >= 0 {
		if refuge = a.refuge(pushed.job, old, offer.machine); refuge.window != nil {
			spare += refuge.profit - pushed.profit
		} else {
			spare -= a.worth(pushed)
		}
	}
	if spare >= 0 {
		a.move(offer, refuge)
	}
}

// worth is what leaving out a job would lose.
func (a *annealer) worth(w *window) float64 {
	if a.problem.Jobs[w.job].Must {
		return math.Inf(1)
	}
	return w.profit
}

// offer draws a place for a job, with the fewest turns that must make way.
func (a *annealer) offer(job int) (swap, bool) {
	const mostPushed = 4
	w, machine, t := a.draw(job)
	q := a.queues[machine]
	from := q.from(t)
	if q.startAt(from, w) > w.last {
		from--
	}
	for past := from; past <= min(from+mostPushed, len(q)); past++ {
		if q.fits(w, from, past) {
			return swap{w, machine, from, past}, true
		}
	}
	return swap{}, false
}

// refuge finds room elsewhere for a job that is pushed off a machine, or returns
// no window. old is where the job that pushes it was, if anywhere.
func (a *annealer) refuge(job int, old *window, off int) swap {
	w, machine, t := a.draw(job)
	if old != nil && a.machine[old.job] != off && w.class == old.class {
		home := a.machine[old.job]
		if at := a.queues[home].placeOf(old); a.queues[home].fits(w, at, at+1) {
			return swap{w, home, at, at + 1}
		}
	} else if machine != off {
		if at, ok := a.queues[machine].gapFor(w, t); ok {
			return swap{w, machine, at, at}
		}
	}
	return swap{}
}

// move makes a swap and that of its refuge, if any, and then takes the job from
// its old place, unless one of them has.
func (a *annealer) move(offer, refuge swap) {
	home, oldAt := a.machine[offer.job], -1
	if old := a.taken[offer.job]; old != nil {
		oldAt = a.queues[home].placeOf(old)
	}
	for _, s := range []swap{offer, refuge} {
		if s.window == nil {
			continue
		}
		switch {
		case s.machine != home || oldAt < s.from:
		case oldAt < s.past:
			oldAt = -1
		default:
			oldAt += 1 - (s.past - s.from)
		}
		for _, t := range a.queues[s.machine][s.from:s.past] {
			a.taken[t.job] = nil
		}
		a.work += a.queues[s.machine].replace(s.from, s.past, s.window)
		a.taken[s.job], a.machine[s.job] = s.window, s.machine
	}
	if a.taken[offer.job] = offer.window; oldAt >= 0 {
		a.work += a.queues[home].replace(oldAt, oldAt+1, nil)
	}
}
