package schedule

import (
	"cmp"
	"container/heap"
	"slices"
)

// A placement is a window with a start chosen.
type placement struct {
	*window
	start int64
}

func (p placement) span() Span { return Span{p.start, p.start + p.length} }

// windowsOf returns the windows of the jobs, by class and then by first start.
func (s *shop) windowsOf(jobs []int) []*window {
	var windows []*window
	for _, job := range jobs {
		for i := range s.ofJob[job] {
			windows = append(windows, &s.ofJob[job][i])
		}
	}
	slices.SortStableFunc(windows, func(a, b *window) int { return cmp.Or(cmp.Compare(a.class, b.class), cmp.Compare(a.first, b.first)) })
	return windows
}

// tightStarts returns every start that a job can have when none can move
// earlier: the opening of its window, or the end of another job that starts so.
// Some best plan uses no others. It gives up past spare starts beyond the openings.
func tightStarts(windows []*window, spare int) (starts []placement, ok bool) {
	most := len(windows) + spare
	for len(windows) > 0 {
		var ends endings
		for _, w := range windows {
			if w.class != windows[0].class {
				break
			}
			starts, ends = append(starts, placement{w, w.first}), append(ends, ending{w.first + w.length, w.job, 1 << w.job})
		}
		waiting := windows[:len(ends)]
		windows = windows[len(ends):]
		heap.Init(&ends)
		var open []*window
		for len(ends) > 0 {
			end := ends.popAll()
			for ; len(waiting) > 0 && waiting[0].first < end.time; waiting = waiting[1:] {
				open = append(open, waiting[0])
			}
			open = slices.DeleteFunc(open, func(w *window) bool { return w.last < end.time })
			for _, w := range open {
				if w.job != end.job && end.used>>w.job&1 == 0 {
					starts = append(starts, placement{w, end.time})
					heap.Push(&ends, ending{end.time + w.length, w.job, end.used | 1<<w.job})
				}
			}
			if len(starts) > most {
				return nil, false
			}
		}
	}
	return starts, true
}

// An ending is a time at which a job may end.
type ending struct {
	time int64
	job  int
	// used has a bit for each of the first 64 jobs that every way to get here has
	// run already. It keeps a few jobs in vast windows from taking endless turns.
	used uint64
}

type endings []ending

func (h endings) Len() int           { return len(h) }
func (h endings) Less(i, j int) bool { return h[i].time < h[j].time }
func (h endings) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *endings) Push(x any)        { *h = append(*h, x.(ending)) }
func (h *endings) Pop() any          { *h = (*h)[:len(*h)-1]; return nil }

// popAll removes the endings at the earliest time, and returns it with the job
// that ends then, or with -1 if several may.
func (h *endings) popAll() ending {
	first := (*h)[0]
	for len(*h) > 0 && (*h)[0].time == first.time {
		if (*h)[0].job != first.job {
			first.job = -1
		}
		first.used &= (*h)[0].used
		heap.Pop(h)
	}
	return first
}

// coarseStep returns the least round step that puts at most spare starts in the
// windows beyond their openings. The steps suit both minutes and numbers.
func coarseStep(windows []*window, spare int) int64 {
	for scale := int64(1); ; scale *= 60 {
		for _, factor := range []int64{1, 2, 3, 5, 10, 15, 20, 30} {
			step, count := scale*factor, int64(0)
			for _, w := range windows {
				if count += floorDiv(w.last, step) - floorDiv(w.first, step); count > int64(spare) {
					break
				}
			}
			if count <= int64(spare) || step > 1<<55 {
				return step
			}
		}
	}
}

// steppedStarts returns the opening of each window and every later time in it
// that is shift past a multiple of step.
func steppedStarts(windows []*window, step, shift int64) []placement {
	var starts []placement
	for _, w := range windows {
		starts = append(starts, placement{w, w.first})
		for t := (floorDiv(w.first-shift, step)+1)*step + shift; t <= w.last; t += step {
			starts = append(starts, placement{w, t})
		}
	}
	return starts
}
