package schedule

import (
	"cmp"
	"slices"
	"sort"
)

// spans are in order and neither overlap nor touch.
type spans []Span

func merged(list []Span) spans {
	list = slices.Clone(list)
	slices.SortFunc(list, func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
	var out spans
	for _, s := range list {
		if last := len(out) - 1; last >= 0 && s.Start <= out[last].End {
			out[last].End = max(out[last].End, s.End)
		} else if s.Start < s.End {
			out = append(out, s)
		}
	}
	return out
}

// after returns the place of the first span that ends after t.
func (list spans) after(t int64) int {
	return sort.Search(len(list), func(i int) bool { return list[i].End > t })
}

// within returns the spans that overlap s, cut to it.
func (list spans) within(s Span) []Span {
	var out []Span
	for _, t := range list[list.after(s.Start):] {
		if t.Start >= s.End {
			break
		}
		out = append(out, Span{max(t.Start, s.Start), min(t.End, s.End)})
	}
	return out
}

// firstGap returns the earliest start from first to last with length free after it.
func (list spans) firstGap(first, last, length int64) (int64, bool) {
	for _, s := range list[list.after(first):] {
		if first > last || first+length <= s.Start {
			break
		}
		first = s.End
	}
	return first, first <= last
}

// with adds a span that overlaps none.
func (list spans) with(s Span) spans {
	from := list.after(s.Start)
	to := from
	if to < len(list) && list[to].Start == s.End {
		s.End, to = list[to].End, to+1
	}
	if from > 0 && list[from-1].End == s.Start {
		s.Start, from = list[from-1].Start, from-1
	}
	return slices.Replace(list, from, to, s)
}

func floorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

func ceilDiv(a, b int64) int64 { return -floorDiv(-a, b) }

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
