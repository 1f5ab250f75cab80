package typeset

import "testing"

func TestExtentsAreTheFontsOwn(t *testing.T) {
	// Noto Sans declares 1069 and -293 on an em of 1000.
	if above, below := Default().Extents(); above != 1.069 || below != 0.293 {
		t.Errorf("got %v and %v", above, below)
	}
}
