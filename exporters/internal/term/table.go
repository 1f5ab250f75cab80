package term

import (
	"strings"

	"github.com/snug/snug/internal/plain"
)

const (
	columnGap = 2
	// narrowest is the width below which a column is not squeezed.
	narrowest = 8
	// widestPadding keeps one huge cell from padding every other row.
	widestPadding = 120
)

// A Table is rows of text in aligned columns.
type Table struct {
	Columns []Column
	Rows    []Row
	// Indent is the number of spaces before each line.
	Indent int
	// MaxRows, unless zero, replaces the rows after it by a count.
	MaxRows int
}

// A Column describes one column. If no column has a Header, none is printed.
type Column struct {
	Header string
	// Right aligns a column of numbers, which is never squeezed.
	Right bool
	// Wrap continues a cell that is too wide on further lines; otherwise it is cut short.
	Wrap bool
}

// A Row has a cell for each column; missing ones are empty.
type Row struct {
	Cells []string
	Tone  Tone
}

// Add appends a row in the normal tone.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, Row{Cells: cells}) }

// Table returns the lines of a table, each ending in a newline. To fit the
// screen it narrows the widest columns of text.
func (s Screen) Table(t Table) string {
	rows, hidden := t.Rows, 0
	if t.MaxRows > 0 && len(rows) > t.MaxRows+1 { // a count of one would save nothing
		rows, hidden = rows[:t.MaxRows], len(rows)-t.MaxRows
	}
	header := Row{Tone: Strong}
	for _, column := range t.Columns {
		header.Cells = append(header.Cells, column.Header)
	}
	if strings.Join(header.Cells, "") != "" {
		rows = append([]Row{header}, rows...)
	}
	widths := s.widths(t, rows)
	indent := strings.Repeat(" ", t.Indent)
	var out strings.Builder
	for _, row := range rows {
		for _, line := range s.lines(t.Columns, widths, row) {
			out.WriteString(indent + s.Paint(row.Tone, strings.TrimRight(line, " ")) + "\n")
		}
	}
	if hidden > 0 {
		out.WriteString(indent + s.Paint(Muted, "… and "+Int(hidden)+" more") + "\n")
	}
	return out.String()
}

func (s Screen) widths(t Table, rows []Row) []int {
	widths := make([]int, len(t.Columns))
	total := t.Indent - columnGap
	for i := range widths {
		for _, row := range rows {
			widths[i] = max(widths[i], min(Width(row.cell(i)), max(s.Width, widestPadding)))
		}
		total += widths[i] + columnGap
	}
	for ; s.Width > 0 && total > s.Width; total-- {
		widest := -1
		for i, width := range widths {
			if !t.Columns[i].Right && width > narrowest && (widest < 0 || width >= widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	return widths
}

func (r Row) cell(i int) string {
	if i < len(r.Cells) {
		return plain.Line(r.Cells[i])
	}
	return ""
}

func (s Screen) lines(columns []Column, widths []int, row Row) []string {
	lines := []string{""}
	start := 0
	for i, column := range columns {
		pieces := []string{row.cell(i)}
		if s.Width > 0 && column.Wrap {
			pieces = Wrap(pieces[0], widths[i])
		} else if s.Width > 0 {
			pieces[0] = Truncate(pieces[0], widths[i])
		}
		for j, piece := range pieces {
			if j == len(lines) {
				lines = append(lines, "")
			}
			space := max(start-Width(lines[j]), min(i, 1)*columnGap)
			if column.Right {
				space += max(0, widths[i]-Width(piece))
			}
			lines[j] += strings.Repeat(" ", space) + piece
		}
		start += widths[i] + columnGap
	}
	return lines
}
