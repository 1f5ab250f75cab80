package timeview

import (
	"github.com/snug/snug/exporters/internal/draw"
	"github.com/snug/snug/exporters/internal/term"
)

// ChartWidth is the width of every part of a chart.
const ChartWidth = 1040

// A Poster is a chart that stands alone, with a title and a list of what is left out.
type Poster struct {
	Title, Subtitle string
	Parts           []*draw.Page
	// Heading is over the Entries.
	Heading string
	Entries []Entry
}

// An Entry is something that is left out, and why.
type Entry struct{ Name, Reason string }

// Page draws the poster.
func (p Poster) Page() *draw.Page {
	const margin, lineHeight, mostEntries = 28, 19, 30
	page := draw.NewPage(ChartWidth+2*margin, 0)
	page.Title = p.Title
	page.Add(draw.Text{X: margin, Y: margin + 16, Text: p.Title, Size: 20, Bold: true},
		draw.Text{X: margin, Y: margin + 38, Text: p.Subtitle, Size: 13, Color: draw.Muted, MaxWidth: ChartWidth, MinSize: 10})
	y := margin + 54.0
	for _, part := range p.Parts {
		page.Add(part.Placed(margin, y, 1))
		y += part.Height + 8
	}
	if len(p.Entries) > 0 {
		y += 24
		page.Add(draw.Text{X: margin, Y: y, Text: p.Heading, Size: 14, Bold: true})
		y += 4
	}
	entries := p.Entries[:min(len(p.Entries), mostEntries)]
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.Name
	}
	width := LabelWidth(names, 300) + 8
	for _, e := range entries {
		y += lineHeight
		page.Add(draw.Text{X: margin, Y: y, Text: OneLine(e.Name), MaxWidth: width - 12},
			draw.Text{X: margin + width, Y: y, Text: OneLine(e.Reason), Color: draw.Muted, MaxWidth: ChartWidth - width})
	}
	if more := len(p.Entries) - len(entries); more > 0 {
		y += lineHeight
		page.Add(draw.Text{X: margin, Y: y, Text: "and " + term.Int(more) + " more", Color: draw.Muted})
	}
	page.Height = y + margin
	return page
}

// OneLine returns a user's text as one line of a length that a chart can use.
func OneLine(text string) string { return term.Truncate(text, 240) }

// LabelWidth returns the room for a column of names, up to most.
func LabelWidth(names []string, most float64) float64 {
	page, width := draw.NewPage(1, 1), 28.0
	for _, name := range names {
		width = max(width, page.Measure(draw.Text{Text: OneLine(name), Bold: true}).Width)
	}
	return min(width+14, most)
}

// A Key is one entry of a legend.
type Key struct {
	Name   string
	Fill   draw.Color
	Stroke draw.Stroke
	Dot    bool
}

// AddLegend puts a line of keys and a note under a part of a chart, from x on.
func AddLegend(part *draw.Page, x float64, keys []Key, note string) {
	if len(keys) == 0 && note == "" {
		return
	}
	y := part.Height + 14
	for _, k := range keys {
		if k.Dot {
			part.Add(draw.Circle{X: x + 12, Y: y, R: 4, Fill: k.Fill})
		} else {
			part.Add(draw.Rect{X: x, Y: y - 5, W: 18, H: 10, Radius: 2, Fill: k.Fill, Stroke: k.Stroke})
		}
		name := draw.Text{X: x + 24, Y: y, Text: k.Name, Size: 11, Color: draw.Muted, VAlign: draw.Middle}
		part.Add(name)
		x += part.Measure(name).Width + 44
	}
	part.Add(draw.Text{X: part.Width, Y: y, Text: note, Size: 11, Color: draw.Muted, VAlign: draw.Middle, Align: draw.Right})
	part.Height += 26
}
