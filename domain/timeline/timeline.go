// Package timeline is the time axis of schedules and service plans.
//
// Times and durations are whole numbers of ticks, so that sums and comparisons
// are exact. A Scale says what a tick is.
package timeline

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// MaxTicks is the greatest size of a time or a duration.
const MaxTicks = 1_000_000_000_000_000

const secondsPerDay = 24 * 60 * 60

// A Kind is a way of telling time.
type Kind int

// The kinds of scale.
const (
	Numbers Kind = iota // plain numbers
	Clock               // seconds since midnight on a day that has no date
	Moments             // seconds since 1970
	Days                // days since 1970
)

// A Scale gives ticks their meaning. The zero value counts in whole numbers.
type Scale struct {
	Kind Kind
	// PerUnit is how many ticks make 1 among Numbers. Zero means one.
	PerUnit int64
	// Zone is where Moments are shown. If it is nil, they are readings of a
	// clock that is in no zone and never changes, counted as if in UTC.
	Zone *time.Location
}

// HasDates reports whether ticks are days or moments of the calendar.
func (s Scale) HasDates() bool { return s.Kind == Moments || s.Kind == Days }

// Number returns a time or duration among Numbers.
func (s Scale) Number(ticks int64) float64 { return float64(ticks) / float64(max(s.PerUnit, 1)) }

// Time returns a time on a scale that has dates.
func (s Scale) Time(ticks int64) time.Time {
	switch {
	case s.Kind == Days:
		return time.Unix(ticks*secondsPerDay, 0).UTC()
	case s.Zone == nil:
		return time.Unix(ticks, 0).UTC()
	}
	return time.Unix(ticks, 0).In(s.Zone)
}

// Midnight returns the start of a moment's day, or 0 on any other scale.
func (s Scale) Midnight(ticks int64) int64 {
	if s.Kind != Moments {
		return 0
	}
	t := s.Time(ticks)
	return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, t.Location()).Unix()
}

// Repeated reports whether the clock shows a moment's time twice, as it does
// for an hour when daylight saving ends.
func (s Scale) Repeated(ticks int64) bool {
	if s.Kind != Moments || s.Zone == nil {
		return false
	}
	offsetAt := func(ticks int64) int64 {
		_, offset := s.Time(ticks).Zone()
		return int64(offset)
	}
	own := offsetAt(ticks)
	for _, other := range []int64{offsetAt(ticks - secondsPerDay), offsetAt(ticks + secondsPerDay)} {
		if other != own && offsetAt(ticks+own-other) == other {
			return true
		}
	}
	return false
}

// Format writes a time for people: "12.5", "8:30", "2031-03-04 08:30" or
// "2031-03-04". A Repeated time gets its offset from UTC.
func (s Scale) Format(ticks int64) string {
	switch s.Kind {
	case Clock:
		return strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d", ticks/3600, ticks/60%60, ticks%60), ":00")
	case Days:
		return s.Time(ticks).Format(time.DateOnly)
	case Moments:
		text := strings.TrimSuffix(s.Time(ticks).Format(time.DateTime), ":00")
		if s.Repeated(ticks) {
			text += s.Time(ticks).Format("-07:00")
		}
		return text
	}
	return strconv.FormatFloat(s.Number(ticks), 'f', -1, 64)
}

// FormatDuration writes a length of time for people: "12.5", "1h30m" or "3d".
func (s Scale) FormatDuration(ticks int64) string {
	switch {
	case s.Kind == Numbers || ticks == 0:
		return strconv.FormatFloat(s.Number(ticks), 'f', -1, 64)
	case s.Kind == Days:
		return fmt.Sprintf("%dd", ticks)
	}
	var text string
	for i, count := range []int64{ticks / 3600, ticks / 60 % 60, ticks % 60} {
		if count != 0 {
			text += strconv.FormatInt(count, 10) + "hms"[i:i+1]
		}
	}
	return text
}
