package table

import (
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A numberFormat is what an xlsx format says that a stored number means.
type numberFormat uint8

const (
	general   numberFormat = iota
	padded                 // 00000 or 000-0000
	date                   // with or without a time
	dayMonth               // what Excel makes of 1-20
	monthYear              // what Excel makes of 1-40
	clock                  // a time of day, which may hide a date
	elapsed                // [h]:mm
	inMinutes              // 0 "min"
	inHours                // 0.0 "h"
	inDays                 // 0 "days"
)

var (
	elapsedCode = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	literalCode = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|general|am/pm|a/p`)
	unitCode    = regexp.MustCompile(`^[#0,.]+[\\" ]+(?:(min|mins|minutes)|(\\?h|hr|hrs|hours|std)|d|days)\.?"?$`)
	paddedCode  = regexp.MustCompile(`^0[-0 ]*0$`)
)

func classify(style *excelize.Style) numberFormat {
	if style.CustomNumFmt != nil {
		return classifyCode(*style.CustomNumFmt)
	}
	// The built-in formats of ECMA-376, part 1, section 18.8.30.
	switch id := style.NumFmt; {
	case id == 16:
		return dayMonth
	case id == 17:
		return monthYear
	case id == 46:
		return elapsed
	case id >= 18 && id <= 21, id == 32, id == 33, id == 45, id == 47:
		return clock
	case id == 14, id == 15, id == 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return date
	}
	return general
}

func classifyCode(code string) numberFormat {
	code = strings.ToLower(code)
	if elapsedCode.MatchString(code) {
		return elapsed
	}
	switch m := unitCode.FindStringSubmatch(code); {
	case m == nil:
	case m[1] != "":
		return inMinutes
	case m[2] != "":
		return inHours
	default:
		return inDays
	}
	code, _, _ = strings.Cut(literalCode.ReplaceAllString(code, ""), ";")
	has := func(letters string) bool { return strings.ContainsAny(code, letters) }
	switch {
	case paddedCode.MatchString(code):
		return padded
	case has("#?") || has("0") && !has("s"):
		return general
	case has("hs") && !has("dy"):
		return clock
	case has("d") && has("m") && !has("yhs"):
		return dayMonth
	case has("y") && has("m") && !has("dhs"):
		return monthYear
	case has("dy") || strings.Contains(code, "mmm"):
		return date
	}
	return general
}

func (f numberFormat) apply(number float64, date1904 bool) value {
	const (
		day      = 24 * 60 * 60
		lastDate = 2958465 // 9999-12-31
		// Below a year, a clock format shows hours that have run past midnight.
		firstDate = 366
	)
	switch {
	case f == general || f == padded:
		return numberValue(number)
	case f >= inMinutes:
		v := numberValue(number)
		v.text += []string{" min", " h", " d"}[f-inMinutes]
		return v
	case f == elapsed || f == clock && number < firstDate || number < 1 && !date1904:
		return elapsedValue(number * day)
	case number < 0 || number >= lastDate+1:
		return value{text: "########", kind: kindError}
	}
	// Excel counts a 29 February 1900 that never was.
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if date1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if number < 60 {
		number++
	}
	t := time.Unix(epoch.Unix()+int64(math.Round(number*day)), 0).UTC()
	v := dateValue(t)
	switch f {
	case dayMonth:
		v.text = t.Format("2-Jan")
	case monthYear:
		v.text = t.Format("Jan-06")
	}
	return v
}
