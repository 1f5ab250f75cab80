package sweep

import (
	"math/bits"
	"slices"
)

type state struct {
	score, value float64
	trail        int32 // the last step taken; 0 if none
}

// A step is one copy of an interval, taken after the previous step.
type step struct {
	previous, interval int32
}

// states holds the live states, with their keys side by side in one slice.
type states struct {
	list      []state
	keys      []uint64
	keyWords  int
	steps     []step
	collectAt int
	table     []int32
}

func newStates(words int) states {
	return states{list: make([]state, 1), keys: make([]uint64, words), keyWords: words, steps: make([]step, 1), collectAt: 1 << 16}
}

func (s *states) move(to, from int) {
	s.list[to] = s.list[from]
	copy(s.keys[to*s.keyWords:], s.keys[from*s.keyWords:][:s.keyWords])
}

func (s *states) truncate(n int) { s.list, s.keys = s.list[:n], s.keys[:n*s.keyWords] }

// merge clears the closed bits of each key, and keeps the most valuable state of
// each key if it has the least score.
func (s *states) merge(closed []uint64, leastScore float64) {
	size := bits.Len(uint(len(s.list))) + 2
	s.table = slices.Grow(s.table[:0], 1<<size)[:1<<size]
	clear(s.table)
	words, kept := s.keyWords, 0
	for k, st := range s.list {
		if st.score < leastScore {
			continue
		}
		key, hash := s.keys[kept*words:][:words], uint64(0)
		for w, word := range s.keys[k*words:][:words] {
			word &^= closed[w]
			key[w] = word
			high, low := bits.Mul64(hash^word, 0x9e3779b97f4a7c15)
			hash = high ^ low
		}
		for slot := int(hash * 0xd6e8feb86659fd93 >> (64 - size)); ; slot = (slot + 1) & (1<<size - 1) {
			twin := int(s.table[slot]) - 1
			if twin < 0 {
				s.list[kept] = st
				kept++
				s.table[slot] = int32(kept)
				break
			}
			if slices.Equal(key, s.keys[twin*words:][:words]) {
				if st.value > s.list[twin].value {
					s.list[twin] = st
				}
				break
			}
		}
	}
	s.truncate(kept)
}

// keepBest keeps about the n highest scores and returns the lowest of them. It
// finds that by counting the scores into buckets, which has no branches to mispredict.
func (s *states) keepBest(n int) float64 {
	const buckets = 128
	low, high := s.list[0].score, s.list[0].score
	for _, st := range s.list {
		if st.score < low {
			low = st.score
		}
		if st.score > high {
			high = st.score
		}
	}
	// After each pass the cut lies between low and high, and room states fit in between.
	room := n
	for pass := 0; pass < 6 && high-low > 1e-9*(1+max(high, -low)); pass++ {
		var counts [buckets + 1]int
		scale := buckets / (high - low)
		for _, st := range s.list {
			if st.score >= low && st.score <= high {
				counts[int((high-st.score)*scale)]++
			}
		}
		b := 0
		for ; b < buckets && counts[b] < room; b++ {
			room -= counts[b]
		}
		low, high = high-float64(b+1)/scale, high-float64(b)/scale
		if counts[b] <= 1+n/16 {
			break
		}
	}
	kept := 0
	for k, st := range s.list {
		if st.score <= high {
			if st.score < low || room <= 0 {
				continue
			}
			room--
		}
		s.move(kept, k)
		kept++
	}
	s.truncate(max(1, kept))
	return low
}

// collect drops the steps that no live state leads back to, once there are many.
func (s *states) collect() {
	if len(s.steps) < s.collectAt {
		return
	}
	renumbered := make([]int32, len(s.steps))
	for _, st := range s.list {
		for at := st.trail; at != 0 && renumbered[at] == 0; at = s.steps[at].previous {
			renumbered[at] = 1
		}
	}
	kept := int32(1)
	for at, live := range renumbered {
		if live != 0 {
			s.steps[kept] = step{renumbered[s.steps[at].previous], s.steps[at].interval}
			renumbered[at] = kept
			kept++
		}
	}
	for k := range s.list {
		s.list[k].trail = renumbered[s.list[k].trail]
	}
	s.steps, s.collectAt = s.steps[:kept], max(s.collectAt, 4*int(kept))
}
