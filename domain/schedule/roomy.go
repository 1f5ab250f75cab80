package schedule

import (
	"cmp"
	"slices"
	"sort"
)

// setAsideRoomy splits jobs into those that compete and those that are roomy:
// that have a most profitable window too wide for the others to fill. Roomy
// jobs need no search, however wide their windows. Each finds a place if they
// are added, in the order given, to any plan of the rest.
func (s *shop) setAsideRoomy(jobs []int) (competing, roomy []int) {
	const rounds = 16 // each round's departures leave more room for the next
	competing = slices.Clone(jobs)
	for range rounds {
		rivals, before := s.newCensus(competing), len(roomy)
		competing = slices.DeleteFunc(competing, func(job int) bool {
			if !s.isRoomy(job, rivals) {
				return false
			}
			roomy = append(roomy, job)
			return true
		})
		if len(roomy) == before {
			break
		}
	}
	slices.Reverse(roomy)
	return competing, roomy
}

// isRoomy counts starts: a rival of length a rules out at most a + b − 1 of
// them, on one machine, for a job of length b.
func (s *shop) isRoomy(job int, rivals census) bool {
	_, most := s.profits(job)
	_, own := s.reach(job)
	return slices.ContainsFunc(s.ofJob[job], func(w window) bool {
		count, work := rivals.meeting(Span{w.first, w.last + w.length})
		blocked := work - float64(own) + float64(count-1)*float64(w.length-1)
		starts := float64(w.last-w.first+1) * float64(len(s.classes[w.class]))
		return w.profit == most && starts > blocked*(1+1e-9)+rivals.doubt
	})
}

// A census counts the jobs that may run during a span, and their lengths.
type census struct {
	byStart, byEnd []tally
	doubt          float64 // what rounding may have taken from a sum of lengths
}

// A tally is the work of all jobs up to and including the one at a time.
type tally struct {
	time int64
	work float64
}

func (s *shop) newCensus(jobs []int) census {
	var c census
	for _, job := range jobs {
		reach, length := s.reach(job)
		c.byStart, c.byEnd = append(c.byStart, tally{reach.Start, float64(length)}), append(c.byEnd, tally{reach.End, float64(length)})
	}
	for _, list := range [][]tally{c.byStart, c.byEnd} {
		slices.SortFunc(list, func(a, b tally) int { return cmp.Compare(a.time, b.time) })
		for i := 1; i < len(list); i++ {
			list[i].work += list[i-1].work
			c.doubt = list[i].work * float64(len(list)) * 0x1p-50
		}
	}
	return c
}

func (c census) meeting(s Span) (count int, work float64) {
	before := func(list []tally, t int64) (int, float64) {
		n := sort.Search(len(list), func(i int) bool { return list[i].time >= t })
		if n == 0 {
			return 0, 0
		}
		return n, list[n-1].work
	}
	begun, begunWork := before(c.byStart, s.End)
	over, overWork := before(c.byEnd, s.Start+1)
	return begun - over, begunWork - overWork
}
