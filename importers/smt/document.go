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
	Columns: slices.Concat(ruleColumns, fittingColumns, []table.Column{
		{Name: "Designator", Synonyms: designatorHeaders},
		{Name: "Vague", Synonyms: vagueHeaders, Lenient: true},
		partColumn, valueColumn, packageColumn,
		{Name: "Comment"}, {Name: "Device", Lenient: true},
		{Name: "Description", Synonyms: []string{"Part description"}, Lenient: true},
		{Name: "Supplier's", Synonyms: supplierHeaders, Lenient: true},
		{Name: "Maker's", Synonyms: append(slices.Clip(makerHeaders), "Part number"), Lenient: true},
		{Name: "Quantity", Synonyms: []string{"Qty", "Qnty", "Quantity per PCB", "Count"}, Lenient: true},
		{Name: "Picks"},
		{Name: "X", Synonyms: []string{"PosX", "Mid X", "Center-X", "Centre X", "Location X", "X location", "Position X"}},
		{Name: "Y", Synonyms: []string{"PosY", "Mid Y", "Center-Y", "Centre Y", "Location Y", "Y location", "Position Y"}},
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
	// sectionTitle is strict, since a feeder list may name a part "SMD LED" and no more.
	sectionTitle  = regexp.MustCompile(`(?i)^(sm[td]|surface[- ]mount(ed)?|pth|tht|thr(ough|u)[- ]?hole)( (parts|components))?:?$`)
	bottomWord    = regexp.MustCompile(`(?i)(^|[^a-z])(bottom|bot|back)([^a-z]|$)`)
	topWord       = regexp.MustCompile(`(?i)(^|[^a-z])(top|front)([^a-z]|$)`)
	someNotFitted = regexp.MustCompile(`\b(?:NF|DNP|DNF|DNI)\s*\(([^)]*)\)`)
	fiducialName  = regexp.MustCompile(`(?i)^fid(ucial)?[_$]?\d*$`)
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
	for i := 0; i < t.Len(); i++ {
		row := t.Row(i)
		if isFiller(row) {
			continue
		}
		if heading := row.Heading(); heading != "" && (heading != row.At(designators).Text() || !onlyDesignators(heading)) {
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
			if names, i, err = bomDesignators(t, i, designators); err != nil {
				return nil, err
			}
			if section == "" {
				checkQuantity(row, designators, len(names))
			}
		}
		p := placement{line: l, side: side, skipped: section}
		if text := row.Get("Side").Text(); text != "" {
			if p.side = sideOf(text); p.side == "" && !d.isBOM {
				l.layer = table.Tidy(text)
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
		l.Value = cmp.Or(l.Value, text(row, "Device"), text(row, "Description"))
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

// bomDesignators returns the designators of row i, and the last row that they
// take. They run on into rows that hold nothing else, after a final comma or
// while they are fewer than the quantity.
func bomDesignators(t *table.Table, i, column int) (names []string, last int, err error) {
	quantity, _ := t.Row(i).Get("Quantity").Int() // 0 if there is none
	for last = i; ; last++ {
		cell := t.Row(last).At(column)
		more, err := splitDesignators(cell)
		if names = append(names, more...); err != nil || last+1 == t.Len() || len(names) > maxPlacements {
			return names, last, err
		}
		next := t.Row(last + 1)
		if next.Heading() != next.At(column).Text() || !onlyDesignators(next.Heading()) || len(names) >= quantity && !strings.HasSuffix(cell.Text(), ",") {
			return names, last, nil
		}
	}
}

// checkQuantity compares a row's quantity with the number of its designators.
func checkQuantity(row table.Row, column, listed int) {
	quantity := row.Get("Quantity")
	if n, notNumber := quantity.Int(); listed == 0 {
		row.At(column).Warnf("the row has no designators, so it is not placed")
	} else if notNumber == nil && n > 0 && n != listed && n != listed-len(unfittedIn(row)) {
		quantity.Warnf("the quantity is %d, but %s listed; the designators count", n, counted(listed, "designator"))
	}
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

// markedNotFitted reports whether the fittingColumns keep a row's part off the board.
func (r *reader) markedNotFitted(row table.Row) bool {
	if marked, err := row.Get("DNP").Bool(); marked || err != nil && !isBlank(row.Get("DNP").Text()) {
		return true
	}
	text := row.Get("Fitted").Text()
	fitted, err := row.Get("Fitted").Bool()
	return err == nil && !fitted && !isBlank(text) || r.notFitted(text) && !someNotFitted.MatchString(text)
}

func (r *reader) rowNotFitted(row table.Row) bool {
	return r.markedNotFitted(row) || row.Get("Quantity").Text() == "0" || slices.ContainsFunc([]string{"Comment", "Maker's", "Supplier's"}, func(column string) bool {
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

// perhapsNotFitted reports whether a mark that is too short to be sure of is set
// off within a value, as in "10k (NC)" or "NC/10k".
func (r *reader) perhapsNotFitted(value string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(value, func(c rune) bool { return strings.ContainsRune("/()[],_", c) }), func(piece string) bool {
		return slices.Contains(r.NotFitted, strings.TrimSpace(piece))
	})
}

func isFiducial(name string) bool { return strings.Contains(strings.ToLower(name), "fiducial") }

// spacedWords returns text in lower case, with a space around every word and no punctuation.
func spacedWords(text string) string {
	return " " + strings.Join(strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune(" ,;:./()[]_-*!", r) }), " ") + " "
}

// screen marks a placement that its names show to be a fiducial or not fitted.
func (r *reader) screen(p placement) placement {
	if fiducialName.MatchString(p.designator) || isFiducial(p.Value+" "+p.Package) {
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
