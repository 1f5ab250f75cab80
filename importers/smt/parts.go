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
	var valueless, doubtful []string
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
			} else if r.perhapsNotFitted(l.Value) {
				doubtful = append(doubtful, l.Value)
			}
		} else if !strings.EqualFold(firstWord(part.Value), firstWord(l.Value)) {
			r.warnf("%s: %s is %s here but %s at %s; they share one feeder, so check the number", l.row.Where(), number, l.Value, part.Value, part.Source)
		}
		reg.parts[l] = part
	}
	if doubtful = distinct(doubtful); len(doubtful) > 0 {
		r.warnf("%s planned, but may mean not fitted: %s; add those that do to feeders.not_fitted", counted(len(doubtful), "value"), some(doubtful))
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
			skip(&board, p.skipped, p.designator)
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

// skip adds to what a board's files hold that nobody places.
func skip(board *feeder.Board, reason string, designators ...string) {
	i := slices.IndexFunc(board.Skipped, func(s feeder.Skipped) bool { return s.Reason == reason })
	if i < 0 {
		i, board.Skipped = len(board.Skipped), append(board.Skipped, feeder.Skipped{Reason: reason})
	}
	board.Skipped[i].Designators = append(board.Skipped[i].Designators, designators...)
}

// add counts a placement, and takes on the rules of its row.
func (f *rules) add(p placement) error {
	one := p.rules
	if one.Picks, one.Designators = 1, []string{p.designator}; p.layer != "" {
		one.Supply, one.Why = feeder.Hand, "its layer, "+p.layer+", is neither top nor bottom"
	}
	if err := f.merge(one); err != nil {
		return p.row.Errorf("%s is also above, %w; make the rows agree", f.Part, err)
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
