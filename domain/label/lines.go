package label

import (
	"strings"
	"unicode"
)

// shortestStackedLine keeps "St Ives" and "Le Mans" on one line.
const shortestStackedLine = 3

// wrap breaks each line of text that is longer than limit characters into
// lines of about equal length. A word is never split.
func wrap(text string, limit int) string {
	if limit == 0 || len(text) <= limit {
		return text
	}
	var lines []string
	for line := range strings.SplitSeq(text, "\n") {
		rest := []rune(line)
		for len(rest) > limit {
			count := (len(rest) + limit - 1) / limit
			at := breakNear(rest, len(rest)/count, limit)
			if at == 0 {
				break
			}
			lines, rest = append(lines, strings.TrimRight(string(rest[:at]), " ")), rest[at:]
		}
		lines = append(lines, string(rest))
	}
	return strings.Join(lines, "\n")
}

// stack returns a one-line text on two lines, or "" if it does not break well.
func stack(text string) string {
	if strings.Contains(text, "\n") {
		return ""
	}
	line := []rune(text)
	at := breakNear(line, len(line)/2, len(line))
	first := strings.TrimRight(string(line[:at]), " ")
	if min(len([]rune(first)), len(line)-at) < shortestStackedLine {
		return ""
	}
	return first + "\n" + string(line[at:])
}

// breakNear returns where a second line starts if the first is to be as near to
// target characters as it can, and within limit if it can. It is 0 if nowhere.
func breakNear(line []rune, target, limit int) int {
	best, bestMiss := 0, len(line)
	for at := 1; at < len(line); at++ {
		if !breaksBetween(line[at-1], line[at]) {
			continue
		}
		length := at
		if line[at-1] == ' ' {
			length--
		}
		if length > limit && best != 0 {
			break
		}
		if miss := max(length-target, target-length); miss < bestMiss {
			best, bestMiss = at, miss
		}
	}
	return best
}

func breaksBetween(before, after rune) bool {
	if after == ' ' || unicode.IsMark(after) {
		return false
	}
	return strings.ContainsRune(" -/–・\u200b", before) || unicode.Is(unicode.Han, before) && unicode.Is(unicode.Han, after)
}
