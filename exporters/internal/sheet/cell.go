package sheet

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/snug/snug/exporters/internal/term"
)

type kind uint8

const (
	textKind kind = iota
	numberKind
	percentKind
	dateKind
	dateTimeKind
)

// A Cell is a text, a number or a moment. The zero Cell is empty.
type Cell struct {
	Flag Flag

	kind     kind
	decimals int8 // or asNeeded
	text     string
	number   float64
	time     time.Time
}

const asNeeded = -1

// Text returns a cell that stays text, even if it looks like a number or formula.
func Text(s string) Cell { return Cell{text: s} }

// Int returns a cell with a whole number.
func Int(n int) Cell { return Number(float64(n)) }

// Number returns a cell that shows as many decimals as its column needs, without
// rounding what it holds. A number that is not finite becomes text.
func Number(v float64) Cell { return numeric(numberKind, v, asNeeded) }

// Percent returns a cell that shows 0.125 as 12.5%. CSV has the fraction.
func Percent(fraction float64) Cell { return numeric(percentKind, fraction, asNeeded) }

// Date returns a cell with the day of t in its own time zone.
func Date(t time.Time) Cell { return Cell{kind: dateKind, time: t} }

// DateTime returns a cell with what a clock in t's time zone shows, to the second.
func DateTime(t time.Time) Cell { return Cell{kind: dateTimeKind, time: t} }

func numeric(k kind, v float64, decimals int8) Cell {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return Text(strconv.FormatFloat(v, 'g', -1, 64))
	}
	return Cell{kind: k, number: v, decimals: decimals}
}

// Flagged returns the cell with a flag.
func (c Cell) Flagged(flag Flag) Cell {
	c.Flag = flag
	return c
}

// String returns the cell as people read it.
func (c Cell) String() string {
	switch {
	case c.kind == numberKind && c.decimals == asNeeded:
		return term.Number(c.number)
	case c.kind == numberKind:
		return term.Fixed(c.number, int(c.decimals))
	case c.kind == percentKind:
		return term.Percent(c.number)
	case c.kind == dateKind:
		return c.time.Format(time.DateOnly)
	case c.kind == dateTimeKind:
		return strings.TrimSuffix(c.time.Format(time.DateTime), ":00")
	}
	return c.text
}

func (c Cell) isNumber() bool { return c.kind == numberKind || c.kind == percentKind }

// A columnFormat is what the cells of a column share, so that they line up.
type columnFormat struct {
	right    bool
	decimals int8
}

// maxSharedDecimals keeps one tiny number from lengthening a whole column.
const maxSharedDecimals = 4

func (t *Table) formats() []columnFormat {
	formats := make([]columnFormat, len(t.Columns))
	for i := range formats {
		balance := 0
		for _, row := range t.Rows {
			c := row.cell(i)
			if c.isNumber() {
				balance++
			} else if c.kind != textKind || c.text != "" {
				balance--
			}
			if c.kind == numberKind && c.decimals == asNeeded {
				formats[i].decimals = max(formats[i].decimals, int8(min(term.Decimals(c.number), maxSharedDecimals)))
			}
		}
		formats[i].right = balance > 0
	}
	return formats
}

func (f columnFormat) apply(c Cell) Cell {
	if c.kind == numberKind && c.decimals == asNeeded && term.Decimals(c.number) <= int(f.decimals) && math.Abs(c.number) < 1e15 {
		c.decimals = f.decimals
	}
	return c
}
