package smt

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/snug/snug/domain/feeder"
	"github.com/snug/snug/importers/internal/table"
)

var listSpec = table.Spec{
	Columns: slices.Concat(ruleColumns, fittingColumns, []table.Column{
		{Name: "Part", Synonyms: slices.Concat(partColumn.Synonyms, []string{"Feeder name"})},
		valueColumn, packageColumn, numberColumn,
		// Feeder holds names in some lists, and tape widths or slots in others.
		{Name: "Feeder"},
		{Name: "Picks", Synonyms: []string{
			"Placements", "Picks per board", "Pick count", "Qty per board", "Quantity per board", "Qty per PCB", "Quantity per PCB",
			"Qty/board", "Qty/PCB", "Quantity", "Qty", "Qnty", "Count", "Usage",
		}},
		{Name: "Designators", Synonyms: designatorHeaders, Lenient: true},
		{Name: "Slot", Lenient: true},
	}),
	OneOf:     [][]string{{"Part"}, {"Value"}, {"Number"}, {"Feeder"}},
	Sheets:    []string{"Feeders", "Feeder list", "Parts"},
	NotSheets: slices.Concat(rackSheets[:1], currentSheets),
}

// A listRow is one row of a feeder list.
type listRow struct {
	rules
	row           table.Row
	side, skipped string
}

// readList reads a feeder list, which has a row for each part.
func (r *reader) readList(t *table.Table) ([]listRow, error) {
	if t.Len() > feeder.MaxFeeders {
		return nil, t.Row(feeder.MaxFeeders).Errorf("the list has more than %d feeders, the most that can be planned", feeder.MaxFeeders)
	}
	byFeeder := namedByFeeder(t)
	r.warnOfSlotColumns(t, byFeeder)
	var rows []listRow
	section, sided := "", r.namesSides(t)
	for row := range t.All() {
		if isFiller(row) {
			continue
		}
		if heading := row.Heading(); sectionTitle.MatchString(heading) {
			section, _ = r.afterHeading(heading, section, "")
			continue
		}
		f, err := r.readListRow(row, byFeeder)
		if err != nil {
			return nil, err
		}
		l := listRow{rules: f, row: row, skipped: section}
		if sided {
			l.side = sideOf(row.Get("Side").Text())
		}
		if r.markedNotFitted(row) || r.notFitted(f.Part) || r.notFitted(f.Value) {
			l.skipped = asNotFitted
		} else if isFiducial(f.Part + " " + f.Package) {
			l.skipped = asFiducial
		} else if row.Heading() != "" && t.Has("Picks") && !strings.ContainsAny(f.Part, "0123456789") {
			r.warnf("%s: %s has nothing beside it and is planned as a part; delete the row if it is a heading", row.Where(), table.Quote(f.Part))
		}
		rows = append(rows, l)
	}
	nameApart(rows)
	return rows, nil
}

// namedByFeeder reports whether the Feeder column is all that names the parts.
func namedByFeeder(t *table.Table) bool {
	if t.Has("Part") {
		return false
	}
	if !t.Has("Value") && !t.Has("Number") {
		return true
	}
	for row := range t.All() {
		if c := row.Get("Feeder"); widthNamed(c.Text()) > 0 || rangeForm.MatchString(c.Text()) {
			return false
		}
	}
	return true
}

func (r *reader) warnOfSlotColumns(t *table.Table, byFeeder bool) {
	for _, column := range []string{"Slot", "Feeder"} {
		if t.Has("Fixed") || column == "Feeder" && byFeeder {
			continue
		}
		for row := range t.All() {
			if text := row.Get(column).Text(); text != "" && widthNamed(text) == 0 {
				r.warnf("%s: the column %s is not read; name it Fixed to hold feeders there, or give the file as --current", t.Sheet.Where(), table.Quote(t.Header(column)))
				break
			}
		}
	}
}

// namesSides reports whether the Side column is about the board. In a feeder
// list it may be about the machine.
func (r *reader) namesSides(t *table.Table) bool {
	for row := range t.All() {
		text := row.Get("Side").Text()
		if !isBlank(text) && (sideOf(text) == "" || strings.EqualFold(text, "front") || slotsNamed(text, &r.problem.Rack) != nil) {
			r.warnf("%s: the column %s is not read, as %s is neither top nor bottom; name it Allowed if it holds banks", t.Sheet.Where(), table.Quote(t.Header("Side")), table.Quote(text))
			return false
		}
	}
	return true
}

func (r *reader) readListRow(row table.Row, byFeeder bool) (rules, error) {
	f, err := r.readRules(row)
	if err != nil {
		return f, err
	}
	f.Part, f.Value, f.Package, f.Number = table.Tidy(row.Get("Part").Text()), text(row, "Value"), withoutLibrary(text(row, "Package")), text(row, "Number")
	if byFeeder {
		f.Part = table.Tidy(row.Get("Feeder").Text())
	} else if f.Supply == feeder.Tape {
		f.Width = cmp.Or(f.Width, widthNamed(row.Get("Feeder").Text()))
	}
	if f.Part, f.Source = cmp.Or(f.Part, f.Number), row.Where(); f.Part == "" && f.Value != "" {
		f.Part = strings.TrimSpace(f.Value + " " + f.Package)
	}
	if f.Part == "" {
		return f, row.Errorf("the part has no name; fill it in or delete the row")
	}
	if f.Designators, err = splitDesignators(row.Get("Designators")); err != nil {
		return f, err
	}
	if f.Picks = len(f.Designators); !isBlank(row.Get("Picks").Text()) {
		f.Picks, err = whole(row.Get("Picks"), 0, feeder.MaxPicks)
		f.unused = f.Picks == 0
	}
	return f, err
}

// nameApart adds to a name whatever tells apart the rows that share it.
func nameApart(rows []listRow) {
	for _, detail := range []func(*listRow) string{
		func(l *listRow) string { return l.Value },
		func(l *listRow) string { return l.Package },
		func(l *listRow) string { return l.Number },
	} {
		first, differs := map[string]string{}, map[string]bool{}
		for i := range rows {
			if l := &rows[i]; l.skipped != "" {
				continue
			} else if other, seen := first[l.Part]; seen {
				differs[l.Part] = differs[l.Part] || other != detail(l)
			} else {
				first[l.Part] = detail(l)
			}
		}
		for i := range rows {
			if l := &rows[i]; differs[l.Part] {
				l.Part = strings.TrimSpace(l.Part + " " + detail(l))
			}
		}
	}
}

// listBoards returns the sides of a list that are to be planned. A row that
// names no side goes with the top, unless none does.
func (r *reader) listBoards(name string, rows []listRow) ([]feeder.Board, error) {
	sides, sided := map[string][]listRow{}, false
	for _, l := range rows {
		sides[cmp.Or(l.side, top)], sided = append(sides[cmp.Or(l.side, top)], l), sided || l.side != ""
	}
	var boards []feeder.Board
	for _, side := range []string{top, bottom} {
		if len(sides[side]) == 0 || sided && !r.plans(side) {
			continue
		}
		b, err := r.listBoard(sides[side])
		if err != nil {
			return nil, err
		}
		if b.Name = name; len(sides) > 1 {
			b.Name += " " + side
		}
		boards = append(boards, b)
	}
	return boards, nil
}

func (r *reader) listBoard(rows []listRow) (feeder.Board, error) {
	var board feeder.Board
	var parts []listRow
	index := map[string]int{}
	for _, l := range rows {
		i, seen := index[l.Part]
		switch {
		case l.skipped != "" && len(l.Designators) > 0:
			skip(&board, l.skipped, l.Designators...)
		case l.skipped != "":
			skip(&board, l.skipped, l.Part)
		case !seen:
			index[l.Part], parts = len(parts), append(parts, l)
		default:
			if err := parts[i].merge(l.rules); err != nil {
				return board, l.row.Errorf("%s is also on row %d, %w; make the rows agree, or name them apart", table.Quote(l.Part), parts[i].row.Number(), err)
			}
			r.warnf("%s: %s is also on row %d, so they are one part and their picks add up; give Copies if it needs more feeders", l.row.Where(), table.Quote(l.Part), parts[i].row.Number())
		}
	}
	for _, l := range parts {
		board.Feeders = append(board.Feeders, r.finish(l.rules))
	}
	return board, nil
}

// merge takes in another row about the same part.
func (f *rules) merge(g rules) error {
	switch {
	case f.Width > 0 && g.Width > 0 && f.Width != g.Width:
		return fmt.Errorf("on %d mm tape and not %d", f.Width, g.Width)
	case f.Slots > 0 && g.Slots > 0 && f.Slots != g.Slots:
		return fmt.Errorf("with Slots %d and not %d", f.Slots, g.Slots)
	case len(f.Allowed) > 0 && len(g.Allowed) > 0 && !slices.Equal(f.Allowed, g.Allowed):
		return fmt.Errorf("allowed in %v and not %v", f.Allowed, g.Allowed)
	}
	f.Picks, f.unused, f.Designators = f.Picks+g.Picks, f.unused && g.unused, append(f.Designators, g.Designators...)
	f.Width, f.Slots, f.Copies = cmp.Or(f.Width, g.Width), cmp.Or(f.Slots, g.Slots), max(f.Copies, g.Copies)
	f.Supply, f.Why = cmp.Or(f.Supply, g.Supply), cmp.Or(f.Why, g.Why)
	f.Priority, f.hasPriority = max(f.Priority, g.Priority), f.hasPriority || g.hasPriority
	if len(f.Allowed) == 0 {
		f.Allowed = g.Allowed
	}
	for _, slot := range g.Fixed {
		if !slices.Contains(f.Fixed, slot) {
			f.Fixed = append(f.Fixed, slot)
		}
	}
	return nil
}
