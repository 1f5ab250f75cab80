package draw

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"
)

// A Color is 0xAARRGGBB in sRGB, not premultiplied. Zero paints nothing.
type Color uint32

// The palette that all pictures and sheets share. Ink and Muted are for text,
// and each pale colour is a background for text in its strong one.
const (
	White      Color = 0xFFFFFFFF
	Black      Color = 0xFF000000
	Ink        Color = 0xFF1F2933
	Muted      Color = 0xFF616E7C
	Rule       Color = 0xFFCBD2D9 // borders and axes
	Grid       Color = 0xFFE4E7EB // lines that should hardly be seen
	Panel      Color = 0xFFF5F7FA
	Accent     Color = 0xFF1F5F99
	PaleAccent Color = 0xFFDFECF8
	Good       Color = 0xFF1E7145
	PaleGood   Color = 0xFFE0F3E7
	Warn       Color = 0xFF8D5A00
	PaleWarn   Color = 0xFFFFF3D1
	Bad        Color = 0xFFB42318
	PaleBad    Color = 0xFFFDE6E3
)

var series = [...]Color{
	0xFF3D7AB8, 0xFFE08A2E, 0xFF3F9B7A, 0xFFC8586A, 0xFF8570BD,
	0xFF3AA3B8, 0xFFB89B2B, 0xFFC472A8, 0xFF7D9A45, 0xFF94705A,
}

// Series returns the colour of the i-th category. There are ten, which repeat.
func Series(i int) Color { return series[uint(i)%uint(len(series))] }

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) Color { return Black | Color(hex) }

// ParseColor reads "#rgb", "#rrggbb", "#rrggbbaa", a CSS colour name or "none".
func ParseColor(text string) (Color, error) {
	name := strings.ToLower(strings.TrimSpace(text))
	if name == "none" || name == "transparent" {
		return 0, nil
	}
	if c, ok := colornames.Map[name]; ok {
		return RGB(uint32(c.R)<<16 | uint32(c.G)<<8 | uint32(c.B)), nil
	}
	digits, marked := strings.CutPrefix(name, "#")
	if n, err := strconv.ParseUint(digits, 16, 32); marked && err == nil {
		c := Color(n)
		switch len(digits) {
		case 3:
			return Black | (c&0xF00<<8|c&0xF0<<4|c&0xF)*0x11, nil
		case 6:
			return Black | c, nil
		case 8:
			return c>>8 | c<<24, nil
		}
	}
	return 0, fmt.Errorf("%.40q is not a colour: write it like \"#1f5f99\" or \"navy\"", text)
}

// Hex returns "#rrggbb", without the opacity.
func (c Color) Hex() string { return fmt.Sprintf("#%06x", uint32(c&^Black)) }

// Opacity runs from 0 for invisible to 1 for opaque.
func (c Color) Opacity() float64 { return float64(c>>24) / 255 }

// Fade multiplies the opacity by a factor between 0 and 1.
func (c Color) Fade(opacity float64) Color {
	return c&^Black | channel(float64(c>>24)*opacity)<<24
}

// Tint mixes in white: 0 keeps the colour and 1 gives white.
func (c Color) Tint(amount float64) Color {
	r, g, b := c.rgb()
	mix := func(v uint32) Color { return channel(float64(v) + (255-float64(v))*amount) }
	return c&Black | mix(r)<<16 | mix(g)<<8 | mix(b)
}

// Contrasting returns Ink or White, whichever reads better on c over white paper.
func (c Color) Contrasting() Color {
	r, g, b := c.Tint(1 - c.Opacity()).rgb()
	linear := func(v uint32) float64 { return math.Pow(float64(v)/255, 2.2) }
	if 0.2126*linear(r)+0.7152*linear(g)+0.0722*linear(b) > 0.27 {
		return Ink
	}
	return White
}

func (c Color) rgb() (r, g, b uint32) {
	return uint32(c >> 16 & 0xFF), uint32(c >> 8 & 0xFF), uint32(c & 0xFF)
}

func (c Color) visible() bool { return c>>24 != 0 }

func channel(v float64) Color {
	if v > 0 {
		return Color(min(v, 255) + 0.5)
	}
	return 0
}
