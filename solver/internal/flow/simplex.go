package flow

import (
	"context"
	"math"
)

const (
	// stalePerNode is the work, for each node, after which the potentials are computed again.
	stalePerNode = 4
	// cyclePerRival is the length of cycle that makes it worth comparing one more arc before a pivot.
	cyclePerRival = 64
)

type arc struct {
	tail, head           int32
	flow, capacity, gain int64
}

// A node hangs in the spanning tree by the arc that joins it to its parent.
type node struct {
	parent, arc int32
	seen        int64 // the last walk that passed
}

// A network finds a flow of the greatest gain by the network simplex method.
//
// The usual method keeps the potentials up to date, and on a graph as long and
// thin as this one each pivot then touches half of the nodes. Here they are
// computed now and then and only nominate arcs. A nominee is priced afresh
// along its cycle, so a pivot costs no more than that cycle's length.
//
// The tree stays strongly feasible (every node can send flow up to the root,
// which is the last node), which rules out cycling.
type network struct {
	arcs      []arc
	nodes     []node
	potential []int64
	walks     int64
	work      int64

	up, down []int32 // scratch: the two sides of a cycle
}

// newNetwork adds to the intervals' arcs one arc per column, which carries its slack.
func newNetwork(arcs []arc, slack []int64) *network {
	n := &network{nodes: make([]node, len(slack)+1), potential: make([]int64, len(slack)+1)}
	for c, flow := range slack {
		n.nodes[c] = node{parent: int32(c + 1), arc: int32(len(arcs))}
		arcs = append(arcs, arc{tail: int32(c), head: int32(c + 1), flow: flow, capacity: math.MaxInt64})
	}
	n.nodes[len(slack)].parent = -1
	n.arcs = arcs
	return n
}

// optimise pivots until a whole pass over the arcs finds nothing to gain.
func (n *network) optimise(ctx context.Context) error {
	block := 1
	for optimal := false; !optimal; {
		optimal = true
		staleAt := n.work
		for first := 0; first < len(n.arcs); {
			if n.work >= staleAt {
				n.computePotentials()
				if err := ctx.Err(); err != nil {
					return err
				}
				staleAt = n.work + stalePerNode*int64(len(n.nodes))
			}
			end := min(first+block, len(n.arcs))
			if a := n.nominate(first, end); a >= 0 {
				optimal = false
				n.enter(a)
				block = 1 + (len(n.up)+len(n.down))/cyclePerRival
			}
			first = end
		}
		n.work += int64(len(n.arcs))
	}
	return nil
}

// nominate returns the arc from first up to end that promises most for a unit of flow, or −1.
func (n *network) nominate(first, end int) int32 {
	nominee, most := -1, int64(0)
	for a := first; a < end; a++ {
		arc := &n.arcs[a]
		profit := arc.gain - (n.potential[arc.head] - n.potential[arc.tail])
		if arc.flow > 0 {
			profit = -profit
		}
		if profit > most {
			nominee, most = a, profit
		}
	}
	return int32(nominee)
}

// computePotentials makes every tree arc's gain equal the rise in potential along it.
func (n *network) computePotentials() {
	n.walks++
	n.work += int64(len(n.nodes))
	n.nodes[len(n.nodes)-1].seen = n.walks
	for start := len(n.nodes) - 2; start >= 0; start-- {
		path := n.up[:0]
		for v := int32(start); n.nodes[v].seen != n.walks; v = n.nodes[v].parent {
			path = append(path, v)
			n.nodes[v].seen = n.walks
		}
		for k := len(path) - 1; k >= 0; k-- {
			n.potential[path[k]] = n.potential[n.nodes[path[k]].parent] - n.gainUpFrom(path[k])
		}
		n.up = path
	}
}

// gainUpFrom returns the gain of a unit of flow from v to its parent.
func (n *network) gainUpFrom(v int32) int64 {
	arc := &n.arcs[n.nodes[v].arc]
	if arc.tail == v {
		return arc.gain
	}
	return -arc.gain
}

// room returns how much can be sent along arc a from its end v.
func (n *network) room(a, v int32) int64 {
	arc := &n.arcs[a]
	if arc.tail == v {
		return arc.capacity - arc.flow
	}
	return arc.flow
}

func (n *network) send(a, v int32, amount int64) {
	if arc := &n.arcs[a]; arc.tail == v {
		arc.flow += amount
	} else {
		arc.flow -= amount
	}
}

// findCycle sets up and down to the nodes from a and from b up to, but not
// including, their nearest common ancestor.
func (n *network) findCycle(a, b int32) {
	n.walks++
	n.nodes[a].seen, n.nodes[b].seen = n.walks, n.walks
	near, far := append(n.up[:0], a), append(n.down[:0], b)
	var apex int32
	for {
		if p := n.nodes[a].parent; p >= 0 {
			a, near = p, append(near, p)
			if n.nodes[a].seen == n.walks {
				apex = a
				break
			}
			n.nodes[a].seen = n.walks
		}
		if p := n.nodes[b].parent; p >= 0 {
			b, far = p, append(far, p)
			if n.nodes[b].seen == n.walks {
				apex = b
				break
			}
			n.nodes[b].seen = n.walks
		}
	}
	n.work += int64(len(near) + len(far))
	n.up, n.down = before(near, apex), before(far, apex)
}

func before(path []int32, v int32) []int32 {
	k := len(path) - 1
	for path[k] != v {
		k--
	}
	return path[:k]
}

// enter pivots on arc a, which is empty or full, if that still gains.
func (n *network) enter(a int32) {
	arc := &n.arcs[a]
	from, to, profit := arc.tail, arc.head, arc.gain
	if arc.flow > 0 {
		from, to, profit = to, from, -profit
	}
	n.findCycle(to, from)
	for _, v := range n.up {
		profit += n.gainUpFrom(v)
	}
	for _, v := range n.down {
		profit -= n.gainUpFrom(v)
	}
	if profit <= 0 {
		return
	}
	// The cycle runs down from the apex, along a, and up again. The last arc to block leaves.
	amount := n.room(a, from)
	var cut []int32
	newParent := to
	for k, v := range n.down {
		if room := n.room(n.nodes[v].arc, n.nodes[v].parent); room < amount {
			amount, cut = room, n.down[:k+1]
		}
	}
	for k, v := range n.up {
		if room := n.room(n.nodes[v].arc, v); room <= amount {
			amount, cut, newParent = room, n.up[:k+1], from
		}
	}
	if amount > 0 {
		n.send(a, from, amount)
		for _, v := range n.down {
			n.send(n.nodes[v].arc, n.nodes[v].parent, amount)
		}
		for _, v := range n.up {
			n.send(n.nodes[v].arc, v, amount)
		}
	}
	for _, v := range cut {
		node := &n.nodes[v]
		node.parent, newParent = newParent, v
		node.arc, a = a, node.arc
	}
}
