package feeder

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Range is the slot numbers First to Last, both included.
type Range struct{ First, Last int }

// String returns "7" or "7–9".
func (r Range) String() string {
	if r.First == r.Last {
		return strconv.Itoa(r.First)
	}
	return fmt.Sprintf("%d–%d", r.First, r.Last)
}

// Ranges is a set of slot numbers.
type Ranges []Range

// Contains reports whether slot is in the set.
func (rs Ranges) Contains(slot int) bool {
	return slices.ContainsFunc(rs, func(r Range) bool { return r.First <= slot && slot <= r.Last })
}

// String returns the set in its shortest form, such as "1–20, 41".
func (rs Ranges) String() string {
	var parts []string
	for _, r := range rs.merged() {
		parts = append(parts, r.String())
	}
	return strings.Join(parts, ", ")
}

// merged returns the set as the fewest ranges, in rising order.
func (rs Ranges) merged() Ranges {
	var out Ranges
	for _, r := range slices.SortedFunc(slices.Values(rs), func(a, b Range) int { return cmp.Compare(a.First, b.First) }) {
		if n := len(out) - 1; n >= 0 && r.First-1 <= out[n].Last {
			out[n].Last = max(out[n].Last, r.Last)
		} else {
			out = append(out, r)
		}
	}
	return out
}

// Intersect returns the slots that are in both sets.
func (rs Ranges) Intersect(other Ranges) Ranges {
	var out Ranges
	for _, a := range rs.merged() {
		for _, b := range other.merged() {
			if r := (Range{max(a.First, b.First), min(a.Last, b.Last)}); r.First <= r.Last {
				out = append(out, r)
			}
		}
	}
	return out
}

// named returns "slot 7" or "slots 7–9, 12".
func (rs Ranges) named() string {
	if m := rs.merged(); len(m) == 1 && m[0].First == m[0].Last {
		return "slot " + rs.String()
	}
	return "slots " + rs.String()
}
