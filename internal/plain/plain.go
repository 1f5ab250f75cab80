// Package plain makes users' text safe to print on a terminal.
package plain

import (
	"strings"
	"unicode"
)

// Line returns s as one line that cannot steer a terminal. Tabs and line breaks
// become spaces. Other control characters, the marks that reorder the text
// around them, and bytes that are not UTF-8 become U+FFFD.
func Line(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t', r == '\n', r == '\r', r == '\u2028', r == '\u2029':
			return ' '
		case unicode.IsControl(r), '\u202a' <= r && r <= '\u202e', '\u2066' <= r && r <= '\u2069':
			return unicode.ReplacementChar
		}
		return r
	}, s)
}
