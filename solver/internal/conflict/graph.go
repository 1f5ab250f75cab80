// Package conflict turns rectangles into the graph of their conflicts, in which
// a packing is an independent set, and shrinks that graph.
package conflict

import (
	"slices"

	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/solver/internal/effort"
)

// A Graph has a vertex for each rectangle. Vertices with near numbers lie near each other.
type Graph struct {
	Rects      []rect.Rect
	Neighbours [][]int32
	// Source gives each vertex's index in what the graph was made from.
	Source []int32
}

// A Finder lists the conflicts of rectangles without storing them.
type Finder struct {
	rects []rect.Rect
	index *rect.Index
	// sibling leads round each group in a ring.
	sibling []int32
}

// NewFinder indexes the rectangles.
func NewFinder(rects []rect.Rect) *Finder {
	f := &Finder{rects: rects, sibling: make([]int32, len(rects))}
	boxes, first := make([]rect.Box, len(rects)), map[int]int32{}
	for i, r := range rects {
		boxes[i], f.sibling[i] = r.Box, int32(i)
		if r.Group == 0 {
			continue
		}
		head, known := int32(i-1), true
		if i == 0 || rects[i-1].Group != r.Group {
			head, known = first[r.Group]
		}
		if known {
			f.sibling[i], f.sibling[head] = f.sibling[head], int32(i)
		} else {
			first[r.Group] = int32(i)
		}
	}
	f.index = rect.NewIndex(boxes)
	return f
}

// AppendConflicts appends the rectangles that conflict with rectangle i.
func (f *Finder) AppendConflicts(list []int32, i int32) []int32 {
	from, box := len(list), f.rects[i].Box
	list = f.index.AppendMeeting(list, box)
	self := from + slices.Index(list[from:], i)
	list = slices.Delete(list, self, self+1)
	for j := f.sibling[i]; j != i; j = f.sibling[j] {
		if !box.Meets(f.rects[j].Box) {
			list = append(list, j)
		}
	}
	return list
}

// MeanDegreeExceeds estimates, from an even sample, whether rectangles have more conflicts than limit on average.
func (f *Finder) MeanDegreeExceeds(limit float64) bool {
	var list []int32
	stride := min(500, 1+len(f.rects)/500)
	allowed, seen := limit*float64(len(f.rects))/float64(stride), 0
	for i := range f.index.All() {
		if seen++; seen%stride == 0 {
			list = f.AppendConflicts(list[:0], int32(i))
			if allowed -= float64(len(list)); allowed < 0 {
				return true
			}
		}
	}
	return false
}

// Graph lists all conflicts. It returns nil if the meter expires first.
func (f *Finder) Graph(meter *effort.Meter) *Graph {
	n := len(f.rects)
	g := &Graph{Rects: make([]rect.Rect, 0, n), Source: make([]int32, 0, n), Neighbours: make([][]int32, n)}
	vertex := make([]int32, n)
	for i := range f.index.All() {
		vertex[i] = int32(len(g.Source))
		g.Rects, g.Source = append(g.Rects, f.rects[i]), append(g.Source, int32(i))
	}
	const chunk = 512
	scratch := make([][]int32, meter.Threads)
	meter.Chunks(n, chunk, func(worker, from, to int) {
		if meter.Expired() {
			return
		}
		var ends [chunk]int
		list := scratch[worker][:0]
		for v := from; v < to; v++ {
			list = f.AppendConflicts(list, g.Source[v])
			ends[v-from] = len(list)
		}
		scratch[worker] = list
		packed, start := make([]int32, len(list)), 0
		for k, i := range list {
			packed[k] = vertex[i]
		}
		for k, end := range ends[:to-from] {
			g.Neighbours[from+k], start = packed[start:end:end], end
		}
	})
	if meter.Expired() {
		return nil
	}
	return g
}

// Edges counts each conflict from both its ends.
func (g *Graph) Edges() (count int) {
	for _, list := range g.Neighbours {
		count += len(list)
	}
	return count
}

// Split takes the graph of the live vertices apart into its connected pieces,
// smallest first. The pieces reuse g's lists of neighbours, which spoils them.
func (g *Graph) Split(live []bool) []*Graph {
	const unseen = -1
	piece, place := make([]int32, len(live)), make([]int32, len(live))
	for v := range piece {
		piece[v] = unseen
	}
	var (
		pieces []*Graph
		queue  []int32
	)
	for root := range live {
		if !live[root] || piece[root] != unseen {
			continue
		}
		queue, piece[root] = append(queue[:0], int32(root)), int32(len(pieces))
		for k := 0; k < len(queue); k++ {
			for _, u := range g.Neighbours[queue[k]] {
				if live[u] && piece[u] == unseen {
					queue, piece[u] = append(queue, u), piece[root]
				}
			}
		}
		slices.Sort(queue)
		part := &Graph{Source: slices.Clone(queue), Rects: make([]rect.Rect, len(queue)), Neighbours: make([][]int32, len(queue))}
		for k, v := range queue {
			place[v], part.Rects[k] = int32(k), g.Rects[v]
		}
		for k, v := range queue {
			kept := g.Neighbours[v][:0]
			for _, u := range g.Neighbours[v] {
				if live[u] {
					kept = append(kept, place[u])
				}
			}
			part.Neighbours[k] = kept
		}
		pieces = append(pieces, part)
	}
	slices.SortStableFunc(pieces, func(a, b *Graph) int { return len(a.Rects) - len(b.Rects) })
	g.Neighbours = nil
	return pieces
}
