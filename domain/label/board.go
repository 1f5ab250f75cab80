package label

import (
	"math"
	"math/bits"
	"slices"

	"github.com/snug/snug/domain/rect"
)

// A board holds the rooms of the placed labels in a hashed grid. They never
// overlap, so a cell holds few of them however dense the features are.
type board struct {
	perPixel Point // cells
	buckets  [][]entry
	shift    int
	changes  uint64
}

type entry struct {
	rect.Box
	site int32
}

func newBoard(sites int, cell Point) *board {
	size := bits.Len(uint(sites)) + 1
	return &board{perPixel: Point{1 / cell.X, 1 / cell.Y}, buckets: make([][]entry, 1<<size), shift: 64 - size}
}

func (b *board) clear() {
	b.changes++
	for i := range b.buckets {
		b.buckets[i] = b.buckets[i][:0]
	}
}

// under yields each bucket that may hold a room that meets box, some of them
// more than once.
func (b *board) under(box rect.Box) func(yield func(*[]entry) bool) {
	return func(yield func(*[]entry) bool) {
		x0, x1 := math.Floor(box.X0*b.perPixel.X), math.Floor(box.X1*b.perPixel.X)
		y0, y1 := math.Floor(box.Y0*b.perPixel.Y), math.Floor(box.Y1*b.perPixel.Y)
		if (x1-x0+1)*(y1-y0+1) > float64(len(b.buckets)) {
			for i := range b.buckets {
				if !yield(&b.buckets[i]) {
					return
				}
			}
			return
		}
		for y := int64(y0); y <= int64(y1); y++ {
			for x := int64(x0); x <= int64(x1); x++ {
				if !yield(&b.buckets[(uint64(x)*0x9e3779b97f4a7c15+uint64(y)*0xc2b2ae3d27d4eb4f)>>b.shift]) {
					return
				}
			}
		}
	}
}

func (b *board) add(site int32, room rect.Box) {
	b.changes++
	for bucket := range b.under(room) {
		*bucket = append(*bucket, entry{room, site})
	}
}

func (b *board) remove(site int32, room rect.Box) {
	b.changes++
	for bucket := range b.under(room) {
		*bucket = slices.DeleteFunc(*bucket, func(e entry) bool { return e.site == site })
	}
}

// meeting appends to found the rooms that meet box, some of them more than once.
func (b *board) meeting(found []entry, box rect.Box) []entry {
	for bucket := range b.under(box) {
		for i := range *bucket {
			if e := &(*bucket)[i]; e.Meets(box) {
				found = append(found, *e)
			}
		}
	}
	return found
}

// A neighbourhood remembers the rooms near one point of one site, so that the
// board is searched once for all the candidates there.
type neighbourhood struct {
	site, point int32
	changes     uint64 // of the board, when it was searched
	rooms       []entry
}

// neighbours returns the rooms that may meet candidate c of site k. They stay
// valid until the next call.
func (l *layout) neighbours(k, c int32) []entry {
	// Pushing a label aside looks at two sites in turn.
	point := l.candidates[c].point
	if n := &l.near[0]; n.site != k || n.point != point {
		l.near[0], l.near[1] = l.near[1], l.near[0]
	}
	n := &l.near[0]
	if n.site != k || n.point != point || n.changes != l.board.changes {
		s := &l.sites[k]
		*n = neighbourhood{k, point, l.board.changes, l.board.meeting(n.rooms[:0], shifted(l.reach(s), l.anchor(s, c)))}
	}
	return n.rooms
}

// blockers appends the placed sites in the way of candidate c of site k, until
// found holds limit of them.
func (l *layout) blockers(found []int32, k, c int32, limit int) []int32 {
	rooms := l.neighbours(k, c)
	if len(rooms) == 0 {
		return found
	}
	room := l.room(&l.sites[k], c)
	for i := range rooms {
		if e := &rooms[i]; e.Meets(room) && e.site != k && !slices.Contains(found, e.site) {
			if found = append(found, e.site); len(found) >= limit {
				break
			}
		}
	}
	return found
}

func (l *layout) blocked(k, c int32) bool {
	var found [1]int32
	return len(l.blockers(found[:0], k, c, 1)) > 0
}
