// Package smt reads what an SMT line has to hand: feeder lists, BOMs, placement
// files, racks and current setups. Each is recognised by its content.
package smt

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/snug/snug/configs"
	"github.com/snug/snug/domain/feeder"
	"github.com/snug/snug/importers/internal/table"
)

// Limits on one file.
const (
	maxFileBytes  = table.MaxWorkbookBytes
	maxPlacements = 1_000_000
)

const (
	maxWarnings    = 100
	namesInWarning = 10 // designators or parts that one warning names
)

// A reader gathers one problem from several files.
type reader struct {
	configs.Feeders
	// defaults stands in for what a rack does not say.
	defaults configs.Rack
	packages packageTable
	problem  *feeder.Problem
	// tables are the files whose warnings belong to the problem.
	tables []*table.File
}

// Read makes a problem of feeder lists, BOMs and placement files. A BOM is
// joined to the placement files that share its designators. It uses the Feeders
// and Rack sections of the settings, which configs.Defaults gives a start for.
func Read(settings configs.Settings, paths ...string) (*feeder.Problem, error) {
	r := &reader{Feeders: settings.Feeders, defaults: settings.Rack}
	r.problem = &feeder.Problem{Passes: r.Passes, Reorder: r.Order == "best"}
	if len(paths) > feeder.MaxBoards {
		return nil, fmt.Errorf("%d files are more than the %d that can be planned together", len(paths), feeder.MaxBoards)
	}
	var err error
	if r.packages, err = newPackageTable(r.Packages); err != nil {
		return nil, err
	}
	inputs := make([]*input, len(paths))
	for i, path := range paths {
		if inputs[i], err = load(path); err != nil {
			return nil, err
		}
	}
	if err := r.readRack(inputs); err != nil {
		return nil, err
	}
	if err := r.readBoards(inputs); err != nil {
		return nil, err
	}
	if err := r.readCurrent(inputs); err != nil {
		return nil, err
	}
	for _, f := range r.tables {
		for _, w := range f.Warnings() {
			r.warnf("%s", w)
		}
	}
	return r.problem, nil
}

func (r *reader) warnf(format string, args ...any) {
	switch line, given := fmt.Sprintf(format, args...), r.problem.Warnings; {
	case len(given) == maxWarnings:
		r.problem.Warnings = append(given, "further warnings are not shown")
	case len(given) < maxWarnings && !slices.Contains(given, line):
		r.problem.Warnings = append(given, line)
	}
}

func (r *reader) notef(format string, args ...any) {
	r.problem.Notes = append(r.problem.Notes, fmt.Sprintf(format, args...))
}

// An input is a file in memory.
type input struct {
	path string
	data []byte
	// book is the workbook as opened to look for a rack or a current setup.
	book *table.File
}

func load(path string) (*input, error) {
	var data []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("%s is larger than the limit of %d MB", path, maxFileBytes>>20)
	}
	return &input{path: path, data: data}, nil
}

func (in *input) table() (*table.File, error) { return table.Read(bytes.NewReader(in.data), in.path) }

// startsWith reports whether the first character that shows is c, in any encoding.
func (in *input) startsWith(c byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(in.data, "\ufeff \t\r\n\x00\xff\xfe"), []byte{c})
}

func (in *input) stem() string {
	name := filepath.Base(in.path)
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// sheetAmong returns the first sheet with one of these names in any of the workbooks.
func (r *reader) sheetAmong(inputs []*input, names []string) (*table.Sheet, error) {
	for _, in := range inputs {
		if !table.IsWorkbook(in.data) {
			continue
		}
		if in.book == nil {
			var err error
			if in.book, err = in.table(); err != nil {
				return nil, err
			}
		}
		if s := in.book.Sheet(names...); s != nil && !s.Hidden {
			r.tables = append(r.tables, in.book)
			return s, nil
		}
	}
	return nil, nil
}

// some joins names, with a count in place of those that would be too many.
func some(names []string) string {
	if len(names) > namesInWarning+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:namesInWarning], ", "), len(names)-namesInWarning)
	}
	return strings.Join(names, ", ")
}

// counted returns "1 designator is" or "3 designators are".
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun + " is"
	}
	return strconv.Itoa(n) + " " + noun + "s are"
}
