package term

import (
	"math"
	"strconv"
	"strings"

	"github.com/snug/snug/domain/proof"
)

// Verdict writes a value against its bound, for a maximum or a minimum:
//
//	1,240 (optimal)
//	1,234 (at most 1,240 is possible; gap 0.49%)
//	310 (at least 305 is needed; gap 1.7%)
func Verdict(s proof.Summary) string { return Number(s.Value) + " (" + Quality(s) + ")" }

// Quality is the part of Verdict in brackets. It rounds the bound and the gap
// away from the value, so that it never claims more than is proved.
func Quality(s proof.Summary) string {
	switch {
	case s.Optimal:
		return "optimal"
	case math.IsInf(s.Bound, 0) || math.IsNaN(s.Bound):
		return "no bound is known"
	case s.Bound >= s.Value:
		return "at most " + outward(s.Bound, true) + " is possible; gap " + Gap(s.Gap)
	}
	return "at least " + outward(s.Bound, false) + " is needed; gap " + Gap(s.Gap)
}

// Verdict returns a line such as "Profit: 1,240 (optimal)", without a newline.
func (s Screen) Verdict(label string, summary proof.Summary) string {
	tone := Warn
	if summary.Optimal {
		tone = Good
	}
	return s.Paint(Normal, label+": ") + s.Paint(Strong, Number(summary.Value)) + " " + s.Paint(tone, "("+Quality(summary)+")")
}

// Gap writes a relative gap as a percentage, rounded up.
func Gap(gap float64) string {
	switch {
	case gap == 0:
		return "0%"
	case gap < 1e-4:
		return "<0.01%"
	case gap < 0.01:
		return Fixed(math.Ceil(gap*1e4-1e-9)/100, 2) + "%"
	}
	return Fixed(math.Ceil(gap*1e3-1e-9)/10, 1) + "%"
}

// outward writes v like Number, but rounds up or down instead of to the nearest.
func outward(v float64, up bool) string {
	text := Number(v)
	if shown, _ := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64); shown == v || (shown > v) == up {
		return text
	}
	if needsExponent(v) {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	// The nearest is on the wrong side, so the next one over is on the right side.
	places := roundedDecimals(v)
	step := math.Pow10(-places)
	if !up {
		step = -step
	}
	nearest, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'f', places, 64), 64)
	return Fixed(nearest+step, places)
}
