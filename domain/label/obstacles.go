package label

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/snug/snug/domain/rect"
)

// A segment is an edge of an obstacle, or with both ends alike a point.
type segment struct {
	from, to Point
	radius   float64
	polygon  int32 // which one it bounds, or none
}

// A hazard is what labels keep off, in pixels, with one part for each radius.
type hazard []hazardPart

type hazardPart struct {
	radius   float64
	segments []segment
	index    *rect.Index // of the segments without their radius
	polygons bool
}

func newHazard(segments []segment) (h hazard) {
	slices.SortFunc(segments, func(a, b segment) int { return cmp.Compare(a.radius, b.radius) })
	for len(segments) > 0 {
		part := hazardPart{radius: segments[0].radius}
		var boxes []rect.Box
		for _, s := range segments {
			if s.radius != part.radius {
				break
			}
			boxes, part.polygons = append(boxes, union(boxAt(s.from), boxAt(s.to))), part.polygons || s.polygon != none
		}
		part.segments, part.index = segments[:len(boxes)], rect.NewIndex(boxes)
		h, segments = append(h, part), segments[len(boxes):]
	}
	return h
}

// symbols returns the dots that are drawn whether labelled or not. Dots that
// coincide count once.
func (l *layout) symbols() hazard {
	var dots []segment
	if l.Symbols == AllSymbols {
		seen := map[segment]bool{}
		for i := range l.Features {
			radius := l.StyleOf(i).Radius
			for _, at := range l.Features[i].Points {
				pixel := l.view.Anchor(at)
				if dot := (segment{pixel, pixel, radius, none}); radius > 0 && !seen[dot] {
					dots, seen[dot] = append(dots, dot), true
				}
			}
		}
	}
	return newHazard(dots)
}

// obstacles returns the edges of the obstacle layer. Its points count as dots
// of the default size.
func (l *layout) obstacles() hazard {
	var edges []segment
	for n, shift := range l.view.Shifts() {
		pixel := func(at Point) Point { return l.view.Pixel(Point{at.X + shift, at.Y}) }
		for i, shape := range l.Obstacles {
			for _, path := range shape.Paths {
				switch {
				case len(path) == 1:
					edges = append(edges, segment{pixel(path[0]), pixel(path[0]), DefaultStyle().Radius, none})
				case shape.Polygon:
					for k := range path {
						edges = append(edges, segment{pixel(path[k]), pixel(path[(k+1)%len(path)]), 0, int32(n*len(l.Obstacles) + i)})
					}
				default:
					for k := 1; k < len(path); k++ {
						edges = append(edges, segment{pixel(path[k-1]), pixel(path[k]), 0, none})
					}
				}
			}
		}
	}
	return newHazard(edges)
}

// hits reports whether text, which lies so far from anchor, covers a part of h
// at this scale or at any up to 1/shrink times greater. Seen at this scale,
// zooming in shrinks the text toward its anchor. A dot of at most ownRadius on
// the anchor is the label's own.
func (h hazard) hits(anchor Point, text rect.Box, shrink, ownRadius float64) bool {
	for i := range h {
		if h[i].hits(anchor, text, shrink, ownRadius) || h[i].polygons && h[i].inside(Point{anchor.X + text.X0, anchor.Y + text.Y0}) {
			return true
		}
	}
	return false
}

// hits follows the text inward one zoom at a time, while anything lies ahead.
// One search of the whole way would wade through every dot around the anchor.
func (h *hazardPart) hits(anchor Point, text rect.Box, shrink, ownRadius float64) bool {
	box := grown(text, h.radius)
	between := func(outer, inner float64) iter.Seq[int] {
		return h.index.Meeting(shifted(union(scaled(box, outer), scaled(box, inner)), anchor))
	}
	for outer, ahead := 1.0, true; ahead; outer /= 2 {
		inner := max(outer/2, shrink)
		for i := range between(outer, inner) {
			if h.segments[i].hit(anchor, text, shrink, ownRadius) {
				return true
			}
		}
		if inner == shrink {
			break
		}
		ahead = false
		for i := range between(inner, shrink) {
			if ahead = !h.segments[i].isOwn(anchor, ownRadius); ahead {
				break
			}
		}
	}
	return false
}

func (s *segment) isOwn(anchor Point, ownRadius float64) bool {
	return s.from == anchor && s.to == anchor && s.radius <= ownRadius
}

func (s *segment) hit(anchor Point, text rect.Box, shrink, ownRadius float64) bool {
	if s.isOwn(anchor, ownRadius) {
		return false
	}
	from, to := Point{s.from.X - anchor.X, s.from.Y - anchor.Y}, Point{s.to.X - anchor.X, s.to.Y - anchor.Y}
	return sweepMeets(grown(text, s.radius), shrink, from, to)
}

func scaled(b rect.Box, by float64) rect.Box {
	return rect.Box{X0: b.X0 * by, Y0: b.Y0 * by, X1: b.X1 * by, Y1: b.Y1 * by}
}

// sweepMeets reports whether the segment meets t × box for some t from shrink
// to 1. Those boxes fill a convex polygon, so it looks for a separating axis
// among the normals of that polygon's edges and of the segment.
func sweepMeets(box rect.Box, shrink float64, from, to Point) bool {
	for _, axis := range [...]Point{
		{1, 0}, {0, 1}, {from.Y - to.Y, to.X - from.X},
		{-box.Y0, box.X0}, {-box.Y0, box.X1}, {-box.Y1, box.X0}, {-box.Y1, box.X1},
	} {
		low := min(axis.X*box.X0, axis.X*box.X1) + min(axis.Y*box.Y0, axis.Y*box.Y1)
		high := max(axis.X*box.X0, axis.X*box.X1) + max(axis.Y*box.Y0, axis.Y*box.Y1)
		a, b := axis.X*from.X+axis.Y*from.Y, axis.X*to.X+axis.Y*to.Y
		if max(a, b) < min(low, low*shrink) || min(a, b) > max(high, high*shrink) {
			return false
		}
	}
	return true
}

// inside reports whether a ray from p crosses some polygon's rings an odd
// number of times.
func (h *hazardPart) inside(p Point) bool {
	var odd []int32
	for i := range h.index.Meeting(rect.Box{X0: p.X, Y0: p.Y, X1: math.Inf(1), Y1: p.Y}) {
		s := &h.segments[i]
		if s.polygon == none || (s.from.Y > p.Y) == (s.to.Y > p.Y) ||
			p.X >= s.from.X+(p.Y-s.from.Y)/(s.to.Y-s.from.Y)*(s.to.X-s.from.X) {
			continue
		}
		if k := slices.Index(odd, s.polygon); k >= 0 {
			odd = slices.Delete(odd, k, k+1)
		} else {
			odd = append(odd, s.polygon)
		}
	}
	return len(odd) > 0
}

// barCandidates marks the candidates that a settled label rules out, or the
// frame, an obstacle or a dot at this zoom or, in a range, at any deeper one.
func (l *layout) barCandidates() {
	symbols, obstacles := l.symbols(), l.obstacles()
	for k := range l.sites {
		s := &l.sites[k]
		s.hopeless = !s.settled
		for c := s.first; c < s.end && !s.settled; c++ {
			anchor, text, barred := l.anchor(s, c), l.textBox(s, c), open
			switch {
			case !contains(l.frame, shifted(text, anchor)) || !contains(grown(l.frame, frameSlack), boxAt(anchor)):
				barred = byFrame
			case obstacles.hits(anchor, text, l.shrink, -1):
				barred = byObstacle
			case symbols.hits(anchor, text, l.shrink, s.radius):
				barred = bySymbol
			case l.blocked(int32(k), c):
				barred = bySettled
			default:
				s.hopeless = false
			}
			l.candidates[c].barred = barred
		}
	}
}

// frameSlack keeps a point on the edge of the world inside it despite rounding.
const frameSlack = 1e-3
