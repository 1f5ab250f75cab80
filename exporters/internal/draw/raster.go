package draw

import (
	"cmp"
	"image"
	"math"
	"slices"
)

// sublines is the number of scan lines in a row of pixels. Coverage along a
// line is exact.
const (
	sublineBits = 4
	sublines    = 1 << sublineBits
)

// A rasterizer finds how much of each pixel a polygon covers. Unlike
// x/image/vector it has true fill rules, which holes and the overlapping pieces
// of a stroke need, and its cost follows the shape and not its bounding box.
type rasterizer struct {
	clip   image.Rectangle
	edges  []edge
	active []edge
	deltas []float32 // the change in coverage at each column of the current row
}

type edge struct {
	first, end int // sublines
	x, slope   float64
	winding    int
}

// A span is a run of pixels in one row, with a coverage of 1 to 255.
type span func(y, x0, x1 int, coverage uint32)

func (r *rasterizer) polygon(points []Point) {
	for i, p := range points {
		r.line(p, points[(i+1)%len(points)])
	}
}

func (r *rasterizer) line(a, b Point) {
	winding := 1
	if a.Y > b.Y {
		a, b, winding = b, a, -1
	}
	first := max(math.Ceil(a.Y*sublines-0.5), float64(r.clip.Min.Y*sublines))
	end := min(math.Ceil(b.Y*sublines-0.5), float64(r.clip.Max.Y*sublines))
	if first < end {
		slope := (b.X - a.X) / (b.Y - a.Y) / sublines
		r.edges = append(r.edges, edge{int(first), int(end), a.X + (first+0.5-a.Y*sublines)*slope, slope, winding})
	}
}

// fill paints and forgets the polygons added so far.
func (r *rasterizer) fill(evenOdd bool, paint span) {
	waiting := r.edges
	r.edges = r.edges[:0]
	if r.clip.Empty() {
		return
	}
	if len(r.deltas) < r.clip.Dx()+2 {
		r.deltas = make([]float32, r.clip.Dx()+2)
	}
	slices.SortFunc(waiting, func(a, b edge) int { return cmp.Or(a.first-b.first, cmp.Compare(a.x, b.x)) })
	insideBits := -1
	if evenOdd {
		insideBits = 1
	}
	for y := 0; len(waiting)+len(r.active) > 0; y++ {
		if len(r.active) == 0 {
			y = waiting[0].first >> sublineBits
		}
		low, high := r.clip.Dx(), 0
		for line := y * sublines; line < (y+1)*sublines; line++ {
			for len(waiting) > 0 && waiting[0].first == line {
				r.active, waiting = append(r.active, waiting[0]), waiting[1:]
			}
			low, high = r.scan(line, insideBits, low, high)
		}
		r.sweep(y, low, high, paint)
	}
}

// scan adds one subline to the deltas and widens the range of columns touched.
func (r *rasterizer) scan(line, insideBits, low, high int) (int, int) {
	active := r.active
	for i := 1; i < len(active); i++ { // they are nearly in order already
		for j := i; j > 0 && active[j].x < active[j-1].x; j-- {
			active[j], active[j-1] = active[j-1], active[j]
		}
	}
	winding, kept := 0, 0
	for _, e := range active {
		was := winding&insideBits != 0
		winding += e.winding
		if is := winding&insideBits != 0; is != was {
			x := min(max(e.x-float64(r.clip.Min.X), 0), float64(r.clip.Dx()))
			column := int(x)
			part, sign := float32(x-float64(column)), float32(255.0/sublines)
			if was {
				sign = -sign
			}
			r.deltas[column] += sign * (1 - part)
			r.deltas[column+1] += sign * part
			low, high = min(low, column), max(high, column+2)
		}
		if e.end > line+1 {
			e.x += e.slope
			active[kept] = e
			kept++
		}
	}
	r.active = active[:kept]
	return low, high
}

func (r *rasterizer) sweep(y, low, high int, paint span) {
	var sum float32
	for x := low; x < high; {
		sum += r.deltas[x]
		r.deltas[x] = 0
		start := x
		for x++; x < high && r.deltas[x] == 0; {
			x++
		}
		if end := min(x, r.clip.Dx()); sum >= 0.5 && start < end {
			paint(y, r.clip.Min.X+start, r.clip.Min.X+end, uint32(min(sum+0.5, 255)))
		}
	}
}
