package smt

import (
	"cmp"
	"slices"
	"strings"

	"github.com/snug/snug/domain/feeder"
)

// An identity tells parts apart: by number, or else by value and package.
type identity struct{ number, value, pkg, layer string }

// A registry gives each part one name on all boards.
type registry struct {
	parts  map[*line]*feeder.Feeder // only the names and Source
	byName map[string]bool
}

func (l *line) label() string {
	if l.Value == "" && l.Number != "" {
		return strings.TrimSpace(l.Number + " " + l.Package)
	}
	return strings.TrimSpace(cmp.Or(l.Value, "(no value)") + " " + l.Package)
}

func (r *reader) newRegistry(designs []*design) registry {
	reg := registry{map[*line]*feeder.Feeder{}, map[string]bool{}}
	var lines []*line
	numbers := map[identity][]string{} // that a value and package go by
	for _, d := range designs {
		for _, p := range d.placements {
			if _, seen := reg.parts[p.line]; seen || p.skipped != "" {
				continue
			}
			reg.parts[p.line], lines = nil, append(lines, p.line)
			if id := (identity{value: p.Value, pkg: p.Package}); p.Number != "" && len(numbers[id]) < 2 && !slices.Contains(numbers[id], p.Number) {
				numbers[id] = append(numbers[id], p.Number)
			}
		}
	}
	var valueless []string
	known := map[identity]*feeder.Feeder{}
	for _, l := range lines {
		id := identity{value: l.Value, pkg: l.Package}
		number, namesakes := l.Number, numbers[id]
		if number == "" && l.Value != "" && len(namesakes) == 1 {
			number = namesakes[0]
		}
		if number != "" {
			id = identity{number: number}
		}
		id.layer = l.layer
		part := known[id]
		if part == nil {
			part = &feeder.Feeder{Part: reg.name(l, len(namesakes) > 1), Value: l.Value, Package: l.Package, Number: number, Source: l.row.Where()}
			if known[id] = part; l.Value == "" && number == "" {
				valueless = append(valueless, l.Package)
			}
		} else if !strings.EqualFold(firstWord(part.Value), firstWord(l.Value)) {
			r.warnf("%s: %s is %s here but %s at %s; they share one feeder, so check the number", l.row.Where(), number, l.Value, part.Value, part.Source)
		}
		reg.parts[l] = part
	}
	if len(valueless) > 0 {
		r.notef("parts with no value or number count as one part for each package: %s", some(valueless))
	}
	return reg
}

// name returns a name that no other part has.
func (reg registry) name(l *line, ambiguous bool) string {
	name := l.label()
	if l.layer != "" {
		name += " (" + l.layer + ")"
	}
	if ambiguous && l.Value != "" && l.Number != "" {
		name += " (" + l.Number + ")"
	}
	for reg.byName[name] {
		name += "'"
	}
	reg.byName[name] = true
	return name
}

// firstWord returns "1uF" of "1uF/25V".
func firstWord(value string) string {
	if i := strings.IndexAny(value, " /,"); i >= 0 {
		return value[:i]
	}
	return value
}

// board counts the picks of each part among some placements.
func (r *reader) board(reg registry, placements []placement) (feeder.Board, error) {
	var board feeder.Board
	var feeders []rules
	index := map[*feeder.Feeder]int{}
	for _, p := range placements {
		if p.skipped != "" {
			i := slices.IndexFunc(board.Skipped, func(s feeder.Skipped) bool { return s.Reason == p.skipped })
			if i < 0 {
				i, board.Skipped = len(board.Skipped), append(board.Skipped, feeder.Skipped{Reason: p.skipped})
			}
			board.Skipped[i].Designators = append(board.Skipped[i].Designators, p.designator)
			continue
		}
		part := reg.parts[p.line]
		i, seen := index[part]
		if !seen {
			i, index[part] = len(feeders), len(feeders)
			feeders = append(feeders, rules{Feeder: *part})
		}
		if err := feeders[i].add(p); err != nil {
			return board, err
		}
	}
	for _, f := range feeders {
		f.Designators = distinct(f.Designators)
		board.Feeders = append(board.Feeders, r.finish(f))
	}
	return board, nil
}

// add counts a placement, and takes on the rules of its row that f lacks.
func (f *rules) add(p placement) error {
	if f.Width > 0 && p.Width > 0 && f.Width != p.Width {
		return p.row.Errorf("%s is on %d mm tape here but on %d mm above; make the rows agree", f.Part, p.Width, f.Width)
	}
	f.Picks, f.Designators = f.Picks+1, append(f.Designators, p.designator)
	f.Width, f.Slots, f.Copies = cmp.Or(f.Width, p.Width), cmp.Or(f.Slots, p.Slots), cmp.Or(f.Copies, p.Copies)
	f.Supply, f.Why = cmp.Or(f.Supply, p.Supply), cmp.Or(f.Why, p.Why)
	f.Priority, f.hasPriority = max(f.Priority, p.Priority), f.hasPriority || p.hasPriority
	if len(f.Allowed) == 0 {
		f.Allowed = p.Allowed
	}
	if len(f.Fixed) == 0 {
		f.Fixed = p.Fixed
	}
	if p.layer != "" {
		f.Supply, f.Why = feeder.Hand, "its layer, "+p.layer+", is neither top nor bottom"
	}
	return nil
}

// distinct drops repeats and keeps the order.
func distinct(names []string) []string {
	seen := make(map[string]bool, len(names))
	return slices.DeleteFunc(names, func(name string) bool {
		again := seen[name]
		seen[name] = true
		return again
	})
}
