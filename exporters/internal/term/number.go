package term

import (
	"math"
	"strconv"
	"strings"
)

// Int writes a whole number with thousands separators: 12,345.
func Int(n int) string { return grouped(strconv.Itoa(n)) }

// Count writes a number of things: "1 feeder", "2,000 feeders". The noun must
// take its plural in -s.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Int(n) + " " + noun
}

// Number writes a number with thousands separators and the decimals that
// Decimals gives, or with an exponent if it is very large or small.
func Number(v float64) string {
	if needsExponent(v) {
		return strconv.FormatFloat(v, 'g', 6, 64)
	}
	return Fixed(v, Decimals(v))
}

// Decimals returns how many decimals Number shows: all of a number that was
// typed with up to six, and otherwise enough for six digits, but at least two.
func Decimals(v float64) int {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(v, 'f', -1, 64), ".")
	if len(fraction) <= 6 {
		return len(fraction)
	}
	_, fraction, _ = strings.Cut(strconv.FormatFloat(v, 'f', roundedDecimals(v), 64), ".")
	return len(strings.TrimRight(fraction, "0"))
}

func roundedDecimals(v float64) int { return max(2, 5-int(math.Floor(math.Log10(math.Abs(v))))) }

func needsExponent(v float64) bool { return math.Abs(v) >= 1e18 || v != 0 && math.Abs(v) < 1e-9 }

// Fixed writes a number with thousands separators and so many decimals.
func Fixed(v float64, decimals int) string {
	text := strconv.FormatFloat(v, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		text = strings.TrimPrefix(text, "-")
	}
	return grouped(text)
}

// Percent writes a fraction as a percentage with one decimal: 0.125 is 12.5%.
// It writes 0% and 100% only for exactly 0 and 1.
func Percent(fraction float64) string {
	switch {
	case fraction == 0 || fraction == 1:
		return Fixed(100*fraction, 0) + "%"
	case fraction > 0 && fraction < 0.001:
		return "<0.1%"
	case fraction > 0.999 && fraction < 1:
		return ">99.9%"
	}
	return Fixed(100*fraction, 1) + "%"
}

func grouped(number string) string {
	end := strings.IndexByte(number+".", '.')
	for i := end - 3; i > 0 && number[i-1] >= '0' && number[i-1] <= '9'; i -= 3 {
		number = number[:i] + "," + number[i:]
	}
	return number
}
