package sheet

import "github.com/snug/snug/internal/typeset"

// widestColumn is where text wraps even if there is room, in ems.
const widestColumn = 48

// widths returns the width of each column, padding included. To bring their sum
// down to room it narrows the widest columns of text, but never numbers or
// dates, so the sum may stay larger.
func (t *Table) widths(fonts *typeset.Typesetter, size, padding, room float64) []float64 {
	wanted, least := make([]float64, len(t.Columns)), make([]float64, len(t.Columns))
	header := typeset.Style{Size: size, Bold: true}
	for i, format := range t.formats() {
		column := t.Columns[i]
		wanted[i] = fonts.Measure(column.Header, header).Width
		least[i] = column.MinWidth
		for _, row := range t.Rows {
			c := format.apply(row.cell(i))
			width := fonts.Measure(c.String(), typeset.Style{Size: size, Bold: c.Flag == Total}).Width
			wanted[i] = max(wanted[i], width)
			if c.kind != textKind {
				least[i] = max(least[i], width)
			}
		}
		least[i] = max(least[i], min(wanted[i], 9*size))
	}
	widths := make([]float64, len(t.Columns))
	for limit := widestColumn; limit >= 0; limit-- {
		for i := range widths {
			widths[i] = max(least[i], min(wanted[i], float64(limit)*size)) + padding
		}
		if sum(widths) <= room {
			break
		}
	}
	return widths
}

func sum(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v
	}
	return total
}
