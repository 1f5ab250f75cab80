package ptas

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"sort"
)

const (
	// testsPerState is how many tests for conflict count as one state, so that the
	// limits also stop a crowd in which every rectangle blocks every other.
	testsPerState = 64
	// statesPerCheck is how many states pass between looks at the context.
	statesPerCheck = 1 << 12
	// memberBytes is the size of an item's number in a state's key.
	memberBytes = 4
)

var errTooManyStates = fmt.Errorf("%w (a strip needs over %d states, or %d at once)", ErrTooLarge, MaxStates, MaxOpenStates)

// A program is the dynamic program of section 5.3 for one strip. It decides the
// items from right to left. A state (t, P) is the next item that can be packed,
// and the packed items that conflict with one further left; there are under k of
// those, apart from any that only share a group.
//
// The thesis fills in the best completion of every state. Here the best way to
// reach each state is pushed forward instead, so that unreachable states cost
// nothing and decided ones are forgotten. In place of a set, or of the bit of
// remark 5.3.1, a state holds one link into a shared trail of choices.
type program struct {
	items []*item
	reach []int32 // the first item that each conflicts with, or itself

	layers []layer // layers[t+1] holds the states of item t; layers[0] is the end
	trail  []choice

	open, visited, tests int
	maxOpen, maxVisited  int
	key                  []byte
}

type layer struct {
	states []state
	find   map[string]int32
}

type state struct {
	packed string // P, as memberBytes for each item
	weight float64
	last   int32 // in the trail, or −1
}

type choice struct{ item, previous int32 }

func newProgram(items []*item, maxVisited, maxOpen int) *program {
	p := &program{
		items: items, maxVisited: maxVisited, maxOpen: maxOpen,
		reach: make([]int32, len(items)), layers: make([]layer, len(items)+1),
	}
	firstOfGroup := map[int]int{}
	for t, it := range items {
		first := sort.Search(t, func(i int) bool { return items[i].X1 >= it.X0 })
		for ; !it.Meets(items[first].Box); first++ {
			p.tests++
		}
		if other, seen := firstOfGroup[it.Group]; seen {
			first = min(first, other)
		} else if it.Group != 0 {
			firstOfGroup[it.Group] = t
		}
		p.reach[t] = int32(first)
		if p.tests/testsPerState > maxVisited {
			break // solve refuses at once
		}
	}
	return p
}

func (p *program) solve(ctx context.Context) (packing, error) {
	var packed []int32
	p.offer(int32(len(p.items)), nil, state{last: -1}, false)
	nextCheck := 0
	for t := int32(len(p.items)) - 1; t >= 0; t-- {
		current := p.layers[t+1]
		p.layers[t+1] = layer{}
		for _, s := range current.states {
			p.visited, p.tests = p.visited+1+p.tests/testsPerState, p.tests%testsPerState
			if p.visited > p.maxVisited || p.open > p.maxOpen {
				return packing{}, errTooManyStates
			}
			if p.visited >= nextCheck {
				if err := ctx.Err(); err != nil {
					return packing{}, err
				}
				nextCheck = p.visited + statesPerCheck
			}
			if p.dominated(s, current) {
				continue
			}
			packed = packed[:0]
			for member := range slices.Chunk([]byte(s.packed), memberBytes) {
				packed = append(packed, int32(binary.LittleEndian.Uint32(member)))
			}
			p.offer(t, packed, s, false)
			packed = append(packed, t)
			p.offer(t, packed, s, true)
		}
		p.open -= len(current.states)
	}
	end := p.layers[0].states[0]
	best := packing{weight: end.weight}
	for c := end.last; c >= 0; c = p.trail[c].previous {
		best.members = append(best.members, p.items[p.trail[c].item].index)
	}
	return best, nil
}

// dominated reports whether a state that lacks one of the members of s weighs as
// much. Whatever completes s completes that state too.
func (p *program) dominated(s state, l layer) bool {
	for at := 0; at < len(s.packed); at += memberBytes {
		p.key = append(append(p.key[:0], s.packed[:at]...), s.packed[at+memberBytes:]...)
		if other, known := l.find[string(p.key)]; known && l.states[other].weight >= s.weight {
			return true
		}
	}
	return false
}

// offer moves on from a state of item t, having taken t or not, to the last
// item before t that conflicts with none of those packed.
func (p *program) offer(t int32, packed []int32, from state, taken bool) {
	next := t - 1
	for next >= 0 && p.blocked(next, packed) {
		next--
	}
	p.key = p.key[:0]
	for _, member := range packed {
		if p.reach[member] < next {
			p.key = binary.LittleEndian.AppendUint32(p.key, uint32(member))
		}
	}
	if taken {
		from.weight += p.items[t].Weight
	}
	l := &p.layers[next+1]
	at, known := l.find[string(p.key)]
	if known && l.states[at].weight >= from.weight {
		return
	}
	if taken {
		p.trail = append(p.trail, choice{t, from.last})
		from.last = int32(len(p.trail) - 1)
	}
	if known {
		l.states[at].weight, l.states[at].last = from.weight, from.last
		return
	}
	if l.find == nil {
		l.find = map[string]int32{}
	}
	from.packed = string(p.key)
	l.find[from.packed], l.states = int32(len(l.states)), append(l.states, from)
	p.open++
}

// blocked reports whether item t conflicts with one of those packed, which all end no further left.
func (p *program) blocked(t int32, packed []int32) bool {
	it := p.items[t]
	for _, member := range packed {
		p.tests++
		m := p.items[member]
		if m.X0 <= it.X1 && m.Y0 <= it.Y1 && it.Y0 <= m.Y1 || m.Group == it.Group && m.Group != 0 {
			return true
		}
	}
	return false
}
