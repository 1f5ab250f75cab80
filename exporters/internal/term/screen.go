// Package term lays out text for a terminal: tables, numbers and the line that
// says how good an answer is. Every string passes through plain.Line, so
// users' text cannot steer the terminal.
package term

import (
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/snug/snug/internal/plain"
)

// A Screen describes where text is going. The zero Screen suits a file or a
// pipe: it has no colour and cuts nothing short.
type Screen struct {
	// Width is the number of columns, or 0 for no limit.
	Width int
	// Color allows ANSI colours.
	Color bool
}

// A Tone is the meaning of a piece of text, shown by colour where there is any.
type Tone uint8

// The tones.
const (
	Normal Tone = iota
	Strong
	Muted
	Accent
	Good
	Warn
	Bad
)

var toneCodes = [...]string{Strong: "1", Muted: "2", Accent: "36", Good: "32", Warn: "33", Bad: "31"}

// Paint returns text as one safe line in a tone. Paint last: the other
// functions of this package would neutralise the colour.
func (s Screen) Paint(tone Tone, text string) string {
	text = plain.Line(text)
	if !s.Color || tone == Normal || text == "" {
		return text
	}
	return "\x1b[" + toneCodes[tone] + "m" + text + "\x1b[0m"
}

// columns ignores the locale, so that output is the same everywhere.
var columns = &runewidth.Condition{StrictEmojiNeutral: true}

// Width returns the number of columns that text takes.
func Width(text string) int { return columns.StringWidth(plain.Line(text)) }

// Truncate returns text as one safe line of at most width columns, ending in
// an ellipsis if it was longer.
func Truncate(text string, width int) string {
	if width <= 0 {
		return ""
	}
	return columns.Truncate(plain.Line(text), width, "…")
}

// Wrap breaks text into safe lines of at most width columns, between words
// where it can. A width of 0 gives one line.
func Wrap(text string, width int) []string {
	text = plain.Line(text)
	if width <= 0 || Width(text) <= width {
		return []string{text}
	}
	var lines []string
	line := ""
	for word := range strings.FieldsSeq(text) {
		if line != "" && Width(line)+1+Width(word) <= width {
			line += " " + word
			continue
		}
		if line != "" {
			lines = append(lines, line)
		}
		pieces := strings.Split(strings.TrimPrefix(columns.Wrap(word, width), "\n"), "\n")
		lines, line = append(lines, pieces[:len(pieces)-1]...), pieces[len(pieces)-1]
	}
	return append(lines, line)
}
