package schedule

import "slices"

// A queue is a machine's jobs in order. Their starts are left open, so that they
// can slide to let another in.
type queue []turn

// A turn can start at any time from early to late, given those before and after it.
type turn struct {
	*window
	early, late int64
}

// from returns the place of the first turn whose early start is t or later.
func (q queue) from(t int64) int {
	low, high := 0, len(q)
	for low < high { // without a closure, as the annealing spends much of its time here
		if middle := (low + high) / 2; q[middle].early < t {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// placeOf returns the place of a window that is in the queue.
func (q queue) placeOf(w *window) int {
	at := q.from(w.first)
	for q[at].window != w {
		at++
	}
	return at
}

// startAt returns the earliest start of w after the turns before a place.
func (q queue) startAt(at int, w *window) int64 {
	if at == 0 {
		return w.first
	}
	return max(w.first, q[at-1].early+q[at-1].length)
}

// fits reports whether w can take the place of the turns from up to past.
func (q queue) fits(w *window, from, past int) bool {
	start := q.startAt(from, w)
	return start <= w.last && (past == len(q) || start+w.length <= q[past].late)
}

// gapFor returns a place near t at which w fits between two turns.
func (q queue) gapFor(w *window, t int64) (at int, ok bool) {
	const near = 3
	middle := q.from(t)
	for at := max(0, middle-near); at <= min(len(q), middle+near); at++ {
		if q.fits(w, at, at) {
			return at, true
		}
	}
	return 0, false
}

// replace puts w, or nothing if it is nil, in place of the turns from up to
// past. It returns how many turns it looked at.
func (q *queue) replace(from, past int, w *window) (work int) {
	next := from
	if w == nil {
		*q = slices.Delete(*q, from, past)
	} else {
		*q, next = slices.Replace(*q, from, past, turn{window: w}), from+1
	}
	turns := *q
	for i := from; i < len(turns); i++ {
		early := turns.startAt(i, turns[i].window)
		if i >= next && early == turns[i].early {
			break
		}
		turns[i].early, work = early, work+1
	}
	for i := next - 1; i >= 0; i-- {
		late := turns[i].last
		if i+1 < len(turns) {
			late = min(late, turns[i+1].late-turns[i].length)
		}
		if i < from && late == turns[i].late {
			break
		}
		turns[i].late, work = late, work+1
	}
	const movedAtOnce = 16
	return work + (len(turns)-from)/movedAtOnce
}
