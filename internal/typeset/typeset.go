// Package typeset shapes and measures text in any script.
//
// A character is set in the first font that has it: the given fonts in order,
// then the embedded Noto Sans, then the fonts of the system. Text is broken
// only at line breaks: Wrap, Stack and Truncate return a new string, so that
// measuring and drawing that string cannot disagree. Lengths are in the unit
// of Style.Size, and y grows downwards.
package typeset

import (
	"slices"
	"sync"
)

// DefaultFamily is the family name of the embedded font.
const DefaultFamily = "Noto Sans"

// Options chooses the fonts of a Typesetter.
type Options struct {
	// Fonts lists TTF, OTF or TTC files in order of preference. Files of one
	// family count as one font, whose nearest weight is used.
	Fonts []string
	// NoSystemFonts keeps the result independent of what is installed.
	NoSystemFonts bool
	// Language is the BCP 47 tag of text whose Style names none. It chooses
	// among regional letter forms, such as those of "ja", "ko", "zh" and
	// "zh-TW". If empty, kana imply Japanese and hangul Korean.
	Language string
}

// Align places the lines of a text against each other.
type Align uint8

// The alignments, which do not depend on the direction of the script.
const (
	Left Align = iota
	Center
	Right
)

// A Style says how to set a text.
type Style struct {
	// Size is the height of the em. Every length is proportional to it.
	Size float64
	// Bold chooses the bold weight of each font that has one.
	Bold bool
	// Align matters only to text of several lines.
	Align Align
	// LineHeight is the distance between baselines in ems; 0 means 1.15.
	// Lines move further apart where their ink would touch.
	LineHeight float64
	// Language overrides Options.Language.
	Language string
}

// A Typesetter sets text in a list of fonts. It is safe for concurrent use.
type Typesetter struct {
	regular, bold func() []*Face
	system        func() *catalog // nil if system fonts are switched off
	language      string

	mu   sync.Mutex
	idle []*shaper // not a sync.Pool, which would drop their caches at each collection
	used map[string]bool
}

// New returns a Typesetter, or an error that names the font file at fault.
func New(options Options) (*Typesetter, error) {
	var given []*Face
	for _, path := range options.Fonts {
		faces, err := loadFile(path)
		if err != nil {
			return nil, err
		}
		given = append(given, faces...)
	}
	return newTypesetter(given, options), nil
}

// Default returns the shared Typesetter of the zero Options.
func Default() *Typesetter { return defaultTypesetter() }

var defaultTypesetter = sync.OnceValue(func() *Typesetter { return newTypesetter(nil, Options{}) })

func newTypesetter(given []*Face, options Options) *Typesetter {
	t := &Typesetter{
		regular:  sync.OnceValue(func() []*Face { return append(nearestWeights(given, false), embeddedRegular()) }),
		bold:     sync.OnceValue(func() []*Face { return append(nearestWeights(given, true), embeddedBold()) }),
		language: options.Language,
		used:     map[string]bool{},
	}
	if !options.NoSystemFonts {
		t.system = systemCatalog
	}
	return t
}

// Families returns the family names of the fonts that have set any text so
// far: the given and embedded ones in order of preference, then the system's
// by name. The first font is listed even if unused.
func (t *Typesetter) Families() []string {
	t.mu.Lock()
	defer t.mu.Unlock()
	var names, others []string
	for i, face := range t.regular() {
		if (i == 0 || t.used[face.family]) && !slices.Contains(names, face.family) {
			names = append(names, face.family)
		}
	}
	for name := range t.used {
		if !slices.Contains(names, name) {
			others = append(others, name)
		}
	}
	slices.Sort(others)
	return append(names, others...)
}

func (t *Typesetter) acquire() *shaper {
	t.mu.Lock()
	defer t.mu.Unlock()
	if n := len(t.idle); n > 0 {
		s := t.idle[n-1]
		t.idle = t.idle[:n-1]
		return s
	}
	return newShaper(t)
}

func (t *Typesetter) release(s *shaper) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.idle = append(t.idle, s)
}

func (t *Typesetter) markUsed(face *Face) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.used[face.family] = true
}

// Extents returns the ascent and descent, in ems, that the first font declares.
// Programs that set text by them make taller boxes than Measure does.
func (t *Typesetter) Extents() (above, below float64) {
	face := t.regular()[0]
	extents, ok := face.instance().FontHExtents()
	if !ok || extents.Ascender <= extents.Descender {
		return ascent, descent
	}
	em := float64(face.font.Upem())
	return float64(extents.Ascender) / em, -float64(extents.Descender) / em
}
