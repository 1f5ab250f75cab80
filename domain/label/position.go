package label

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/snug/snug/domain/rect"
)

// A Position is where a label lies from its point. The zero value is none.
type Position uint8

// The positions. Those around a point come in the order of preference that is
// usual in cartography.
const (
	NE Position = iota + 1
	NW
	SE
	SW
	E
	W
	N
	S
	Centre
)

var (
	positionNames = [...]string{"", "NE", "NW", "SE", "SW", "E", "W", "N", "S", "C"}
	directions    = [...][2]int{{}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}, {1, 0}, {-1, 0}, {0, -1}, {0, 1}, {}}

	aroundPoint = []Position{NE, NW, SE, SW, E, W, N, S}
	withinArea  = []Position{Centre, N, S, E, W}
)

// ParsePosition reads a position's name, in either case.
func ParsePosition(name string) (Position, error) {
	if i := slices.Index(positionNames[:], strings.ToUpper(strings.TrimSpace(name))); i > 0 {
		return Position(i), nil
	}
	return 0, fmt.Errorf("%.40q is not a position; use one of %s", name, strings.Join(positionNames[1:], ", "))
}

// String returns the compass point, or "C" for Centre.
func (p Position) String() string { return positionNames[p] }

// Direction returns -1, 0 or 1 for each axis: which way, in pixels, the label
// lies from its point.
func (p Position) Direction() (x, y int) { return directions[p][0], directions[p][1] }

// box returns where text of the given size lies, its nearest part at distance
// from the origin.
func (p Position) box(width, height, distance float64) rect.Box {
	dx, dy := p.Direction()
	if dx != 0 && dy != 0 {
		distance /= math.Sqrt2
	}
	x0, x1 := span(dx, width, distance)
	y0, y1 := span(dy, height, distance)
	return rect.Box{X0: x0, Y0: y0, X1: x1, Y1: y1}
}

func span(direction int, length, distance float64) (from, to float64) {
	switch direction {
	case 1:
		return distance, distance + length
	case -1:
		return -distance - length, -distance
	}
	return -length / 2, length / 2
}

func shifted(b rect.Box, by Point) rect.Box {
	return rect.Box{X0: b.X0 + by.X, Y0: b.Y0 + by.Y, X1: b.X1 + by.X, Y1: b.Y1 + by.Y}
}

func grown(b rect.Box, by float64) rect.Box {
	return rect.Box{X0: b.X0 - by, Y0: b.Y0 - by, X1: b.X1 + by, Y1: b.Y1 + by}
}

func union(a, b rect.Box) rect.Box {
	return rect.Box{X0: min(a.X0, b.X0), Y0: min(a.Y0, b.Y0), X1: max(a.X1, b.X1), Y1: max(a.Y1, b.Y1)}
}

func contains(outer, inner rect.Box) bool {
	return outer.X0 <= inner.X0 && inner.X1 <= outer.X1 && outer.Y0 <= inner.Y0 && inner.Y1 <= outer.Y1
}

func boxAt(p Point) rect.Box { return rect.Box{X0: p.X, Y0: p.Y, X1: p.X, Y1: p.Y} }

// nowhere is the box that adds nothing to a union.
var nowhere = rect.Box{X0: math.Inf(1), Y0: math.Inf(1), X1: math.Inf(-1), Y1: math.Inf(-1)}
