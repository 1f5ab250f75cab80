package rect

import (
	"cmp"
	"iter"
	"slices"
)

const leafSize = 24

// An Index finds which of a fixed list of boxes meet a query. It is a balanced
// tree of bounding boxes, so its size does not depend on coordinates or on how
// the boxes' sizes vary. It is safe for concurrent use.
type Index struct {
	items  []item
	bounds []Box // node k has children 2k and 2k+1, which halve its items
}

type item struct {
	Box
	id int32
}

// NewIndex indexes boxes in O(n log n) time.
func NewIndex(boxes []Box) *Index {
	nodes := 2
	for size := len(boxes); size > leafSize; size = (size + 1) / 2 {
		nodes *= 2
	}
	x := &Index{items: make([]item, len(boxes)), bounds: make([]Box, nodes)}
	for i, b := range boxes {
		x.items[i] = item{b, int32(i)}
	}
	if len(boxes) > 0 {
		x.build(1, x.items)
	}
	return x
}

func (x *Index) build(node int, items []item) {
	all := items[0].Box
	var widths, heights float64
	for _, it := range items {
		all = Box{min(all.X0, it.X0), min(all.Y0, it.Y0), max(all.X1, it.X1), max(all.Y1, it.Y1)}
		widths, heights = widths+it.X1-it.X0, heights+it.Y1-it.Y0
	}
	x.bounds[node] = all
	if len(items) <= leafSize {
		return
	}
	// Split the side that is longer when measured in boxes.
	const nonZero = 1e-100
	half := len(items) / 2
	splitAt(items, half, (all.X1-all.X0)*(heights+nonZero) >= (all.Y1-all.Y0)*(widths+nonZero))
	x.build(2*node, items[:half])
	x.build(2*node+1, items[half:])
}

func (it *item) centre(alongX bool) float64 {
	if alongX {
		return it.X0 + it.X1
	}
	return it.Y0 + it.Y1
}

// splitAt moves the k items with the lowest centres to the front, by quickselect.
func splitAt(items []item, k int, alongX bool) {
	for rounds := 0; len(items) > 1; rounds++ {
		if rounds == 64 { // the pivots keep falling badly
			slices.SortFunc(items, func(a, b item) int { return cmp.Compare(a.centre(alongX), b.centre(alongX)) })
			return
		}
		pivot, i, j := items[len(items)/2].centre(alongX), 0, len(items)-1
		for i <= j {
			for items[i].centre(alongX) < pivot {
				i++
			}
			for items[j].centre(alongX) > pivot {
				j--
			}
			if i <= j {
				items[i], items[j] = items[j], items[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case k <= j:
			items = items[:j+1]
		case k >= i:
			items, k = items[i:], k-i
		default:
			return
		}
	}
}

// Meeting yields the position of every box that meets query, in the order of All.
func (x *Index) Meeting(query Box) iter.Seq[int] {
	return func(yield func(int) bool) {
		x.leaves(1, x.items, &query, func(leaf []item) bool {
			for i := range leaf {
				if leaf[i].Meets(query) && !yield(int(leaf[i].id)) {
					return false
				}
			}
			return true
		})
	}
}

// AppendMeeting appends what Meeting yields. It is several times faster where many boxes meet.
func (x *Index) AppendMeeting(list []int32, query Box) []int32 {
	x.leaves(1, x.items, &query, func(leaf []item) bool {
		count := len(list)
		grown := slices.Grow(list, len(leaf))[:count+len(leaf)]
		for i := range leaf {
			grown[count] = leaf[i].id
			count += leaf[i].meetings(&query)
		}
		list = grown[:count]
		return true
	})
	return list
}

// meetings is Meets as 0 or 1, without the branches that are so often mispredicted.
func (b *Box) meetings(c *Box) int {
	return bit(b.X0 <= c.X1) & bit(c.X0 <= b.X1) & bit(b.Y0 <= c.Y1) & bit(c.Y0 <= b.Y1)
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

// All yields the position of every box, in an order that keeps near boxes together.
func (x *Index) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range x.items {
			if !yield(int(x.items[i].id)) {
				return
			}
		}
	}
}

// leaves visits the leaves under a node that query meets, until visit returns false.
func (x *Index) leaves(node int, items []item, query *Box, visit func([]item) bool) bool {
	if x.bounds[node].meetings(query) == 0 {
		return true
	}
	if len(items) <= leafSize {
		return visit(items)
	}
	half := len(items) / 2
	return x.leaves(2*node, items[:half], query, visit) && x.leaves(2*node+1, items[half:], query, visit)
}
