package conflict

import (
	"math"
	"slices"

	"github.com/snug/snug/domain/rect"
)

// A Meeting tells quickly whether a rectangle conflicts with every member of a
// set. To meet them all it need only reach the member that starts last and the
// one that ends first, on each axis.
type Meeting struct {
	rects []rect.Rect
	// inner holds those four edges; it is inside out if the members share no point.
	inner          rect.Box
	x0, y0, x1, y1 int // the groups of the members with those edges
}

// Reset empties the set, whose members will be indices into rects.
func (m *Meeting) Reset(rects []rect.Rect) {
	far := math.Inf(1)
	*m = Meeting{rects: rects, inner: rect.Box{X0: -far, Y0: -far, X1: far, Y1: far}}
}

// Add adds a member.
func (m *Meeting) Add(v int32) {
	r := &m.rects[v]
	if r.X0 > m.inner.X0 {
		m.inner.X0, m.x0 = r.X0, r.Group
	}
	if r.Y0 > m.inner.Y0 {
		m.inner.Y0, m.y0 = r.Y0, r.Group
	}
	if r.X1 < m.inner.X1 {
		m.inner.X1, m.x1 = r.X1, r.Group
	}
	if r.Y1 < m.inner.Y1 {
		m.inner.Y1, m.y1 = r.Y1, r.Group
	}
}

// Admits reports whether v conflicts with all members, which the caller lists.
// A member counts as conflicting with itself.
func (m *Meeting) Admits(v int32, members []int32) bool {
	r := &m.rects[v]
	if r.Meets(m.inner) {
		return true
	}
	// It misses a member, which is only allowed within a group.
	if r.Group == 0 || r.X1 < m.inner.X0 && r.Group != m.x0 || r.Y1 < m.inner.Y0 && r.Group != m.y0 ||
		r.X0 > m.inner.X1 && r.Group != m.x1 || r.Y0 > m.inner.Y1 && r.Group != m.y1 {
		return false
	}
	for _, u := range members {
		if s := &m.rects[u]; s.Group != r.Group && !r.Meets(s.Box) {
			return false
		}
	}
	return true
}

// Middle returns a box that every rectangle meets which meets all members. The set must not be empty.
func (m *Meeting) Middle() rect.Box {
	b := m.inner
	return rect.Box{X0: min(b.X0, b.X1), Y0: min(b.Y0, b.Y1), X1: max(b.X0, b.X1), Y1: max(b.Y0, b.Y1)}
}

// Groups lists the groups whose members may be admitted without meeting Middle.
func (m *Meeting) Groups() []int {
	groups := []int{m.x0, m.y0, m.x1, m.y1}
	slices.Sort(groups)
	return slices.DeleteFunc(slices.Compact(groups), func(group int) bool { return group == 0 })
}
