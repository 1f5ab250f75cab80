package smt

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/snug/snug/domain/feeder"
	"github.com/snug/snug/importers/internal/table"
)

// maxRanges limits the pieces of one set of slots.
const maxRanges = feeder.MaxSlots

var (
	rangeDash = regexp.MustCompile(`\s*(?:[-‐‑‒–—−]|\.\.+|\bto\b)\s*`)
	rangeForm = regexp.MustCompile(`^(\d{1,9})(?:-(\d{1,9}))?$`)
)

// parseSlots reads slots such as "1-20, 41-60". If rack is not nil, the names of
// its banks and holders stand for their slots.
func parseSlots(text string, rack *feeder.Rack) (feeder.Ranges, error) {
	if named := slotsNamed(text, rack); named != nil {
		return named, nil
	}
	var slots feeder.Ranges
	for piece := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;\n", r) }) {
		if named := slotsNamed(piece, rack); named != nil {
			slots = append(slots, named...)
			continue
		}
		for word := range strings.FieldsSeq(rangeDash.ReplaceAllString(piece, "-")) {
			m := rangeForm.FindStringSubmatch(word)
			if m == nil {
				return nil, notSlots(strings.TrimSpace(piece), rack)
			}
			first, _ := strconv.Atoi(m[1]) // at most nine digits
			last := first
			if m[2] != "" {
				last, _ = strconv.Atoi(m[2])
			}
			if first > last {
				return nil, fmt.Errorf("%s runs backwards; write %d-%d", word, last, first)
			}
			if slots = append(slots, feeder.Range{First: first, Last: last}); len(slots) > maxRanges {
				return nil, fmt.Errorf("more than %d slots and ranges are listed", maxRanges)
			}
		}
	}
	return slots, nil
}

func notSlots(text string, rack *feeder.Rack) error {
	if rack == nil {
		return fmt.Errorf("%s is not a slot or a range such as 1-20", table.Quote(text))
	}
	var banks []string
	for _, b := range rack.Banks {
		banks = append(banks, b.Name)
	}
	return fmt.Errorf("%s is not a slot, a range such as 1-20, or a bank of this rack (%s)", table.Quote(text), some(banks))
}

func slotsNamed(name string, rack *feeder.Rack) feeder.Ranges {
	name = strings.TrimSpace(name)
	if rack == nil || name == "" || rangeForm.MatchString(name) {
		return nil
	}
	var slots feeder.Ranges
	for i := range rack.Banks {
		b := &rack.Banks[i]
		if strings.EqualFold(b.Name, name) || strings.EqualFold(b.Name+" bank", name) {
			return b.Numbers()
		}
		for _, s := range b.Slots {
			if strings.EqualFold(s.Name, name) {
				slots = append(slots, feeder.Range{First: s.Number, Last: s.Number})
			}
		}
	}
	return slots
}

// slotsIn reads a cell of slots, even one that a spreadsheet made a date of.
func slotsIn(c table.Cell, rack *feeder.Rack) (feeder.Ranges, error) {
	if named := slotsNamed(c.Text(), rack); named != nil || isBlank(c.Text()) {
		return named, nil
	}
	text, err := c.RangeText()
	if err != nil {
		return nil, err
	}
	slots, err := parseSlots(text, rack)
	if err != nil {
		if n, notWhole := c.Int(); notWhole == nil && n >= 0 && n <= feeder.MaxSlotNumber { // such as 7.0
			return feeder.Ranges{{First: n, Last: n}}, nil
		}
		return nil, c.Errorf("%w", err)
	}
	return slots, nil
}

// isBlank reports whether a cell's text is what people write for nothing.
func isBlank(text string) bool {
	switch strings.ToLower(text) {
	case "", "-", "--", "–", "—", "~", "?", "n/a", "none", "tbd":
		return true
	}
	return false
}
