package schedule

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/internal/exact"
)

// The ways in which jobs that must run can fail. Solve's error wraps one and
// names the jobs.
var (
	// ErrImpossible means that it is proved that they cannot all run.
	ErrImpossible = errors.New("cannot")
	// ErrNotFound means that the search ended with neither a plan nor a proof.
	ErrNotFound = errors.New("no plan was found")
)

// Solve returns the most profitable plan that pack finds. The plan is checked,
// has every job that must run, and leaves out no job that would still fit.
// Some seconds' work comes before the first call of pack; a deadline on ctx shortens it.
func (p *Problem) Solve(ctx context.Context, pack ji.Packer) (*Plan, error) {
	return p.solve(ctx, pack, spareStarts(len(p.Jobs)))
}

func (p *Problem) solve(ctx context.Context, pack ji.Packer, spare int) (*Plan, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	s, err := newShop(p)
	if err != nil {
		return nil, err
	}
	g := &goal{shop: s}
	var ceiling exact.Sum
	for j, job := range p.Jobs {
		switch {
		case len(s.ofJob[j]) == 0 && job.Must:
			return nil, job.errorf("must run but %w: %s", ErrImpossible, p.whyNoWindow(job))
		case len(s.ofJob[j]) == 0:
			continue
		case job.Must:
			g.must = append(g.must, j)
		}
		_, most := s.profits(j)
		g.jobs = append(g.jobs, j)
		ceiling.Add(most)
	}
	g.unit = exact.UnitOf(func(yield func(float64) bool) {
		_ = slices.ContainsFunc(s.windows, func(w window) bool { return !yield(w.profit) })
	})
	g.bound, g.stepBound = g.unit.Floor(ceiling.Up()), math.Inf(1)
	if err := g.start(ctx, pack, spare); err != nil {
		return nil, err
	}
	g.slide(ctx)
	if err := g.improve(ctx, pack, spare); err != nil {
		return nil, err
	}
	plan := g.plan()
	return plan, plan.check()
}

// A goal is the state of one Solve.
type goal struct {
	*shop
	jobs, must       []int // the jobs that have windows, and those that must run
	unit             exact.Unit
	best             *board
	bound, stepBound float64
	step             int64
}

// start finds a first board that has every job that must run.
func (g *goal) start(ctx context.Context, pack ji.Packer, spare int) error {
	g.best = g.newBoard()
	for _, orders := range [][][]int{
		{g.byUrgency(g.jobs)},
		{g.byUrgency(g.must), g.byYield(g.jobs)},
	} {
		b := g.newBoard()
		b.fill(slices.Concat(orders...))
		g.best = better(b, g.best, g.must)
	}
	if len(g.best.missing(g.must)) == 0 {
		return nil
	}
	out, err := g.newSearch(g.must, pack, spare).run(ctx, g.best, 0.5, func(int, float64) float64 { return 1 })
	if err != nil {
		return err
	}
	if g.best = out.board; len(g.best.missing(g.must)) == 0 {
		g.best.fill(g.byYield(g.jobs))
		return nil
	}
	missing := g.best.missing(g.must)[0]
	job, rivals := g.problem.Jobs[missing], g.best.planned().inTheWay(missing)
	if out.bound < float64(len(g.must)) {
		return job.errorf("must run but %w, along with all the others that must: it competes with %s, and at most %.0f of the %d fit; let one be left out, widen its window or add a machine",
			ErrImpossible, rivals, out.bound, len(g.must))
	}
	return job.errorf("must run but %w with all the jobs that must: it competes with %s; there may be one, so allow a longer time limit, or let one be left out",
		ErrNotFound, rivals)
}

// slide anneals the board, if any job has a choice of starts.
func (g *goal) slide(ctx context.Context) {
	if slices.ContainsFunc(g.windows, func(w window) bool { return w.first < w.last }) {
		annealed := g.best.anneal(ctx, g.jobs)
		annealed.fill(g.byYield(g.jobs))
		g.best = better(g.best, annealed, g.must)
	}
}

// improve searches for profit. Jobs that must run get a bonus, which any plan
// that counts earns in full, so the bound less the bonuses holds whatever their
// size. A small bonus suits the solver best; a sure one is tried if it fails.
func (g *goal) improve(ctx context.Context, pack ji.Packer, spare int) error {
	if g.isComplete() {
		// There is nothing to choose, but the solver's result can be saved and verified.
		x := &search{shop: g.shop, pack: pack, competing: g.jobs}
		_, err := x.run(ctx, g.best, 1, func(_ int, profit float64) float64 { return profit })
		return err
	}
	x := g.newSearch(g.jobs, pack, spare)
	g.step = x.step
	bonuses := g.bonuses()
	for i, bonus := range bonuses {
		share := 1.0
		if i < len(bonuses)-1 {
			share = 0.8
		}
		out, err := x.run(ctx, g.best, share, func(job int, profit float64) float64 { return g.weight(job, profit, bonus) })
		if err != nil {
			return err
		}
		g.bound, g.stepBound = min(g.bound, g.profitOf(out.bound, bonus)), min(g.stepBound, g.profitOf(out.stepBound, bonus))
		if g.best = better(out.board, g.best, g.must); len(out.board.missing(g.must)) == 0 {
			break
		}
	}
	return nil
}

// isComplete reports whether every job earns the most that it can.
func (g *goal) isComplete() bool {
	return g.hasAll(g.jobs, func(job int) *window { return g.best.placed[job].window })
}

// bonuses returns the whole numbers to try as the bonus, in rising order.
func (g *goal) bonuses() []float64 {
	if len(g.must) == 0 {
		return []float64{0}
	}
	var greatest, yield, longest, atStake float64
	for _, job := range g.jobs {
		_, most := g.profits(job)
		greatest, yield, atStake = max(greatest, most), max(yield, g.yield(job)), atStake+most
		if _, length := g.reach(job); g.problem.Jobs[job].Must {
			longest = max(longest, float64(length))
		}
	}
	sure := min(math.Ceil(atStake)+1, ji.MaxNumber-MaxProfit)
	return slices.Compact([]float64{min(math.Ceil(2*greatest+longest*yield)+1, sure), sure})
}

// weight is never below profit plus bonus, and is their decimal sum if it can be.
func (g *goal) weight(job int, profit, bonus float64) float64 {
	if !g.problem.Jobs[job].Must {
		return profit
	}
	sum := exact.AddUp(profit, bonus)
	if decimal := math.Round(sum*1e6) / 1e6; g.unit.Exists() && sum < 1e8 {
		return decimal
	}
	return sum
}

// profitOf turns a bound on weight into one on profit.
func (g *goal) profitOf(bound, bonus float64) float64 {
	if bonus == 0 {
		return g.unit.Floor(bound)
	}
	// A decimal bound or weight may lie half a bit below the number that it stands for.
	if bound != math.Trunc(bound) || g.unit.Times(1) != math.Trunc(g.unit.Times(1)) {
		bound = exact.MulUp(bound, 1+0x1p-50)
	}
	return g.unit.Floor(exact.AddUp(bound, -exact.MulDown(bonus, float64(len(g.must)))))
}

func (g *goal) plan() *Plan {
	plan := g.best.planned()
	value := g.unit.Nearest(g.best.profit())
	plan.Summary = proof.Summarize(value, g.bound)
	if !g.unit.Exists() && plan.Gap <= proof.Tolerance || g.isComplete() {
		plan.Summary = proof.Summarize(value, value)
	}
	if g.step > 0 && !plan.Optimal {
		plan.CoarseStep, plan.StepBound = g.step*g.shop.unit, max(value, min(g.stepBound, g.bound))
	}
	for j, job := range g.problem.Jobs {
		switch {
		case len(g.ofJob[j]) == 0:
			plan.Rejected = append(plan.Rejected, Rejection{j, g.problem.whyNoWindow(job)})
		case !g.best.has(j):
			plan.Rejected = append(plan.Rejected, Rejection{j, "its time goes to " + plan.inTheWay(j)})
		}
	}
	return plan
}
