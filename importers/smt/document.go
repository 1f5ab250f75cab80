package smt

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/snug/snug/domain/feeder"
	"github.com/snug/snug/importers/internal/table"
)

// boardSpec covers BOMs and placement files, which differ by having X and Y.
var boardSpec = table.Spec{
	Columns: slices.Concat(ruleColumns, []table.Column{
		{Name: "Designator", Synonyms: designatorHeaders},
		{Name: "Vague", Synonyms: vagueHeaders, Lenient: true},
		partColumn, valueColumn, packageColumn,
		{Name: "Comment"},
		{Name: "Description", Synonyms: []string{"Part description"}, Lenient: true},
		{Name: "Supplier's", Synonyms: supplierHeaders, Lenient: true},
		{Name: "Maker's", Synonyms: append(slices.Clip(makerHeaders), "Part number"), Lenient: true},
		{Name: "Quantity", Synonyms: []string{"Qty", "Qnty", "Quantity per PCB", "Count"}, Lenient: true},
		{Name: "Picks"},
		{Name: "Side", Synonyms: []string{"Layer", "TB", "Board side", "Top/Bottom"}},
		{Name: "X", Synonyms: []string{"PosX", "Mid X", "Center-X", "Centre X", "Location X", "X location", "Position X"}},
		{Name: "Y", Synonyms: []string{"PosY", "Mid Y", "Center-Y", "Centre Y", "Location Y", "Y location", "Position Y"}},
		{Name: "DNP", Synonyms: []string{"Do not populate", "Do not place", "DNF", "DNI", "Not fitted", "Exclude from board"}},
		{Name: "Fitted", Synonyms: []string{"Populate", "Populated", "Fit", "Place", "Mount", "Assembly", "Config"}, Lenient: true},
		{Name: "SMD"},
		// These are named only so that a header aligned with spaces splits right.
		{Name: "Ref X"}, {Name: "Ref Y"}, {Name: "Pad X"}, {Name: "Pad Y"}, {Name: "Rotation", Synonyms: []string{"Rot"}, Lenient: true},
	}),
	OneOf:        [][]string{{"Designator"}, {"Vague", "Value"}, {"Vague", "Comment"}, {"Vague", "Description"}, {"Part", "Value", "Package"}},
	Sheets:       []string{"BOM"},
	NotSheets:    listSpec.NotSheets,
	KeepHeadings: true,
}

// Sides of a board. A placement that names none has the side "".
const (
	top    = "top"
	bottom = "bottom"
)

// Why a designator is not placed.
const (
	asFiducial    = "fiducials"
	asNotFitted   = "not fitted"
	asThroughHole = "through-hole"
	asNotInBOM    = "not in the BOM"
)

// A line is what one row of a BOM or placement file says about a part.
type line struct {
	rules
	// comment is the row's other name for the part, often its library symbol.
	comment string
	// layer is set if the row's layer is neither top nor bottom.
	layer string
	row   table.Row
}

// A placement is one designator.
type placement struct {
	*line
	designator, side string
	skipped          string // the reason, if it is not placed
}

// A document is a BOM or a placement file.
type document struct {
	*input
	placements []placement
	isBOM      bool
}

var (
	throughHoleHeading = regexp.MustCompile(`(?i)\b(pth|tht|th|thr(ough|u)[- ]?hole)\b`)
	surfaceHeading     = regexp.MustCompile(`(?i)\b(sm[td]|surface)\b`)
	bottomWord         = regexp.MustCompile(`(?i)(^|[^a-z])(bottom|bot|back)([^a-z]|$)`)
	topWord            = regexp.MustCompile(`(?i)(^|[^a-z])(top|front)([^a-z]|$)`)
	someNotFitted      = regexp.MustCompile(`\b(?:NF|DNP|DNF|DNI)\s*\(([^)]*)\)`)
	fiducialName       = regexp.MustCompile(`(?i)^fid(ucial)?[_$]?\d*$`)
)

// isFeederList reports whether a table that boardSpec found is better read as a feeder list.
func isFeederList(t *table.Table, designators int) bool {
	if t.Has("X") && t.Has("Y") && designators >= 0 {
		return false
	}
	return designators < 0 || t.Has("Picks") || designators == t.Index("Part") && t.Has("Quantity") || t.Has("Part") && slices.ContainsFunc(ruleColumns, func(c table.Column) bool {
		return t.Has(c.Name) && c.Name != "Supply" && (c.Name != "Width" || designators == t.Index("Part") || !t.Has("Value") && !t.Has("Package"))
	})
}

func (r *reader) readDocument(in *input, t *table.Table, designators int) (*document, error) {
	d := &document{input: in, isBOM: !t.Has("X") || !t.Has("Y")}
	section, side := "", ""
	if !d.isBOM {
		side = sideIn(in.stem())
	}
	for row := range t.All() {
		if isFiller(row) {
			continue
		}
		if heading := row.Heading(); heading != "" && (heading != row.At(designators).Text() || !designatorForm.MatchString(heading)) {
			if d.isBOM {
				section, side = r.afterHeading(heading, section, side)
			}
			continue
		}
		if !d.isBOM && row.At(designators).Empty() {
			row.At(designators).Warnf("the row has no designator, so it is not placed")
			continue
		}
		l, err := r.readLine(t, row, designators, d.isBOM)
		if err != nil {
			return nil, err
		}
		names := []string{row.At(designators).Text()}
		if d.isBOM {
			if names, err = bomDesignators(row, designators, section == ""); err != nil {
				return nil, err
			}
		}
		p := placement{line: l, side: side, skipped: section}
		if text := row.Get("Side").Text(); text != "" {
			if p.side = sideOf(text); p.side == "" && !d.isBOM {
				l.layer = tidy(text)
			}
		}
		if r.rowNotFitted(row) {
			p.skipped = asNotFitted
		}
		unfitted := unfittedIn(row)
		for _, name := range names {
			q := p
			if q.designator = name; unfitted[name] {
				q.skipped = asNotFitted
			}
			d.placements = append(d.placements, r.screen(q))
		}
		if len(d.placements) > maxPlacements {
			return nil, row.Errorf("the file has more than %d placements, the most that can be read", maxPlacements)
		}
	}
	return d, nil
}

// afterHeading returns the section and the side that a BOM's rows are in after a heading.
func (r *reader) afterHeading(heading, section, side string) (string, string) {
	switch {
	case len(heading) > 60 || someNotFitted.MatchString(heading): // a footnote
		return section, side
	case surfaceHeading.MatchString(heading):
		return "", sideIn(heading)
	case throughHoleHeading.MatchString(heading):
		return asThroughHole, ""
	case r.notFitted(heading):
		return asNotFitted, ""
	case section == asNotFitted:
		section = ""
	}
	return section, cmp.Or(sideIn(heading), side)
}

func (r *reader) readLine(t *table.Table, row table.Row, designators int, isBOM bool) (*line, error) {
	rules, err := r.readRules(row)
	l := &line{rules: rules, row: row, comment: text(row, "Comment")}
	if t.Index("Part") != designators {
		l.comment = cmp.Or(l.comment, text(row, "Part"))
	}
	l.Value, l.Package = cmp.Or(text(row, "Value"), l.comment), withoutLibrary(text(row, "Package"))
	if isBOM {
		l.Value = cmp.Or(l.Value, text(row, "Description"))
	}
	l.Value = strings.TrimSpace(someNotFitted.ReplaceAllString(l.Value, ""))
	// A number without a digit is a remark, such as "generic", and names no part.
	for _, number := range []string{text(row, "Maker's"), text(row, "Supplier's")} {
		if strings.ContainsAny(number, "123456789") {
			l.Number = number
		}
	}
	if smd, err := row.Get("SMD").Bool(); err == nil && !smd && !row.Get("SMD").Empty() {
		l.Supply, l.Why = feeder.Hand, "it is not marked as SMD"
	}
	return l, err
}

// bomDesignators returns a row's designators, and if checked compares them with its quantity.
func bomDesignators(row table.Row, column int, checked bool) ([]string, error) {
	cell, quantity := row.At(column), row.Get("Quantity")
	names, err := splitDesignators(cell)
	if err != nil || !checked {
		return names, err
	}
	if n, notNumber := quantity.Int(); len(names) == 0 {
		cell.Warnf("the row has no designators, so it is not placed")
	} else if notNumber == nil && n > 0 && n != len(names) && n != len(names)-len(unfittedIn(row)) {
		quantity.Warnf("the quantity is %d, but %s listed; the designators count", n, counted(len(names), "designator"))
	}
	return names, nil
}

// unfittedIn returns the designators that a row marks as in "NF(C7 C19)".
func unfittedIn(row table.Row) map[string]bool {
	var unfitted map[string]bool
	for i := range row.Len() {
		if text := row.At(i).Text(); strings.Contains(text, "(") {
			for _, m := range someNotFitted.FindAllStringSubmatch(text, -1) {
				for _, name := range designatorWords(m[1]) {
					if unfitted == nil {
						unfitted = map[string]bool{}
					}
					unfitted[name] = true
				}
			}
		}
	}
	return unfitted
}

func (r *reader) rowNotFitted(row table.Row) bool {
	if marked, err := row.Get("DNP").Bool(); marked || err != nil && !isBlank(row.Get("DNP").Text()) {
		return true
	}
	if fitted, err := row.Get("Fitted").Bool(); err == nil && !fitted && !isBlank(row.Get("Fitted").Text()) {
		return true
	}
	return row.Get("Quantity").Text() == "0" || slices.ContainsFunc([]string{"Fitted", "Comment", "Maker's", "Supplier's"}, func(column string) bool {
		text := row.Get(column).Text()
		return r.notFitted(text) && !someNotFitted.MatchString(text)
	})
}

// notFitted reports whether text is or holds a mark of a part that is not
// fitted. Marks of two letters must be all of it, since "100 nF" is a value and
// "relay NC" a part.
func (r *reader) notFitted(text string) bool {
	if text == "" {
		return false
	}
	words := spacedWords(text)
	return slices.ContainsFunc(r.NotFitted, func(mark string) bool {
		if strings.EqualFold(mark, text) {
			return true
		}
		mark = spacedWords(mark)
		return len(strings.ReplaceAll(mark, " ", "")) > 2 && strings.Contains(words, mark)
	})
}

// spacedWords returns text in lower case, with a space around every word and no punctuation.
func spacedWords(text string) string {
	return " " + strings.Join(strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune(" ,;:./()[]_-*!", r) }), " ") + " "
}

// screen marks a placement that its names show to be a fiducial or not fitted.
func (r *reader) screen(p placement) placement {
	if fiducialName.MatchString(p.designator) || strings.Contains(strings.ToLower(p.Value+" "+p.Package), "fiducial") {
		p.skipped = asFiducial
	} else if r.notFitted(p.Value) {
		p.skipped = asNotFitted
	}
	return p
}

// sideOf reads the name of a layer, and returns "" if it is neither side.
func sideOf(layer string) string {
	switch strings.ReplaceAll(strings.ToLower(layer), " ", "") {
	case "top", "t", "toplayer", "topside", "f", "front", "f.cu", "1":
		return top
	case "bottom", "b", "bot", "bottomlayer", "bottomside", "back", "b.cu", "2", "16":
		return bottom
	}
	return ""
}

// sideIn returns the one side that a file's name or a heading mentions, or "".
func sideIn(text string) string {
	switch isTop, isBottom := topWord.MatchString(text), bottomWord.MatchString(text); {
	case isTop == isBottom:
		return ""
	case isTop:
		return top
	}
	return bottom
}
