package smt

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A match is how well a BOM fits a placement file.
type match struct {
	bom, file *document
	// fit is the part of the file's designators that the BOM has, and has again
	// with the same value or package. Boards share names like R1, but not that.
	fit  float64
	name int // characters that the two files' names start with
}

// pair returns the placement files that belong to each BOM: the best fits first,
// and no two that share a designator.
func pair(documents []*document) map[*document][]*document {
	var matches []match
	for _, bom := range documents {
		if !bom.isBOM {
			continue
		}
		index := bom.byDesignator()
		for _, file := range documents {
			if m, ok := matchOf(bom, index, file); ok {
				matches = append(matches, m)
			}
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return cmp.Or(cmp.Compare(b.fit, a.fit), b.name-a.name) })
	files, paired := map[*document][]*document{}, map[*document]bool{}
	for _, m := range matches {
		if !paired[m.file] && !slices.ContainsFunc(files[m.bom], m.file.overlaps) {
			files[m.bom], paired[m.file] = append(files[m.bom], m.file), true
		}
	}
	return files
}

func matchOf(bom *document, index map[string]placement, file *document) (m match, ok bool) {
	if file.isBOM {
		return m, false
	}
	common, alike := 0, 0
	for _, p := range file.placements {
		if q, listed := index[strings.ToUpper(p.designator)]; listed {
			common++
			if p.Value != "" && (p.Value == q.Value || p.Value == q.comment) {
				alike++
			}
		}
	}
	m = match{bom: bom, file: file, fit: float64(common+alike) / float64(max(len(file.placements), 1))}
	for a, b := bom.path, file.path; m.name < min(len(a), len(b)) && a[m.name] == b[m.name]; {
		m.name++
	}
	return m, common > 0 && 2*common >= min(len(file.placements), len(index))
}

func (d *document) byDesignator() map[string]placement {
	index := make(map[string]placement, len(d.placements))
	for _, p := range d.placements {
		if first, seen := index[strings.ToUpper(p.designator)]; !seen || first.skipped != "" && p.skipped == "" {
			index[strings.ToUpper(p.designator)] = p
		}
	}
	return index
}

// overlaps reports whether two placement files place the same designator.
func (d *document) overlaps(other *document) bool {
	index := other.byDesignator()
	return slices.ContainsFunc(d.placements, func(p placement) bool {
		_, shared := index[strings.ToUpper(p.designator)]
		return shared && p.skipped == ""
	})
}

// join returns the placements of the files, each with the part that the BOM gives it.
func (r *reader) join(bom *document, files []*document) []placement {
	index, placed := bom.byDesignator(), map[string]bool{}
	type source struct {
		listed     *line
		pkg, layer string
	}
	lines := map[source]*line{}
	var joined []placement
	for _, file := range files {
		var unlisted, differing []string
		for _, p := range file.placements {
			key := strings.ToUpper(p.designator)
			q, listed := index[key]
			first := !placed[key] // panels repeat designators
			placed[key] = true
			if !listed {
				if first && p.skipped == "" {
					unlisted = append(unlisted, p.designator)
				}
				if p.skipped == "" && p.Value == "" && p.Number == "" {
					p.skipped = asNotInBOM
				}
				joined = append(joined, p)
				continue
			}
			if first && q.skipped == "" && differ(p, q) {
				differing = append(differing, fmt.Sprintf("%s (%s, not %s)", p.designator, q.label(), p.label()))
			}
			from := source{q.line, cmp.Or(p.Package, q.Package), p.layer}
			if lines[from] == nil {
				l := *q.line
				l.Value, l.Number, l.Package, l.layer = cmp.Or(q.Value, p.Value), cmp.Or(q.Number, p.Number), from.pkg, from.layer
				l.Width, l.Supply = cmp.Or(q.Width, p.Width), cmp.Or(q.Supply, p.Supply)
				lines[from] = &l
			}
			joined = append(joined, placement{lines[from], p.designator, cmp.Or(p.side, q.side), cmp.Or(p.skipped, q.skipped)})
		}
		if len(unlisted) > 0 {
			r.warnf("%s: %s not in %s: %s", file.path, counted(len(unlisted), "designator"), bom.path, some(unlisted))
		}
		if len(differing) > 0 {
			r.warnf("%s: %s different in %s, whose value counts: %s", file.path, counted(len(differing), "designator"), bom.path, some(differing))
		}
	}
	r.warnOfUnplaced(bom, placed)
	return joined
}

func differ(p, listed placement) bool {
	return p.Value != "" && listed.Value != "" && !sameValue(p.Value, listed.Value) && !sameValue(p.Value, listed.comment) ||
		p.Package != "" && listed.Package != "" && !sameValue(p.Package, listed.Package)
}

// sameValue allows for KiCad, which writes _ for a space in .pos files.
func sameValue(a, b string) bool { return strings.EqualFold(dashes.Replace(a), dashes.Replace(b)) }

func (r *reader) warnOfUnplaced(bom *document, placed map[string]bool) {
	var fitted, others []string
	for _, p := range bom.placements {
		switch {
		case placed[strings.ToUpper(p.designator)]:
		case p.skipped == "":
			fitted = append(fitted, p.designator)
		default:
			others = append(others, p.designator)
		}
	}
	const format = "%s: %s in no placement file, so not planned: %s"
	switch all := slices.Concat(fitted, others); {
	case len(fitted) > 0 && len(others) > 0:
		r.warnf(format+"; %d of them would not be placed anyway", bom.path, counted(len(all), "designator"), some(all), len(others))
	case len(fitted) > 0:
		r.warnf(format, bom.path, counted(len(all), "designator"), some(all))
	case len(others) > 0:
		r.notef(format+"; none of them would be placed anyway", bom.path, counted(len(all), "designator"), some(all))
	}
}

var librarySymbol = regexp.MustCompile(`^(Res\d?|Res Semi|Cap\d?|Cap Semi|Cap Pol\d|Inductor|Resistor|Capacitor|[RCL](_Small)?|Comment|=Value)$`)

// checkAlone looks at a placement file that has no BOM to name its parts.
func (r *reader) checkAlone(d *document) error {
	named := len(d.placements) == 0
	var symbols []string
	for _, p := range d.placements {
		named = named || p.Value != "" || p.Number != ""
		if p.skipped == "" && p.Number == "" && librarySymbol.MatchString(p.Value) && !slices.Contains(symbols, p.Value) {
			symbols = append(symbols, p.Value)
		}
	}
	if !named {
		return fmt.Errorf("%s says where parts go but not which parts they are; give its BOM as well", d.path)
	}
	if len(symbols) > 0 {
		r.warnf("%s has library symbols (%s) in place of values, so different parts may be counted as one; give its BOM as well", d.path, some(symbols))
	}
	return nil
}

// checkRepeats reports designators that a document has more than once.
func (r *reader) checkRepeats(d *document) {
	counts, most := map[string]int{}, 1
	var repeated []string
	for _, p := range d.placements {
		if p.skipped != "" {
			continue
		}
		if counts[p.designator]++; counts[p.designator] == 2 {
			repeated = append(repeated, p.designator)
		}
		most = max(most, counts[p.designator])
	}
	if len(repeated) > 0 && !d.isBOM && 2*len(repeated) > len(counts) {
		r.notef("%s is taken to be a panel of %d, since its designators repeat; picks count every board on it", d.path, most)
	} else if len(repeated) > 0 {
		r.warnf("%s: %s listed more than once: %s", d.path, counted(len(repeated), "designator"), some(repeated))
	}
}
