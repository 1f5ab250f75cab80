package feeder

import (
	"cmp"
	"math"
	"slices"
)

// An inventory counts feeders and slots and forgets where they are. That makes
// it fast enough to compare orders of boards, and a relaxation that bounds them.
type inventory struct {
	room    int   // usable slots
	span    []int // by part: the fewest slots it takes
	initial []int // by part: feeders on the rack at first
	needs   map[*stop][]need
}

type need struct{ part, copies int }

func (pl *planner) newInventory(stops []*stop) *inventory {
	inv := &inventory{room: pl.openSlots(), needs: map[*stop][]need{}}
	ids := map[string]int{}
	id := func(part string, span int) int {
		i, ok := ids[part]
		if !ok {
			i, ids[part] = len(ids), len(ids)
			inv.span, inv.initial = append(inv.span, span), append(inv.initial, 0)
		}
		inv.span[i] = min(inv.span[i], span)
		return i
	}
	for _, e := range stops[0].from(pl.current, 1, nil).entries {
		i := id(e.Part, e.span())
		inv.initial[i]++
	}
	for _, st := range stops {
		for _, sp := range st.fixed {
			id(st.items[sp.item].Part, sp.span())
		}
		for _, it := range st.items {
			// One feeder can serve as a different copy in each pass.
			passes := max(st.standsFor, 1)
			if copies := (len(it.Fixed) + it.placeable() + passes - 1) / passes; copies > 0 {
				inv.needs[st] = append(inv.needs[st], need{id(it.Part, cmp.Or(it.span, MaxSlots)), copies})
			}
		}
	}
	return inv
}

// estimate returns the changes of an order if, whenever room is short, the
// feeders that are not needed for longest come off.
func (inv *inventory) estimate(stops []*stop) int {
	uses := make([][]int, len(inv.span)) // by part: the stops yet to come that need it
	for k, st := range stops {
		for _, n := range inv.needs[st] {
			uses[n.part] = append(uses[n.part], k)
		}
	}
	next := func(part int) int {
		if len(uses[part]) == 0 {
			return len(stops)
		}
		return uses[part][0]
	}
	onRack, changes := slices.Clone(inv.initial), 0
	var spare []int
	for k, st := range stops {
		for _, n := range inv.needs[st] {
			changes += max(n.copies-onRack[n.part], 0)
			onRack[n.part] = max(onRack[n.part], n.copies)
		}
		excess := -inv.room
		spare = spare[:0]
		for part, count := range onRack {
			if excess += count * inv.span[part]; count > 0 && next(part) != k {
				spare = append(spare, part)
			}
		}
		slices.SortFunc(spare, func(a, b int) int { return cmp.Or(next(b)-next(a), inv.span[b]-inv.span[a], a-b) })
		for _, part := range spare {
			for ; excess > 0 && onRack[part] > 0; onRack[part]-- {
				excess -= inv.span[part]
				changes++
			}
		}
		for _, n := range inv.needs[st] {
			uses[n.part] = uses[n.part][1:]
		}
	}
	return changes
}

// orderWork limits the search for an order, in parts looked at per stop.
const orderWork = 5_000_000

// bestOrder moves one board at a time to wherever that lowers the estimate,
// and starts over from each rotation of the given order. A board's passes stay
// together.
func (pl *planner) bestOrder(boards [][]*stop) []*stop {
	best := slices.Concat(boards...)
	inv := pl.newInventory(best)
	least, trials := inv.estimate(best), orderWork/(len(best)*max(len(inv.span), 1))
	for turn := range boards {
		order := slices.Concat(boards[turn:], boards[:turn])
		changes := math.MaxInt
		for improved := true; improved; {
			improved = false
			for move := 0; move < len(order)*len(order) && trials > 0 && pl.ctx.Err() == nil; move, trials = move+1, trials-1 {
				from, to := move/len(order), move%len(order)
				trial := slices.Insert(slices.Delete(slices.Clone(order), from, from+1), to, order[from])
				if c := inv.estimate(slices.Concat(trial...)); c < changes {
					order, changes, improved = trial, c, true
				}
			}
		}
		if changes < least {
			best, least = slices.Concat(order...), changes
		}
	}
	return best
}
