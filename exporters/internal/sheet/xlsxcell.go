package sheet

import (
	"math"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/snug/snug/exporters/internal/draw"
	"github.com/snug/snug/exporters/internal/term"
)

type alignment uint8

const (
	alignLeft alignment = iota
	alignRight
	alignCenter
	alignUpwards
)

type border uint8

const (
	underlined border = iota + 1
	boxed
)

type cellStyle struct {
	size        float64
	bold        bool
	color, fill draw.Color
	align       alignment
	border      border
	shrink      bool // to fit on one line, instead of wrapping
	format      string
}

const textFormat = "@"

func (b *workbook) cell(c Cell, style cellStyle) excelize.Cell {
	var out excelize.Cell
	serial, inCalendar := dateSerial(c)
	switch {
	case c.isNumber():
		out.Value, style.format = c.number, numberFormat(c)
	case inCalendar:
		out.Value, style.format = serial, "yyyy-mm-dd hh:mm:ss"[:len(c.String())]
	case c.String() != "":
		text := cut(strings.ToValidUTF8(c.String(), "\uFFFD"), excelize.TotalCellChars)
		out.Value = text
		// The text format keeps a cell text when it is edited, but some versions
		// of Excel show a long one as ####.
		if len(text) <= 255 {
			style.format = textFormat
		}
	}
	out.StyleID = b.styleID(style)
	return out
}

// dateSerial returns a moment as Excel counts it, if it is one that Excel gets right.
func dateSerial(c Cell) (float64, bool) {
	if c.kind != dateKind && c.kind != dateTimeKind {
		return 0, false
	}
	const secondsPerDay, unixEpoch, march1900 = 86_400, 25_569, 61
	year, month, day := c.time.Date()
	serial := float64(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/secondsPerDay + unixEpoch)
	if c.kind == dateTimeKind {
		hour, minute, second := c.time.Clock()
		// The file keeps ten decimals, and LibreOffice shows 09:34 for a hair
		// under 09:35, so they are rounded up.
		if seconds := int64(3600*hour + 60*minute + second); seconds > 0 {
			serial += (float64((seconds*1e10+secondsPerDay-1)/secondsPerDay) + 0.25) / 1e10
		}
	}
	return serial, serial >= march1900 && year <= 9999
}

func numberFormat(c Cell) string {
	if c.kind == percentKind {
		return "0.0%"
	}
	decimals := int(c.decimals)
	if decimals == asNeeded {
		if strings.Contains(c.String(), "e") {
			return "General"
		}
		decimals = term.Decimals(c.number)
	}
	return strings.TrimSuffix("#,##0."+strings.Repeat("0", decimals), ".")
}

func (b *workbook) styleID(s cellStyle) int {
	if id, ok := b.styles[s]; ok {
		return id
	}
	style := excelize.Style{
		Font:      &excelize.Font{Family: "Arial", Size: math.Round(2*s.size*pointsPerPixel) / 2, Bold: s.bold, Color: s.color.Hex()},
		Alignment: &excelize.Alignment{Vertical: "center", WrapText: !s.shrink, ShrinkToFit: s.shrink},
	}
	switch s.align {
	case alignLeft:
		style.Alignment.Horizontal, style.Alignment.Indent = "left", 1
	case alignRight:
		style.Alignment.Horizontal, style.Alignment.Indent = "right", 2 // clear of the filter's button
	case alignCenter:
		style.Alignment.Horizontal = "center"
	case alignUpwards:
		style.Alignment.Horizontal, style.Alignment.TextRotation = "center", 90
	}
	if s.fill.Opacity() > 0 {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{s.fill.Tint(1 - s.fill.Opacity()).Hex()}}
	}
	switch s.border {
	case underlined:
		style.Border = []excelize.Border{{Type: "bottom", Color: draw.Rule.Hex(), Style: 1}}
	case boxed:
		for _, side := range []string{"left", "right", "top", "bottom"} {
			style.Border = append(style.Border, excelize.Border{Type: side, Color: draw.Muted.Hex(), Style: 1})
		}
	}
	if s.format != "" {
		style.CustomNumFmt = &s.format
	}
	id, err := b.file.NewStyle(&style)
	b.check(err)
	b.styles[s] = id
	return id
}
