package draw

import "slices"

// A Path is a figure of lines and curves, filled like a Polygon.
type Path struct {
	Fill   Color
	Stroke Stroke
	Title  string

	outline outline
}

// MoveTo starts a new part of the path.
func (p *Path) MoveTo(x, y float64) { p.outline.add(moveTo, Point{x, y}) }

// LineTo continues the path with a straight line.
func (p *Path) LineTo(x, y float64) { p.outline.add(lineTo, Point{x, y}) }

// CurveTo continues the path with a cubic Bézier curve that ends at (x, y).
func (p *Path) CurveTo(x1, y1, x2, y2, x, y float64) {
	p.outline.add(curveTo, Point{x1, y1}, Point{x2, y2}, Point{x, y})
}

// Close joins the current part to its start.
func (p *Path) Close() { p.outline.add(closePath) }

type verb uint8

const (
	moveTo verb = iota
	lineTo
	curveTo
	closePath
)

var pointsOf = [...]int{moveTo: 1, lineTo: 1, curveTo: 3, closePath: 0}

// An outline is the geometry of a shape. It always starts with moveTo.
type outline struct {
	verbs  []verb
	points []Point
}

func (o *outline) add(v verb, points ...Point) {
	if len(o.verbs) == 0 && v != moveTo {
		if v != closePath {
			o.add(moveTo, points[len(points)-1])
		}
		return
	}
	o.verbs = append(o.verbs, v)
	o.points = append(o.points, points...)
}

func (o *outline) addPoints(points []Point, closed bool) {
	if len(points) < 2 {
		return
	}
	o.add(moveTo, points[0])
	for _, p := range points[1:] {
		o.add(lineTo, p)
	}
	if closed {
		o.add(closePath)
	}
}

// steps yields each verb with its points.
func (o *outline) steps(yield func(verb, []Point) bool) {
	points := o.points
	for _, v := range o.verbs {
		if !yield(v, points[:pointsOf[v]]) {
			return
		}
		points = points[pointsOf[v]:]
	}
}

func (o *outline) transformed(m matrix) outline {
	moved := outline{o.verbs, slices.Clone(o.points)}
	for i, p := range moved.points {
		moved.points[i] = m.apply(p)
	}
	return moved
}

// roundedBox returns a rectangle, which is a circle if radius is half of each side.
func roundedBox(b Box, radius float64) outline {
	left, top, right, bottom := b.X, b.Y, b.X+b.W, b.Y+b.H
	var p Path
	if radius == 0 {
		p.outline.addPoints([]Point{{left, top}, {right, top}, {right, bottom}, {left, bottom}}, true)
		return p.outline
	}
	r, k := radius, radius*(1-0.5523) // k places the control points of a quarter circle
	side := func(x, y, length float64) {
		if length > 2*r {
			p.LineTo(x, y)
		}
	}
	p.MoveTo(left+r, top)
	side(right-r, top, b.W)
	p.CurveTo(right-k, top, right, top+k, right, top+r)
	side(right, bottom-r, b.H)
	p.CurveTo(right, bottom-k, right-k, bottom, right-r, bottom)
	side(left+r, bottom, b.W)
	p.CurveTo(left+k, bottom, left, bottom-k, left, bottom-r)
	side(left, top+r, b.H)
	p.CurveTo(left, top+k, left+k, top, left+r, top)
	p.Close()
	return p.outline
}

// A matrix maps (x, y) to (a·x + c·y + e, b·x + d·y + f), as in SVG and PDF.
type matrix struct{ a, b, c, d, e, f float64 }

func (m matrix) apply(p Point) Point {
	return Point{m.a*p.X + m.c*p.Y + m.e, m.b*p.X + m.d*p.Y + m.f}
}

// at returns m with its origin moved to where it maps p.
func (m matrix) at(p Point) matrix {
	origin := m.apply(p)
	m.e, m.f = origin.X, origin.Y
	return m
}

// String lists the six numbers as SVG and PDF take them.
func (m matrix) String() string {
	return factor(m.a) + " " + factor(m.b) + " " + factor(m.c) + " " + factor(m.d) + " " + numbers(m.e, m.f)
}
