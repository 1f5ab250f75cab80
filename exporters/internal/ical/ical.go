// Package ical writes events as an iCalendar file (RFC 5545).
package ical

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/snug/snug/domain/timeline"
)

// ErrNoDates refuses a plan whose times are plain numbers or times of day.
var ErrNoDates = errors.New("a calendar needs dates, and the input has none; give dates, or choose another format")

// An Event lasts from Start up to End, in ticks. If they are equal it is a moment.
type Event struct {
	// Key sets the event apart from all others. An event that keeps its key in a
	// later plan replaces the earlier one when both are imported.
	Key                            string
	Start, End                     int64
	Summary, Location, Description string
}

// Write writes a calendar. Times in a zone are written in UTC, which needs no
// table of the zone's rules, and other times as floating.
func Write(w io.Writer, name string, scale timeline.Scale, events []Event) error {
	if !scale.HasDates() {
		return ErrNoDates
	}
	const floating, utc = "20060102T150405", "20060102T150405Z"
	c := calendar{bufio.NewWriter(w)}
	prefix, layout := ":", floating
	if scale.Kind == timeline.Days {
		prefix, layout = ";VALUE=DATE:", "20060102"
	} else if scale.Zone != nil {
		layout = utc
	}
	c.lines("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//snug//snug//EN", "X-WR-CALNAME:"+escape(name))
	for _, e := range events {
		start, end := scale.Time(e.Start).UTC(), scale.Time(e.End).UTC()
		if end.Year() > 9999 || start.Year() < 1 {
			return fmt.Errorf("%s is beyond the years that a calendar holds", scale.Format(e.End))
		}
		// DTSTAMP is required; the time of writing would change the bytes on every run.
		c.lines("BEGIN:VEVENT", uid(e.Key), "DTSTAMP:"+stamp, "DTSTART"+prefix+start.Format(layout))
		if e.End > e.Start {
			c.lines("DTEND" + prefix + end.Format(layout))
		}
		c.text("SUMMARY", e.Summary)
		c.text("LOCATION", e.Location)
		c.text("DESCRIPTION", e.Description)
		c.lines("END:VEVENT")
	}
	if len(events) == 0 { // a calendar must have a component
		c.lines("BEGIN:VJOURNAL", uid(name), "DTSTAMP:"+stamp, "SUMMARY:Nothing is planned", "END:VJOURNAL")
	}
	c.lines("END:VCALENDAR")
	return c.Flush()
}

const stamp = "20000101T000000Z"

func uid(key string) string {
	sum := sha256.Sum256([]byte(key))
	return fmt.Sprintf("UID:%x-snug", sum[:16])
}

type calendar struct{ *bufio.Writer }

func (c calendar) text(property, value string) {
	if value != "" {
		c.lines(property + ":" + escape(value))
	}
}

// lines folds each line to 75 bytes, between characters.
func (c calendar) lines(lines ...string) {
	for _, line := range lines {
		for room := 75; len(line) > room; room = 74 {
			for !utf8.RuneStart(line[room]) {
				room--
			}
			c.WriteString(line[:room] + "\r\n ")
			line = line[room:]
		}
		c.WriteString(line + "\r\n")
	}
}

var escapes = strings.NewReplacer(`\`, `\\`, ";", `\;`, ",", `\,`, "\r\n", `\n`, "\n", `\n`, "\r", `\n`)

func escape(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == '\u2028' || r == '\u2029' {
			return ' '
		}
		return r
	}, escapes.Replace(text))
}
