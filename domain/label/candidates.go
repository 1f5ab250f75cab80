package label

import (
	"fmt"
	"math"

	"github.com/snug/snug/domain/rect"
)

// A site is a feature that wants a label.
type site struct {
	feature    int32
	first, end int32 // its candidates, most preferred first
	chosen     int32 // one of them, or none
	tier       int32
	settled    bool    // it appeared at an earlier zoom, so it cannot move
	hopeless   bool    // at this zoom, every candidate is barred
	anchor     Point   // the pixel of its first point
	weight     float64 // at least 0
	radius     float64
	distance   float64 // from the point to the text
	forms      [2]Form // usual and stacked
}

const none = -1

// A candidate is one place for a site's label.
type candidate struct {
	point    int32
	form     uint8
	position Position
	barred   bar // at the current zoom
}

// A bar is what rules a candidate out whatever the labels of this zoom do.
type bar uint8

const (
	open bar = iota
	bySettled
	bySymbol
	byObstacle
	byFrame
)

func positionsOf(f *Feature, style Style) []Position {
	switch {
	case f.Pin != 0:
		return []Position{f.Pin}
	case f.Area:
		return withinArea
	}
	return aroundPoint[:style.Positions]
}

// listCandidates measures every text and lists its candidates.
func (l *layout) listCandidates(measure Measurer) error {
	count := 0
	l.sites = make([]site, 0, len(l.Features))
	for _, i := range l.byImportance() {
		f, style := &l.Features[i], l.StyleOf(i)
		s := site{
			feature: int32(i), first: int32(count), chosen: none, weight: max(0, f.Weight),
			radius: style.Radius, distance: style.Radius + style.Gap,
		}
		s.forms[0], s.forms[1] = measure(i)
		for _, form := range s.usedForms() {
			if !within(form.Width, 0, MaxCoordinate) || !within(form.Height, 0, MaxCoordinate) {
				return fmt.Errorf("%s: its text measures %g by %g", l.describe(i), form.Width, form.Height)
			}
			count += len(f.Points) * len(positionsOf(f, style))
		}
		if count > maxCandidates {
			return fmt.Errorf("the labels have more than %d positions in all; use 4 positions, or split the map", maxCandidates)
		}
		s.end = int32(count)
		l.sites = append(l.sites, s)
	}
	l.candidates = make([]candidate, 0, count)
	for k := range l.sites {
		s := &l.sites[k]
		f, style := &l.Features[s.feature], l.StyleOf(int(s.feature))
		for form := range s.usedForms() {
			for point := range f.Points {
				for _, position := range positionsOf(f, style) {
					l.candidates = append(l.candidates, candidate{point: int32(point), form: uint8(form), position: position})
				}
			}
		}
	}
	return nil
}

func (s *site) usedForms() []Form {
	if s.forms[1].Text == "" {
		return s.forms[:1]
	}
	return s.forms[:]
}

// anchor returns the pixel that candidate c of s labels.
func (l *layout) anchor(s *site, c int32) Point {
	if point := l.candidates[c].point; point > 0 {
		return l.view.Anchor(l.Features[s.feature].Points[point])
	}
	return s.anchor
}

// textBox returns where the text of candidate c lies from its anchor.
func (l *layout) textBox(s *site, c int32) rect.Box {
	form := &s.forms[l.candidates[c].form]
	return l.candidates[c].position.box(form.Width, form.Height, s.distance)
}

// room returns the pixels that candidate c keeps to itself: its text, half the
// padding, and its dot if that comes and goes with the label.
//
// Over a zoom range the room always holds the anchor. Zooming in moves anchors
// apart along straight lines, so two such rooms that are apart stay apart.
func (l *layout) room(s *site, c int32) rect.Box {
	box := l.textBox(s, c)
	switch {
	case l.Symbols != AllSymbols && s.radius > 0:
		box = union(box, grown(rect.Box{}, s.radius))
	case l.ZoomRange():
		box = union(box, rect.Box{})
	}
	return shifted(grown(box, l.Padding/2), l.anchor(s, c))
}

// reach returns a box around the rooms of all candidates of s at one point.
func (l *layout) reach(s *site) rect.Box {
	around := s.distance + l.Padding/2 + 1
	x, y := max(s.forms[0].Width, s.forms[1].Width)+around, max(s.forms[0].Height, s.forms[1].Height)+around
	return rect.Box{X0: -x, Y0: -y, X1: x, Y1: y}
}

// typicalSize returns the mean size of a label with its gap and padding.
func (l *layout) typicalSize() Point {
	total := Point{1, 1}
	for k := range l.sites {
		s := &l.sites[k]
		around := s.distance + s.radius + l.Padding
		total = Point{total.X + s.forms[0].Width + around, total.Y + s.forms[0].Height + around}
	}
	count := float64(max(1, len(l.sites)))
	return Point{math.Ceil(total.X / count), math.Ceil(total.Y / count)}
}
