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
	for bucket := range b.under(room) {
		*bucket = append(*bucket, entry{room, site})
	}
}

func (b *board) remove(site int32, room rect.Box) {
	for bucket := range b.under(room) {
		*bucket = slices.DeleteFunc(*bucket, func(e entry) bool { return e.site == site })
	}
}

// meeting appends to found the sites, other than except, whose rooms meet box.
// It stops when found holds limit of them.
func (b *board) meeting(found []int32, box rect.Box, except int32, limit int) []int32 {
	for bucket := range b.under(box) {
		for i := range *bucket {
			if e := &(*bucket)[i]; e.Meets(box) && e.site != except && !slices.Contains(found, e.site) {
				if found = append(found, e.site); len(found) >= limit {
					return found
				}
			}
		}
	}
	return found
}
