package sheet

import "github.com/snug/snug/exporters/internal/draw"

const (
	tableSize    = 11
	cellPadding  = 8
	maxCellLines = 30
)

// A tableLayout sets the rows of one table.
type tableLayout struct {
	*pager
	formats []columnFormat
	widths  []float64
	scale   float64 // below 1 if the table is too wide even with its text wrapped
}

func (p *pager) table(t *Table) {
	if len(t.Rows) == 0 {
		p.paragraph(t.emptyText(), draw.Muted)
		return
	}
	layout := tableLayout{pager: p, formats: t.formats(), widths: t.widths(p.fonts, tableSize, 2*cellPadding, p.width)}
	total := sum(layout.widths)
	layout.scale = min(1, p.width/total)
	// A table that nearly fills the width looks better filling it.
	target := max(total, p.width/2)
	if total > 0.7*p.width {
		target = max(total, p.width)
	}
	var headers Row
	for i, column := range t.Columns {
		layout.widths[i] += (target - total) / float64(len(t.Columns))
		headers.Cells = append(headers.Cells, Text(column.Header))
	}
	header, headerHeight := layout.row(headers, true)
	for i, row := range t.Rows {
		items, height := layout.row(row, false)
		if i == 0 {
			p.need(headerHeight + height)
		}
		if i == 0 || p.need(height) {
			layout.place(header, headerHeight)
		}
		layout.place(items, height)
	}
}

func (l tableLayout) place(items []draw.Item, height float64) {
	l.add(draw.Group{X: pageMargin, Y: l.y, Scale: l.scale, Items: items})
	l.y += height
}

// row returns the items of a row, from its top left corner, and its height on the page.
func (l tableLayout) row(row Row, header bool) ([]draw.Item, float64) {
	const above, below = 4.5, 4.5
	var fills []draw.Rect
	var texts []draw.Item
	x, height := 0.0, float64(tableSize)
	for i, width := range l.widths {
		c := l.formats[i].apply(row.cell(i))
		text := draw.Text{X: x + cellPadding, Y: above + 0.8*tableSize, Text: c.String(), Size: tableSize, Bold: c.Flag == Total, Color: c.Flag.ink()}
		fill, lines := looks[c.Flag].fill, maxCellLines
		if header {
			text.Bold, text.Color, fill, lines = true, draw.White, draw.Accent, 4
		}
		if l.formats[i].right {
			text.X, text.Align = x+width-cellPadding, draw.Right
		}
		if text = l.wrapped(text, width-2*cellPadding, lines); text.Text != "" {
			texts = append(texts, text)
			height = max(height, l.height(text))
		}
		// Neighbours of one colour are joined, or viewers would show the seam.
		if last := len(fills) - 1; last >= 0 && fills[last].Fill == fill {
			fills[last].W += width
		} else {
			fills = append(fills, draw.Rect{X: x, W: width, Fill: fill})
		}
		x += width
	}
	height += above + below
	var items []draw.Item
	for _, fill := range fills {
		fill.H = height
		items = append(items, fill)
	}
	items = append(items, draw.Line{Y1: height - 0.25, X2: x, Y2: height - 0.25, Stroke: draw.Stroke{Color: draw.Rule, Width: 0.5}})
	return append(items, texts...), height * l.scale
}
