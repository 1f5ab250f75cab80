package label

import (
	"math"
	"slices"

	"github.com/snug/snug/domain/rect"
)

// chainRounds is how many rounds of tidying may push other labels aside. The
// later ones, which run until nothing changes, move one label at a time.
const chainRounds = 2

func (l *layout) put(k, c int32) {
	l.sites[k].chosen = c
	l.board.add(k, l.room(&l.sites[k], c))
}

func (l *layout) lift(k int32) {
	s := &l.sites[k]
	room := l.room(s, s.chosen)
	l.board.remove(k, room)
	l.vacated = append(l.vacated, room)
	s.chosen = none
}

// tidy moves labels to more preferred positions and fills the room that this
// opens. No label goes, except for one of an earlier tier.
func (l *layout) tidy() {
	var opened *rect.Index // in the round before; nothing else can help a site
	for round := 0; round == 0 || len(l.vacated) > 0; round++ {
		if round > 0 {
			opened = rect.NewIndex(l.vacated)
		}
		l.vacated = l.vacated[:0]
		for k := range int32(len(l.sites)) {
			switch s := &l.sites[k]; {
			case s.settled || s.hopeless || opened != nil && !l.reaches(s, opened):
			case s.chosen != none:
				l.improve(k, round < chainRounds)
			case !l.insert(k, round < chainRounds):
				l.displaceLater(k)
			}
		}
	}
}

// reaches reports whether a candidate of s may meet one of the boxes.
func (l *layout) reaches(s *site, boxes *rect.Index) bool {
	for range boxes.Meeting(shifted(l.reach(s), s.anchor)) {
		return true
	}
	return l.candidates[s.end-1].point > 0
}

// improve moves a label to a more preferred position. With chain it may push
// one other label aside, if that one loses less than this one gains.
func (l *layout) improve(k int32, chain bool) {
	s := &l.sites[k]
	for c := s.first; c < s.chosen; c++ {
		if l.moveTo(k, c, chain, s.chosen-c-1) {
			return
		}
	}
}

// insert places a label that is left out, if it fits. With chain it may push
// one other label aside.
func (l *layout) insert(k int32, chain bool) bool {
	s := &l.sites[k]
	for _, push := range [...]bool{false, true} {
		for c := s.first; c < s.end && s.chosen == none && !s.hopeless && (chain || !push); c++ {
			if l.moveTo(k, c, push, maxCandidates) {
				return true
			}
		}
	}
	return false
}

// moveTo gives site k candidate c if that is free. With push, it also does if
// the one label in the way can move at most loss places down its own list.
func (l *layout) moveTo(k, c int32, push bool, loss int32) bool {
	if l.candidates[c].barred != open {
		return false
	}
	var found [2]int32
	limit := 1
	if push {
		limit = 2
	}
	inWay := l.blockers(found[:0], k, c, limit)
	if len(inWay) == limit {
		return false
	}
	to := int32(none)
	if len(inWay) == 1 {
		if to = l.refuge(inWay[0], k, c, loss); to == none {
			return false
		}
	}
	if l.claimant(k, c) != none {
		return false
	}
	if to != none {
		l.lift(inWay[0])
		l.put(inWay[0], to)
	}
	if l.sites[k].chosen != none {
		l.lift(k)
	}
	l.put(k, c)
	return true
}

// refuge returns where the label of site other can go once site k has moved to
// candidate c, or none.
func (l *layout) refuge(other, k, c, loss int32) int32 {
	s, taken := &l.sites[other], l.room(&l.sites[k], c)
	for to := s.first; !s.settled && to < min(s.end, s.chosen+loss+1); to++ {
		if l.candidates[to].barred != open || l.room(s, to).Meets(taken) {
			continue
		}
		if found := [2]int32{k}; len(l.blockers(found[:1], other, to, 2)) == 1 && l.claimant(other, to) == none {
			return to
		}
	}
	return none
}

// displaceLater places a label that only labels of later tiers keep out, which
// can happen once its own neighbours have moved.
func (l *layout) displaceLater(k int32) {
	s := &l.sites[k]
	if int(s.tier) == len(l.tiers)-1 {
		return
	}
	stays := func(other int32) bool { return l.sites[other].settled || l.sites[other].tier <= s.tier }
	for c := s.first; c < s.end; c++ {
		if l.candidates[c].barred != open {
			continue
		}
		var found [8]int32
		inWay := l.blockers(found[:0], k, c, math.MaxInt)
		if slices.ContainsFunc(inWay, stays) || l.claimant(k, c) != none {
			continue
		}
		for _, other := range inWay {
			l.lift(other)
		}
		l.displaced = append(l.displaced, inWay...)
		l.put(k, c)
		return
	}
}

// explain says why site k has no label, and appends the features in its way.
func (l *layout) explain(k int32, others []int32) (Reason, []int32) {
	s, mildest := &l.sites[k], byFrame
	for c := s.first; c < s.end; c++ {
		if mildest = min(mildest, l.candidates[c].barred); l.candidates[c].barred <= bySettled && len(others) < maxBlockers {
			others = l.blockers(others, k, c, maxBlockers)
		}
	}
	// A position that no label is in the way of has been claimed.
	for c := s.first; c < s.end && l.claims.indexed > 0 && len(others) < maxBlockers; c++ {
		if l.candidates[c].barred == open && !l.blocked(k, c) {
			if other := l.claimant(k, c); other != none && !slices.Contains(others, other) {
				others = append(others, other)
			}
		}
	}
	for i, other := range others {
		others[i] = l.sites[other].feature
	}
	slices.Sort(others)
	return [...]Reason{open: Blocked, bySettled: Blocked, bySymbol: OnSymbol, byObstacle: OnObstacle, byFrame: OutsideFrame}[mildest], others
}
