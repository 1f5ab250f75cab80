// Package timeview shows times in cells, in JSON and along the axis of a chart.
// It holds what schedules and service plans have in common.
package timeview

import (
	"encoding/json"
	"io"
	"time"

	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/domain/timeline"
	"github.com/snug/snug/exporters/internal/sheet"
	"github.com/snug/snug/exporters/internal/term"
)

// Cell returns a time as a cell that reads back as the same time.
func Cell(scale timeline.Scale, ticks int64) sheet.Cell {
	switch {
	case scale.Kind == timeline.Numbers:
		return sheet.Number(scale.Number(ticks))
	case scale.Kind == timeline.Days:
		return sheet.Date(scale.Time(ticks))
	case scale.Kind == timeline.Moments && !scale.Repeated(ticks):
		return sheet.DateTime(scale.Time(ticks))
	}
	return sheet.Text(scale.Format(ticks))
}

// DurationCell returns a length of time as a cell.
func DurationCell(scale timeline.Scale, ticks int64) sheet.Cell {
	if scale.Kind == timeline.Numbers {
		return sheet.Number(scale.Number(ticks))
	}
	return sheet.Text(scale.FormatDuration(ticks))
}

// A Value is a time in JSON: a number, or else text as in RFC 3339, with an
// offset only if the scale has a zone.
type Value struct {
	Scale timeline.Scale
	Ticks int64
}

// MarshalJSON implements json.Marshaler.
func (v Value) MarshalJSON() ([]byte, error) {
	switch s := v.Scale; {
	case s.Kind == timeline.Numbers:
		return []byte(s.Format(v.Ticks)), nil
	case s.Kind != timeline.Moments:
		return json.Marshal(s.Format(v.Ticks))
	case s.Zone == nil:
		return json.Marshal(s.Time(v.Ticks).Format("2006-01-02T15:04:05"))
	default:
		return json.Marshal(s.Time(v.Ticks).Format(time.RFC3339))
	}
}

// WriteJSON writes a plan's document, indented.
func WriteJSON[T any](w io.Writer, document T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(document)
}

// Verdict returns a plan's value and its quality as a headline figure.
func Verdict(label string, s proof.Summary) sheet.Fact {
	fact := sheet.Fact{Label: label, Value: sheet.Number(s.Value), Detail: term.Quality(s)}
	if s.Optimal {
		fact.Value = fact.Value.Flagged(sheet.Good)
	}
	return fact
}

// Period describes the time from one tick to another, with the scale's zone.
func Period(scale timeline.Scale, from, to int64) string {
	text := scale.Format(from) + " to " + scale.Format(to)
	if scale.Kind == timeline.Moments && scale.Zone != nil {
		text += " (" + scale.Zone.String() + ")"
	}
	return text
}
