package smt

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/snug/snug/importers/internal/table"
)

// maxRun is the most designators that a range such as R1-R40 stands for.
const maxRun = 10_000

var (
	designatorHeaders = []string{"Designator", "Designators", "RefDes", "Reference designator", "Reference designators", "Ref", "Refs", "Reference", "References", "Part reference"}
	// vagueHeaders hold designators in some files and other things in others.
	vagueHeaders = []string{"Parts", "Index", "Location", "Locations"}

	designatorForm = regexp.MustCompile(`^[A-Za-z]{1,4}\$?\d{1,4}[A-Za-z]?$`)
	designatorRun  = regexp.MustCompile(`^([A-Za-z_]+)(\d{1,9})(?:-|–|\.\.\.?|~)([A-Za-z_]*)(\d{1,9})$`)
	spacedDash     = regexp.MustCompile(`(\d)\s+([-–~]|\.\.\.?)\s+`)
)

func designatorWords(text string) []string {
	var words []string
	for word := range strings.FieldsFuncSeq(spacedDash.ReplaceAllString(text, "$1$2"), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;，、", r) }) {
		// "C1/C2" is two, but a slash may also be part of one, as in "power/U2".
		if pieces := strings.Split(word, "/"); len(pieces) > 1 && allDesignators(pieces) {
			words = append(words, pieces...)
		} else {
			words = append(words, word)
		}
	}
	return words
}

func allDesignators(words []string) bool {
	return len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool { return !designatorForm.MatchString(word) && !designatorRun.MatchString(word) })
}

// onlyDesignators reports whether text is one or more designators and nothing else.
func onlyDesignators(text string) bool { return allDesignators(designatorWords(text)) }

// splitDesignators reads "R1, R2 R5-R8".
func splitDesignators(c table.Cell) ([]string, error) {
	var all []string
	for _, word := range designatorWords(c.Text()) {
		m := designatorRun.FindStringSubmatch(word)
		if m == nil || m[3] != "" && m[3] != m[1] {
			if !isBlank(word) {
				all = append(all, word)
			}
			continue
		}
		first, _ := strconv.Atoi(m[2]) // at most nine digits
		last, _ := strconv.Atoi(m[4])
		if last <= first {
			all = append(all, word)
			continue
		}
		if len(all)+last-first >= maxRun {
			return nil, c.Errorf("%s makes more than %d designators on one row", table.Quote(word), maxRun)
		}
		for n := first; n <= last; n++ {
			all = append(all, fmt.Sprintf("%s%0*d", m[1], len(m[2]), n))
		}
	}
	return all, nil
}

// designatorColumn returns the column that holds the designators, or -1. Sheets
// typed by hand use "Index" for them and "References" for other things, so
// unless a header leaves no doubt, the cells decide.
func designatorColumn(t *table.Table) int {
	named := t.Index("Designator")
	if header := strings.ToLower(t.Header("Designator")); strings.Contains(header, "des") {
		return named
	}
	candidates := []int{named, t.Index("Vague")}
	if (t.Has("Value") || t.Has("Comment")) && t.Has("Package") { // as in Eagle's part list
		candidates = append(candidates, t.Index("Part"))
	}
	best, most := named, 0
	for _, column := range slices.DeleteFunc(candidates, func(c int) bool { return c < 0 }) {
		count := 0
		for row := range t.All() {
			if words := designatorWords(row.At(column).Text()); len(words) > 0 && allDesignators(words[:1]) {
				count++
			}
		}
		if count > most && (column == named || 2*count > t.Len()) {
			best, most = column, count
		}
	}
	if most == 0 && t.Has("Part") && !t.Has("X") {
		return -1
	}
	return best
}
