package label

import (
	"cmp"
	"maps"
	"slices"

	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/internal/exact"
)

// A tally adds up some labels and a bound on them.
type tally struct {
	placed int
	value  exact.Sum
	slack  exact.Sum // the bound less the value
}

// score brings the plan's figures up to the current zoom.
func (l *layout) score(zoom int) {
	var all tally
	var leftOut exact.Sum
	ranks, lastBounded := map[float64]*tally{}, l.lastBounded()
	for i := range l.tiers {
		t := &l.tiers[i]
		for k := t.first; k < t.end; k++ {
			rank := t.rank
			if t.forced {
				rank = l.Features[l.sites[k].feature].Rank
			}
			if ranks[rank] == nil {
				ranks[rank] = &tally{}
			}
			if l.sites[k].chosen != none {
				all.add(l.weight(k))
				ranks[rank].add(l.weight(k))
			} else {
				leftOut.Add(l.weight(k))
			}
		}
		if t.weighted {
			slack := l.slack(t, i <= lastBounded)
			all.slack.Add(slack)
			ranks[t.rank].slack.Add(slack)
		}
	}
	if l.ZoomRange() {
		l.plan.Zooms = append(l.plan.Zooms, Level{l.result(all), float64(zoom)})
		// A range is not optimal just because its last zoom is.
		l.mostSlack, all.slack = max(l.mostSlack, all.slack.Up()), exact.Sum{}
		all.slack.Add(min(l.mostSlack, leftOut.Up()))
	}
	l.plan.Result, l.plan.Ranks = l.result(all), nil
	if len(ranks) > 1 {
		for _, rank := range slices.SortedFunc(maps.Keys(ranks), cmp.Compare) {
			l.plan.Ranks = append(l.plan.Ranks, Level{l.result(*ranks[rank]), rank})
		}
	}
}

// lastBounded returns the last tier whose bound stands. Those after a label that
// has gone took it as given.
func (l *layout) lastBounded() int {
	last := len(l.tiers)
	for _, k := range l.displaced {
		if s := &l.sites[k]; s.chosen == none {
			last = min(last, int(s.tier))
		}
	}
	return last
}

func (t *tally) add(weight float64) {
	t.placed++
	t.value.Add(weight)
}

// slack returns how much more the labels of t could weigh: no more than those
// left out that have anywhere to go and, if bounded, than its bound allows.
func (l *layout) slack(t *tier, bounded bool) float64 {
	var placed, leftOut exact.Sum
	for k := t.first; k < t.end; k++ {
		switch s := &l.sites[k]; {
		case s.settled:
		case s.chosen != none:
			placed.Add(l.weight(k))
		case !s.hopeless:
			leftOut.Add(l.weight(k))
		}
	}
	if !bounded {
		return leftOut.Up()
	}
	return min(leftOut.Up(), max(0, exact.AddUp(t.bound, -placed.Down())))
}

func (l *layout) result(t tally) Result {
	value := l.unit.Nearest(t.value.Nearest())
	bound := l.unit.Nearest(exact.AddUp(value, t.slack.Up()))
	summary := proof.Summarize(value, bound)
	summary.Optimal = summary.Optimal || !l.unit.Exists() && summary.Gap <= proof.Tolerance
	return Result{summary, t.placed}
}
