package sweep

import (
	"math/bits"
	"slices"

	"github.com/snug/snug/solver/internal/grid"
)

// mostCapacity is the largest capacity that a state counts up to.
const mostCapacity = 255

// A layout packs the use of the open columns and rows into a few words. Each has
// a field with a spare top bit, biased so that the bit turns on when the use
// exceeds the capacity. Columns and rows take turns in the fields.
type layout struct {
	words   int
	columns []field // a ring: column c is at c modulo its length
	rows    []field
}

type field struct {
	word  int32
	shift uint8
	width uint8
}

func (f field) one() uint64   { return 1 << f.shift }
func (f field) mask() uint64  { return (1<<f.width - 1) << f.shift }
func (f field) guard() uint64 { return 1 << (f.shift + f.width - 1) }

func (f field) of(word uint64) float64 { return float64(int64(word & f.mask() >> f.shift)) }

// open sets the bias of a field to suit a capacity.
func (f field) open(bias []uint64, capacity float64) {
	bias[f.word] = bias[f.word]&^f.mask() | (f.guard() - (uint64(capacity)+1)*f.one())
}

// newLayout returns nil if a capacity is too large to count.
func newLayout(g *grid.Grid, longest int32) *layout {
	mostColumn, mostRow := slices.Max(g.Columns), slices.Max(g.Rows)
	if max(mostColumn, mostRow) > mostCapacity {
		return nil
	}
	l := &layout{words: 1, columns: make([]field, longest), rows: make([]field, len(g.Rows))}
	used := uint8(0)
	allot := func(capacity float64) field {
		width := uint8(bits.Len(uint(capacity)) + 1)
		if used+width > 64 {
			l.words, used = l.words+1, 0
		}
		used += width
		return field{int32(l.words - 1), used - width, width}
	}
	for c := range l.columns {
		l.columns[c] = allot(mostColumn)
	}
	var spare, closing []field
	column := int32(0)
	for i, iv := range g.Intervals {
		if iv.Left != column {
			spare, closing, column = append(spare, closing...), closing[:0], iv.Left
		}
		members := g.OnRow(iv.Row)
		if int(members[0]) == i {
			if len(spare) == 0 {
				spare = append(spare, allot(mostRow))
			}
			l.rows[iv.Row], spare = spare[len(spare)-1], spare[:len(spare)-1]
		}
		if int(members[len(members)-1]) == i {
			closing = append(closing, l.rows[iv.Row])
		}
	}
	return l
}

func (l *layout) column(c int32) field { return l.columns[int(c)%len(l.columns)] }

// Cost estimates the ticks that Solve spends per state of width, if no interval
// were longer than longest. It returns 0 if Solve cannot take the grid.
func Cost(g *grid.Grid, longest int32) float64 {
	l := newLayout(g, longest)
	if l == nil {
		return 0
	}
	return float64(len(g.Columns))*(40+8*float64(l.words)) + float64(len(g.Intervals))*(6+float64(l.words))
}
