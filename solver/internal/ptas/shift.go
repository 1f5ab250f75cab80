package ptas

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/solver/internal/compact"
)

const (
	// heightNoise is the relative error that heights pick up from being differences of coordinates.
	heightNoise = 1e-9
	// maxRatio stands in for any greater ratio of heights. No instance has that many lines.
	maxRatio = 1 << 28
)

// heightRatio returns B for heights that are all positive.
func heightRatio(in *rect.Instance) int {
	least, greatest := math.Inf(1), 0.0
	for _, r := range in.Rects {
		least, greatest = min(least, r.Y1-r.Y0), max(greatest, r.Y1-r.Y0)
	}
	return int(max(1, min(maxRatio, math.Ceil(greatest/least*(1-heightNoise)))))
}

// An item is a rectangle worth packing, with its weight scaled.
type item struct {
	rect.Rect
	index               int32
	firstLine, lastLine int32
}

// A packing lists rectangles by their index in the instance. Its weight is scaled.
type packing struct {
	members []int32
	weight  float64
}

// A scheme holds what all shifts share.
type scheme struct {
	in        *rect.Instance
	items     []item // by right edge
	scale     compact.Scale
	lines     int
	mostLines int // that one item meets
	threads   int
	maxOpen   int // states in one strip
}

func newScheme(in *rect.Instance) *scheme {
	s := &scheme{in: in, maxOpen: MaxOpenStates}
	var weights []float64
	for i, r := range in.Rects {
		if r.Weight > 0 {
			s.items, weights = append(s.items, item{Rect: r, index: int32(i)}), append(weights, r.Weight)
		}
	}
	s.scale = compact.ScaleAll(weights)
	for i, weight := range weights {
		s.items[i].Weight = weight
	}
	s.drawLines()
	slices.SortFunc(s.items, func(a, b item) int { return cmp.Or(cmp.Compare(a.X1, b.X1), int(a.index-b.index)) })
	return s
}

// drawLines tells each item which lines it meets on the way to its group's middle.
func (s *scheme) drawLines() {
	type edges struct{ highestBottom, lowestTop float64 }
	var lines []float64
	groups := map[int]edges{}
	slices.SortFunc(s.items, func(a, b item) int { return cmp.Compare(a.Y1, b.Y1) })
	for _, it := range s.items {
		if len(lines) == 0 || lines[len(lines)-1] < it.Y0 {
			lines = append(lines, it.Y1)
		}
		if e, seen := groups[it.Group]; seen {
			groups[it.Group] = edges{max(e.highestBottom, it.Y0), e.lowestTop}
		} else if it.Group != 0 {
			groups[it.Group] = edges{it.Y0, it.Y1}
		}
	}
	for i := range s.items {
		it := &s.items[i]
		bottom, top := it.Y0, it.Y1
		if e, grouped := groups[it.Group]; grouped {
			middle := (e.highestBottom + e.lowestTop) / 2 // inside every member, if any y is
			bottom, top = min(bottom, middle), max(top, middle)
		}
		first, _ := slices.BinarySearch(lines, bottom)
		last, onLine := slices.BinarySearch(lines, top)
		if !onLine {
			last--
		}
		it.firstLine, it.lastLine = int32(first), int32(last)
		s.mostLines = max(s.mostLines, last-first+1)
	}
	s.lines = len(lines)
}

// solveShift packs exactly what is left when lines j, j+k, j+2k… are cleared.
func (s *scheme) solveShift(ctx context.Context, k, j, budget int) (packing, error) {
	k = min(k, s.lines+1)
	strips := make([][]*item, s.lines/k+2)
	for i := range s.items {
		it := &s.items[i]
		// The strips above and below differ if a cleared line lies between.
		if strip := (int(it.firstLine) + k - j - 1) / k; strip == (int(it.lastLine)+k-j)/k {
			strips[strip] = append(strips[strip], it)
		}
	}
	var all packing
	for _, strip := range strips {
		p := newProgram(strip, min(budget, MaxStates), s.maxOpen)
		best, err := p.solve(ctx)
		if err != nil {
			return packing{}, err
		}
		all = packing{append(all.members, best.members...), all.weight + best.weight}
		budget -= p.visited
	}
	return all, nil
}
