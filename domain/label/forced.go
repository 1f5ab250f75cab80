package label

import "fmt"

// checkForced names a forced label that is left out, and what is in its way.
func (l *layout) checkForced(t *tier) error {
	for k := t.first; k < t.end; k++ {
		if l.sites[k].chosen != none {
			continue
		}
		const advice = "free one of them, or make the map larger or the text smaller"
		name := l.describe(int(l.sites[k].feature))
		reason, others := l.explain(k, nil)
		switch {
		case reason == Blocked && l.forcedProved:
			return fmt.Errorf("%s and %s are both forced or pinned, but there is no room for all such labels; %s", name, l.describe(int(others[0])), advice)
		case reason == Blocked:
			return fmt.Errorf("%s and %s are both forced or pinned, but no way was found to place all such labels; %s", name, l.describe(int(others[0])), advice)
		case reason == OnSymbol:
			return fmt.Errorf("%s is forced or pinned, but its label would cover the symbol of %s; %s", name, l.describe(l.coveredFeature(k)), advice)
		case reason == OnObstacle:
			return fmt.Errorf("%s is forced or pinned, but its label would cover an obstacle; free it or pin it elsewhere", name)
		}
		return fmt.Errorf("%s is forced or pinned, but its label would leave the frame; free it, or make the map larger", name)
	}
	return nil
}

// coveredFeature returns a feature whose dot bars a candidate of site k.
func (l *layout) coveredFeature(k int32) int {
	s := &l.sites[k]
	c := s.first
	for l.candidates[c].barred != bySymbol {
		c++
	}
	for i := range l.Features {
		for _, at := range l.Features[i].Points {
			dot := segment{l.view.Anchor(at), l.view.Anchor(at), l.StyleOf(i).Radius, none}
			if dot.radius > 0 && dot.hit(l.anchor(s, c), l.textBox(s, c), l.shrink, s.radius) {
				return i
			}
		}
	}
	return int(s.feature)
}
