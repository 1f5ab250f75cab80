package sheet

import (
	"cmp"

	"github.com/snug/snug/exporters/internal/draw"
	"github.com/snug/snug/internal/typeset"
)

// A Grid is a drawing made of spreadsheet cells. Sizes are in pixels.
type Grid struct {
	// ColumnWidths and RowHeights give the sizes of the first columns and rows.
	// The last entry of each serves for the rest; with none, cells are 32 × 20.
	ColumnWidths, RowHeights []float64
	// Cells must not overlap.
	Cells []GridCell
	// PageBreaks lists the rows that start a new printed page in a workbook.
	PageBreaks []int
}

// A GridCell is one cell, or a block of them merged.
type GridCell struct {
	// Row and Column count from 0. Rows and Columns are the span, 1 if zero.
	Row, Column   int
	Rows, Columns int
	// Value is centred, and wrapped if it is too long.
	Value Cell
	Fill  draw.Color
	// Color is that of the text; if zero, one that contrasts with Fill.
	Color draw.Color
	// Size is that of the text, 12 if zero.
	Size float64
	Bold bool
	// Left aligns the text left, as for a caption.
	Left bool
	// Vertical makes the text read upwards.
	Vertical bool
	Border   bool
}

func (c GridCell) withDefaults() GridCell {
	c.Rows, c.Columns = max(c.Rows, 1), max(c.Columns, 1)
	c.Size, c.Color = cmp.Or(c.Size, 12), cmp.Or(c.Color, c.Fill.Contrasting())
	return c
}

// edges returns where each column and row starts, and where the last ends.
func (g *Grid) edges() (xs, ys []float64) {
	var columns, rows int
	for _, c := range g.Cells {
		c = c.withDefaults()
		columns, rows = max(columns, c.Column+c.Columns), max(rows, c.Row+c.Rows)
	}
	return runningSums(g.ColumnWidths, columns, 32), runningSums(g.RowHeights, rows, 20)
}

func runningSums(sizes []float64, n int, size float64) []float64 {
	sums := make([]float64, n+1)
	for i := range n {
		if i < len(sizes) {
			size = sizes[i]
		}
		sums[i+1] = sums[i] + size
	}
	return sums
}

func (g *Grid) page() *draw.Page {
	xs, ys := g.edges()
	const margin, padding = 1, 2
	page := draw.NewPage(xs[len(xs)-1]+2*margin, ys[len(ys)-1]+2*margin)
	for _, c := range g.Cells {
		c = c.withDefaults()
		box := draw.Rect{
			X: margin + xs[c.Column], W: xs[c.Column+c.Columns] - xs[c.Column],
			Y: margin + ys[c.Row], H: ys[c.Row+c.Rows] - ys[c.Row], Fill: c.Fill,
		}
		if c.Border {
			box.Stroke = draw.Stroke{Color: draw.Muted, Width: 0.75}
		}
		text := draw.Text{
			X: box.X + box.W/2, Y: box.Y + box.H/2, Text: c.Value.String(), Size: c.Size, Bold: c.Bold, Color: c.Color,
			Align: draw.Center, VAlign: draw.Middle, MaxWidth: box.W - 2*padding, MinSize: 0.7 * c.Size,
		}
		room := box.H
		if c.Vertical {
			text.Rotate, text.MaxWidth, room = -90, box.H-2*padding, box.W
		} else if c.Left {
			text.X, text.Align = box.X+padding, draw.Left
		}
		style := typeset.Style{Size: c.Size, Bold: c.Bold}
		if wrapped := typeset.Default().WrapWords(text.Text, style, text.MaxWidth); typeset.Default().Measure(wrapped, style).Height <= room {
			text.Text = wrapped
		}
		page.Add(box, text)
	}
	return page
}
