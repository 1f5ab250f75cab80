package smt

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/snug/snug/domain/feeder"
	"github.com/snug/snug/importers/internal/table"
)

// A design is one board as its files give it, with both sides.
type design struct {
	inputs     []*input // the first names it
	placements []placement
	// list is set in place of placements for a feeder list.
	list     []listRow
	quantity int
}

var fileRole = regexp.MustCompile(`(?i)([-_. ](bom|all|pos|cpl|pnp))+$`)

// name returns "sensor" for the files sensor-bom.csv and sensor-pos.csv.
func (d *design) name() string {
	return cmp.Or(fileRole.ReplaceAllString(d.inputs[0].stem(), ""), d.inputs[0].stem())
}

func (r *reader) readBoards(inputs []*input) error {
	designs, err := r.readDesigns(inputs)
	if err != nil {
		return err
	}
	if err := r.setQuantities(designs); err != nil {
		return err
	}
	reg, names := r.newRegistry(designs), map[string]int{}
	for _, d := range designs {
		names[d.name()]++
	}
	for _, d := range designs {
		name := d.name()
		if names[name] > 1 {
			name = d.inputs[0].path
		}
		if d.list != nil {
			boards, err := r.listBoards(name, d.list)
			if err != nil {
				return err
			}
			for _, b := range boards {
				b.Quantity = d.quantity
				r.problem.Boards = append(r.problem.Boards, b)
			}
			continue
		}
		sides := r.sides(d)
		for _, side := range []string{top, bottom} {
			if len(sides[side]) == 0 || !r.plans(side) {
				continue
			}
			b, err := r.board(reg, sides[side])
			if err != nil {
				return err
			}
			if b.Name, b.Quantity = name, d.quantity; len(sides) > 1 {
				b.Name += " " + side
			}
			r.problem.Boards = append(r.problem.Boards, b)
		}
	}
	if len(r.problem.Boards) == 0 && len(designs) > 0 {
		return fmt.Errorf("%s has no placements on the %s side; try --side both", designs[0].inputs[0].path, r.Side)
	}
	return nil
}

// plans reports whether this side of the boards is to be planned.
func (r *reader) plans(side string) bool { return r.Side == side || r.Side != top && r.Side != bottom }

// sides sorts a design's placements by side. Those with none go on top, unless
// the design knows no sides at all: then they go wherever the user plans.
func (r *reader) sides(d *design) map[string][]placement {
	sides, fallback := map[string][]placement{}, top
	if !slices.ContainsFunc(d.placements, func(p placement) bool { return p.side != "" }) && (r.Side == top || r.Side == bottom) {
		fallback = r.Side
		r.warnf("%s does not say which side its parts are on, so all are planned", d.inputs[0].path)
	}
	var strays []string
	for _, p := range d.placements {
		side := cmp.Or(p.side, fallback)
		if sides[side] = append(sides[side], p); p.layer != "" && p.skipped == "" {
			strays = append(strays, p.designator+" on "+p.layer)
		}
	}
	if strays = distinct(strays); len(strays) > 0 {
		r.warnf("%s: %s on neither top nor bottom, and listed with the top as placed by hand: %s", d.inputs[0].path, counted(len(strays), "designator"), some(strays))
	}
	// A side with nothing but fiducials is no job of its own.
	if len(sides) > 1 && r.Side != top && r.Side != bottom {
		for _, pair := range [][2]string{{bottom, top}, {top, bottom}} {
			if !slices.ContainsFunc(sides[pair[0]], func(p placement) bool { return p.skipped == "" }) {
				return map[string][]placement{pair[1]: d.placements}
			}
		}
	}
	return sides
}

// readDesigns returns the boards in the order of their first files.
func (r *reader) readDesigns(inputs []*input) ([]*design, error) {
	var designs []*design
	var documents []*document
	for _, in := range inputs {
		d, list, err := r.readInput(in)
		switch {
		case err != nil:
			return nil, err
		case d == nil && len(list) == 0, d != nil && len(d.placements) == 0:
			return nil, fmt.Errorf("%s has a header but no parts under it", in.path)
		case list != nil:
			designs = append(designs, &design{inputs: []*input{in}, list: list})
		default:
			documents = append(documents, d)
			r.checkRepeats(d)
		}
	}
	files, joined := pair(documents), map[*document]bool{}
	for _, bom := range documents {
		if len(files[bom]) == 0 {
			continue
		}
		slices.SortFunc(files[bom], func(a, b *document) int { return slices.Index(documents, a) - slices.Index(documents, b) })
		d := &design{inputs: []*input{bom.input}, placements: r.join(bom, files[bom])}
		for _, file := range append(files[bom], bom) {
			d.inputs, joined[file] = append(d.inputs, file.input), true
		}
		designs = append(designs, d)
	}
	for _, d := range documents {
		if joined[d] {
			continue
		}
		if !d.isBOM {
			if err := r.checkAlone(d); err != nil {
				return nil, err
			}
		} else if slices.ContainsFunc(documents, func(other *document) bool { return !other.isBOM }) {
			r.warnf("%s matches none of the placement files, so it is planned as a board of its own", d.path)
		}
		designs = append(designs, &design{inputs: []*input{d.input}, placements: d.placements})
	}
	first := func(d *design) int {
		return slices.IndexFunc(inputs, func(in *input) bool { return slices.Contains(d.inputs, in) })
	}
	slices.SortFunc(designs, func(a, b *design) int { return first(a) - first(b) })
	return designs, nil
}

// readInput recognises a file as a BOM or placement file, or else as a feeder list.
func (r *reader) readInput(in *input) (*document, []listRow, error) {
	if in.startsWith('<') {
		return nil, nil, fmt.Errorf("%s is XML, not a list of parts; give OpenPnP's machine.xml as --rack", in.path)
	}
	f, err := in.table()
	if err != nil {
		return nil, nil, err
	}
	t, err := f.Find(boardSpec)
	if err == nil {
		if column := designatorColumn(t); !isFeederList(t, column) {
			r.tables = append(r.tables, f)
			d, err := r.readDocument(in, t, column)
			return d, nil, err
		}
	} else if !errors.Is(err, table.ErrNoHeader) {
		return nil, nil, err
	} else if d, err := r.readEagle(in, f); d != nil || err != nil {
		return d, nil, err
	}
	if len(f.Warnings()) > 0 { // they are about the other reading
		if f, err = in.table(); err != nil {
			return nil, nil, err
		}
	}
	if t, err = f.Find(listSpec); errors.Is(err, table.ErrNoHeader) {
		return nil, nil, fmt.Errorf("%w (a BOM or placement file needs Designator)", err)
	} else if err != nil {
		return nil, nil, err
	}
	r.tables = append(r.tables, f)
	list, err := r.readList(t)
	return nil, list, err
}

// setQuantities reads numbers in the order of the boards, one number for all, or FILE=N.
func (r *reader) setQuantities(designs []*design) error {
	var inOrder []int
	for _, given := range r.Quantity {
		pieces := []string{given}
		if !strings.Contains(given, "=") || strings.Count(given, "=") == strings.Count(given, ",")+1 {
			pieces = strings.Split(given, ",")
		}
		for _, piece := range pieces {
			at := strings.LastIndexByte(piece, '=')
			n, err := strconv.Atoi(strings.TrimSpace(piece[at+1:]))
			if err != nil || n < 1 || n > feeder.MaxPicks {
				return fmt.Errorf("quantity %q is not a number of boards from 1 to %d, or FILE=N", piece, feeder.MaxPicks)
			}
			if at < 0 {
				inOrder = append(inOrder, n)
				continue
			}
			name := strings.TrimSpace(piece[:at])
			i := slices.IndexFunc(designs, func(d *design) bool {
				return slices.ContainsFunc(d.inputs, func(in *input) bool {
					return name == in.path || name == filepath.Base(in.path) || name == in.stem() || name == d.name()
				})
			})
			if i < 0 {
				return fmt.Errorf("quantity %q names none of the files given", piece)
			}
			designs[i].quantity = n
		}
	}
	if len(inOrder) > 1 && len(inOrder) != len(designs) {
		var names []string
		for _, d := range designs {
			names = append(names, d.name())
		}
		return fmt.Errorf("%d quantities are given but %s planned (%s); give one for each, or FILE=N", len(inOrder), counted(len(designs), "board"), some(names))
	}
	for i, d := range designs {
		if len(inOrder) > 0 {
			d.quantity = cmp.Or(d.quantity, inOrder[i%len(inOrder)])
		}
	}
	return nil
}
