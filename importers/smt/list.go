package smt

import (
	"cmp"
	"slices"
	"strings"

	"github.com/snug/snug/domain/feeder"
	"github.com/snug/snug/importers/internal/table"
)

var listSpec = table.Spec{
	Columns: slices.Concat(ruleColumns, []table.Column{
		{Name: "Part", Synonyms: slices.Concat(partColumn.Synonyms, []string{"Feeder", "Feeder name"})},
		valueColumn, packageColumn, numberColumn,
		{Name: "Picks", Synonyms: []string{"Placements", "Picks per board", "Pick count", "Qty per board", "Quantity", "Qty", "Count", "Usage"}},
		{Name: "Designators", Synonyms: designatorHeaders, Lenient: true},
		{Name: "Slot", Lenient: true},
	}),
	OneOf:     [][]string{{"Part"}, {"Value"}, {"Number"}},
	Sheets:    []string{"Feeders", "Feeder list", "Parts"},
	NotSheets: slices.Concat(rackSheets[:1], currentSheets),
}

// readList reads a feeder list, which has a row for each part.
func (r *reader) readList(t *table.Table) (feeder.Board, error) {
	var board feeder.Board
	if t.Len() > feeder.MaxFeeders {
		return board, t.Row(feeder.MaxFeeders).Errorf("the list has more than %d feeders, the most that can be planned", feeder.MaxFeeders)
	}
	if t.Has("Slot") && !t.Has("Fixed") {
		r.warnf("%s: the column %s is not read; name it Fixed to hold feeders there, or give the file as --current", t.Sheet.Where(), table.Quote(t.Header("Slot")))
	}
	var rows []rules
	packages := map[string]string{} // by part; "*" if there are several
	for row := range t.All() {
		if isFiller(row) {
			continue
		}
		f, err := r.readListRow(row)
		if err != nil {
			return board, err
		}
		if first, seen := packages[f.Part]; !seen {
			packages[f.Part] = f.Package
		} else if first != f.Package {
			packages[f.Part] = "*"
		}
		rows = append(rows, f)
	}
	for _, f := range rows {
		if packages[f.Part] == "*" {
			f.Part = strings.TrimSpace(f.Part + " " + f.Package)
		}
		board.Feeders = append(board.Feeders, r.finish(f))
	}
	return board, nil
}

func (r *reader) readListRow(row table.Row) (rules, error) {
	f, err := r.readRules(row)
	if err != nil {
		return f, err
	}
	f.Part, f.Value, f.Package, f.Number = tidy(row.Get("Part").Text()), text(row, "Value"), withoutLibrary(text(row, "Package")), text(row, "Number")
	if f.Part, f.Source = cmp.Or(f.Part, f.Number), row.Where(); f.Part == "" && f.Value != "" {
		f.Part = strings.TrimSpace(f.Value + " " + f.Package)
	}
	if f.Part == "" {
		return f, row.Errorf("the part has no name; fill it in or delete the row")
	}
	if f.Designators, err = splitDesignators(row.Get("Designators")); err != nil {
		return f, err
	}
	if f.Picks = len(f.Designators); !row.Get("Picks").Empty() {
		f.Picks, err = whole(row.Get("Picks"), 0, feeder.MaxPicks)
		f.hasPriority = f.hasPriority || f.Picks == 0 // a part with no picks matters least
	}
	return f, err
}
