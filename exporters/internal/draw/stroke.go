package draw

import (
	"math"
	"slices"
)

// flatness is how far, in pixels, straight pieces may stray from a curve.
const flatness = 0.03

// flattened yields each part of the outline as straight pieces, and whether it
// is closed. The points are valid until the next part.
func (o *outline) flattened(yield func([]Point, bool) bool) {
	var part []Point
	for v, p := range o.steps {
		switch v {
		case moveTo:
			if len(part) > 1 && !yield(part, false) {
				return
			}
			part = append(part[:0], p[0])
		case lineTo:
			part = append(part, p[0])
		case curveTo:
			part = appendCurve(part, part[len(part)-1], p[0], p[1], p[2])
		case closePath:
			if len(part) > 1 && !yield(part, true) {
				return
			}
			part = part[:1]
		}
	}
	if len(part) > 1 {
		yield(part, false)
	}
}

func appendCurve(points []Point, a, b, c, d Point) []Point {
	bend := max(math.Hypot(a.X-2*b.X+c.X, a.Y-2*b.Y+c.Y), math.Hypot(b.X-2*c.X+d.X, b.Y-2*c.Y+d.Y))
	n := min(math.Ceil(math.Sqrt(0.75*bend/flatness)), 500)
	for i := 1.0; i < n; i++ {
		t := i / n
		middle := between(b, c, t)
		points = append(points, between(between(between(a, b, t), middle, t), between(middle, between(c, d, t), t), t))
	}
	return append(points, d)
}

// area adds the inside of an outline.
func (r *rasterizer) area(o outline) {
	for points := range o.flattened {
		r.polygon(points)
	}
}

// stroke adds the trace of a pen, to be filled by the non-zero rule.
func (r *rasterizer) stroke(o outline, pen Stroke) {
	for points, closed := range o.flattened {
		if closed {
			points = append(slices.Clip(points), points[0])
		}
		if pen.Dash == nil {
			r.trace(points, pen.Width/2, pen.Round || closed)
		} else {
			r.dashes(points, pen)
		}
	}
}

// trace adds a line as a rectangle for each piece and a wedge for each corner.
func (r *rasterizer) trace(points []Point, radius float64, roundEnds bool) {
	var normal Point
	started := false
	for i, b := range points[1:] {
		a := points[i]
		length := math.Hypot(b.X-a.X, b.Y-a.Y)
		if length < 1e-9 || r.misses(a, b, radius) {
			continue
		}
		n := Point{(b.Y - a.Y) / length * radius, (a.X - b.X) / length * radius}
		r.polygon([]Point{{a.X + n.X, a.Y + n.Y}, {b.X + n.X, b.Y + n.Y}, {b.X - n.X, b.Y - n.Y}, {a.X - n.X, a.Y - n.Y}})
		if started {
			r.join(a, normal, n, radius)
		}
		normal, started = n, true
	}
	if roundEnds {
		r.sector(points[0], radius, 0, 2*math.Pi)
		r.sector(points[len(points)-1], radius, 0, 2*math.Pi)
	}
}

// misses reports whether the line from a to b is surely outside the clip.
func (r *rasterizer) misses(a, b Point, margin float64) bool {
	return max(a.X, b.X)+margin < float64(r.clip.Min.X) || min(a.X, b.X)-margin > float64(r.clip.Max.X) ||
		max(a.Y, b.Y)+margin < float64(r.clip.Min.Y) || min(a.Y, b.Y)-margin > float64(r.clip.Max.Y)
}

// join fills the wedge on the outside of a corner, given the normals either side.
func (r *rasterizer) join(corner, before, after Point, radius float64) {
	turn := math.Atan2(before.X*after.Y-before.Y*after.X, before.X*after.X+before.Y*after.Y)
	if turn > 0 {
		r.sector(corner, radius, math.Atan2(before.Y, before.X), turn)
	} else if turn < 0 {
		r.sector(corner, radius, math.Atan2(-after.Y, -after.X), -turn)
	}
}

// sector adds a slice of a disc, turning the same way as the pieces of trace.
func (r *rasterizer) sector(centre Point, radius, start, sweep float64) {
	n := max(1, min(math.Ceil(sweep*math.Sqrt(radius/(8*flatness))), 500))
	last := centre
	for i := 0.0; i <= n; i++ {
		sin, cos := math.Sincos(start + sweep*i/n)
		next := Point{centre.X + radius*cos, centre.Y + radius*sin}
		r.line(last, next)
		last = next
	}
	r.line(last, centre)
}

func (r *rasterizer) dashes(points []Point, pen Stroke) {
	pattern := slices.Concat(pen.Dash, pen.Dash) // even, so that dashes have even indices
	period := 0.0
	for _, length := range pattern {
		period += length
	}
	index, left := 0, pattern[0]
	dash := []Point{points[0]}
	for i, b := range points[1:] {
		a := points[i]
		length := math.Hypot(b.X-a.X, b.Y-a.Y)
		for done := 0.0; ; {
			if done+left >= length {
				left -= length - done
				break
			}
			done += left
			end := between(a, b, done/length)
			if index%2 == 0 {
				r.trace(append(dash, end), pen.Width/2, pen.Round)
			}
			// Whole periods that lie outside the clip need not be walked.
			done += period * math.Floor(min(length-done, r.distance(end, pen.Width))/period)
			dash = append(dash[:0], between(a, b, done/length))
			index = (index + 1) % len(pattern)
			left = pattern[index]
		}
		dash = append(dash, b)
	}
	if index%2 == 0 {
		r.trace(dash, pen.Width/2, pen.Round)
	}
}

// distance returns at most how far p is from coming within margin of the clip.
func (r *rasterizer) distance(p Point, margin float64) float64 {
	c := r.clip
	return max(0, max(float64(c.Min.X)-p.X, p.X-float64(c.Max.X), float64(c.Min.Y)-p.Y, p.Y-float64(c.Max.Y))-margin)
}
