package mip

import "math"

// An eliminator factors a basis by sparse Gaussian elimination, taking pivots
// from the shortest columns and rows first to limit fill (after Markowitz).
type eliminator struct {
	active, done [][]Entry // per column: entries in rows not yet, and already, pivoted on
	columnsOf    [][]int32 // per row; may name columns that no longer have an entry there
	rowCount     []int32
	pivoted      []bool    // per column
	byCount      [][]int32 // columns by length; entries go stale when the length changes
	loneRows     []int32
	place        []int32 // per row: 1 + position in the column being updated
}

const longestBucket = 32

func newEliminator(rows int) *eliminator {
	return &eliminator{
		active: make([][]Entry, rows), done: make([][]Entry, rows), columnsOf: make([][]int32, rows),
		rowCount: make([]int32, rows), pivoted: make([]bool, rows), place: make([]int32, rows),
		byCount: make([][]int32, longestBucket+1),
	}
}

// run factors the basis made of the given model columns and of the unit columns
// of the rows whose owner is not negative. It sets owner for each row it pivots
// on; a singular basis leaves some rows without one, to be given unit columns.
func (el *eliminator) run(f *factor, m *Model, columns, owner []int32) {
	f.lower, f.updates, f.upper, f.entries = f.lower[:0], f.updates[:0], f.upper[:0], f.entries[:0]
	el.load(m, columns, owner)
	for {
		column, at := el.choose()
		if column < 0 {
			break
		}
		owner[el.active[column][at].Row] = columns[column]
		el.eliminate(f, column, at)
	}
	f.freshEntries = len(f.entries)
}

func (el *eliminator) load(m *Model, columns, owner []int32) {
	for i := range el.columnsOf {
		el.columnsOf[i], el.rowCount[i] = el.columnsOf[i][:0], 0
	}
	for k := range el.byCount {
		el.byCount[k] = el.byCount[k][:0]
	}
	for k, j := range columns {
		active, done := el.active[k][:0], el.done[k][:0]
		for _, e := range m.column(int(j)) {
			if owner[e.Row] >= 0 {
				done = append(done, e)
				continue
			}
			active = append(active, e)
			el.columnsOf[e.Row] = append(el.columnsOf[e.Row], int32(k))
			el.rowCount[e.Row]++
		}
		el.active[k], el.done[k], el.pivoted[k] = active, done, false
		el.file(int32(k))
	}
	el.loneRows = el.loneRows[:0]
	for i, count := range el.rowCount {
		if count == 1 {
			el.loneRows = append(el.loneRows, int32(i))
		}
	}
}

func (el *eliminator) file(column int32) {
	bucket := min(len(el.active[column]), longestBucket)
	el.byCount[bucket] = append(el.byCount[bucket], column)
}

// choose returns the next pivot as a column and a position in it, or −1.
func (el *eliminator) choose() (column int32, at int) {
	for bucket := 1; bucket <= longestBucket; bucket++ {
		if bucket == 2 {
			if column, at = el.loneRow(); column >= 0 {
				return column, at
			}
		}
		if column, at = el.bestOf(bucket); column >= 0 {
			return column, at
		}
	}
	return -1, 0
}

// bestOf looks at a few columns of one length for the shortest stable row.
func (el *eliminator) bestOf(bucket int) (column int32, at int) {
	column = -1
	list, shortest, seen := el.byCount[bucket], int32(math.MaxInt32), 0
	for k := len(list) - 1; k >= 0 && seen < min(4, bucket*bucket); k-- {
		c, largest := list[k], 0.0
		if !el.pivoted[c] && min(len(el.active[c]), longestBucket) == bucket {
			largest = largestOf(el.active[c])
		}
		if largest < leastPivot {
			list[k] = list[len(list)-1]
			list = list[:len(list)-1]
			continue
		}
		seen++
		for i, e := range el.active[c] {
			if el.rowCount[e.Row] < shortest && math.Abs(e.Value) >= 0.1*largest {
				column, at, shortest = c, i, el.rowCount[e.Row]
			}
		}
	}
	el.byCount[bucket] = list
	return column, at
}

func (el *eliminator) loneRow() (column int32, at int) {
	for len(el.loneRows) > 0 {
		row := el.loneRows[len(el.loneRows)-1]
		el.loneRows = el.loneRows[:len(el.loneRows)-1]
		if el.rowCount[row] != 1 {
			continue
		}
		for _, c := range el.columnsOf[row] {
			if el.pivoted[c] {
				continue
			}
			if i := find(el.active[c], row); i >= 0 && math.Abs(el.active[c][i].Value) >= max(leastPivot, 0.01*largestOf(el.active[c])) {
				return c, i
			}
		}
	}
	return -1, 0
}

func (el *eliminator) eliminate(f *factor, column int32, at int) {
	pivot := el.active[column][at]
	el.pivoted[column] = true
	from := int32(len(f.entries))
	f.entries = append(f.entries, el.done[column]...)
	middle := int32(len(f.entries))
	f.upper = append(f.upper, eta{pivot.Row, from, middle, 1 / pivot.Value})
	for _, e := range el.active[column] {
		if e.Row != pivot.Row {
			f.entries = append(f.entries, Entry{e.Row, e.Value / pivot.Value})
			el.shorten(e.Row)
		}
	}
	multipliers := f.entries[middle:]
	if len(multipliers) > 0 {
		f.lower = append(f.lower, eta{row: pivot.Row, from: middle, to: int32(len(f.entries))})
	}
	el.rowCount[pivot.Row] = 0
	for _, c := range el.columnsOf[pivot.Row] {
		if el.pivoted[c] {
			continue
		}
		active := el.active[c]
		i := find(active, pivot.Row)
		if i < 0 {
			continue
		}
		top := active[i]
		el.done[c] = append(el.done[c], top)
		active[i] = active[len(active)-1]
		el.active[c] = active[:len(active)-1]
		if len(multipliers) > 0 {
			el.subtract(c, multipliers, top.Value)
		}
		el.file(c)
	}
}

// subtract takes times the multipliers off a column.
func (el *eliminator) subtract(column int32, multipliers []Entry, times float64) {
	active := el.active[column]
	for i, e := range active {
		el.place[e.Row] = int32(i + 1)
	}
	for _, l := range multipliers {
		if i := el.place[l.Row]; i > 0 {
			active[i-1].Value -= l.Value * times
			continue
		}
		active = append(active, Entry{l.Row, -l.Value * times})
		el.columnsOf[l.Row] = append(el.columnsOf[l.Row], column)
		el.rowCount[l.Row]++
	}
	kept := active[:0]
	for _, e := range active {
		el.place[e.Row] = 0
		if math.Abs(e.Value) > dropBelow {
			kept = append(kept, e)
		} else {
			el.shorten(e.Row)
		}
	}
	el.active[column] = kept
}

func (el *eliminator) shorten(row int32) {
	if el.rowCount[row]--; el.rowCount[row] == 1 {
		el.loneRows = append(el.loneRows, row)
	}
}

func find(column []Entry, row int32) int {
	for i, e := range column {
		if e.Row == row {
			return i
		}
	}
	return -1
}

func largestOf(column []Entry) (largest float64) {
	for _, e := range column {
		largest = max(largest, math.Abs(e.Value))
	}
	return largest
}
