package model

import (
	"bufio"
	"io"
	"math"
)

// termsPerLine keeps an LP file's lines under the 255 bytes that the oldest readers allow.
const termsPerLine = 5

// A writer puts words on lines, each word after a space.
type writer struct{ *bufio.Writer }

func (w writer) word(s string) writer {
	w.WriteByte(' ')
	w.WriteString(s)
	return w
}

func (w writer) name(n Name) writer {
	w.Write(n.appendTo(append(w.AvailableBuffer(), ' ')))
	return w
}

func (w writer) number(x float64) writer {
	w.Write(appendNumber(append(w.AvailableBuffer(), ' '), x))
	return w
}

func (w writer) end() { w.WriteByte('\n') }

// WriteMPS writes m in free MPS format, with its variables and rows in order.
// If relaxed is set, no variable is marked as whole.
func (m *Model) WriteMPS(out io.Writer, relaxed bool) error {
	w := writer{bufio.NewWriter(out)}
	w.WriteString("NAME snug\n")
	if m.Maximize {
		w.WriteString("OBJSENSE\n MAX\n")
	}
	w.WriteString("ROWS\n N value\n")
	for _, row := range m.Rows {
		w.word(string(row.Sense)).name(row.Name).end()
	}
	w.WriteString("COLUMNS\n")
	m.writeColumns(w, relaxed)
	w.WriteString("RHS\n")
	for _, row := range m.Rows {
		if row.Limit != 0 {
			w.word("limit").name(row.Name).number(row.Limit).end()
		}
	}
	w.WriteString("BOUNDS\n")
	for _, v := range m.Vars {
		if v.Free() {
			w.word("FR bound").name(v.Name).end()
		} else {
			w.word("UP bound").name(v.Name).number(v.Upper).end()
		}
	}
	w.WriteString("ENDATA\n")
	return w.Flush()
}

func (m *Model) writeColumns(w writer, relaxed bool) {
	type entry struct{ row, times int32 }
	next := make([]int, len(m.Vars)+1) // where each variable's next entry goes
	for _, row := range m.Rows {
		for _, t := range row.Terms {
			next[t.Var+1]++
		}
	}
	for j := range m.Vars {
		next[j+1] += next[j]
	}
	entries := make([]entry, next[len(m.Vars)])
	for i, row := range m.Rows {
		for _, t := range row.Terms {
			entries[next[t.Var]] = entry{int32(i), t.Times}
			next[t.Var]++
		}
	}
	marked, first := false, 0
	mark := func(whole bool) {
		switch {
		case whole && !marked:
			w.word("marker 'MARKER' 'INTORG'").end()
		case marked && !whole:
			w.word("marker 'MARKER' 'INTEND'").end()
		}
		marked = whole
	}
	for j, v := range m.Vars {
		mark(!relaxed && !v.Free())
		if v.Cost != 0 || first == next[j] { // a variable exists only through an entry
			w.name(v.Name).word("value").number(v.Cost).end()
		}
		for _, e := range entries[first:next[j]] {
			w.name(v.Name).name(m.Rows[e.row].Name).number(float64(e.times)).end()
		}
		first = next[j]
	}
	mark(false)
}

// WriteLP writes m in CPLEX LP format.
func (m *Model) WriteLP(out io.Writer) error {
	w := writer{bufio.NewWriter(out)}
	if m.Maximize {
		w.WriteString("Maximize\n value:")
	} else {
		w.WriteString("Minimize\n value:")
	}
	for j, v := range m.Vars {
		if !v.Free() {
			w.term(j, v.Cost, v.Name)
		}
	}
	w.WriteString("\nSubject To\n")
	senses := map[Sense]string{AtMost: "<=", AtLeast: ">=", Equal: "="}
	for _, row := range m.Rows {
		w.name(row.Name).WriteByte(':')
		for k, t := range row.Terms {
			w.term(k, float64(t.Times), m.Vars[t.Var].Name)
		}
		w.word(senses[row.Sense]).number(row.Limit).end()
	}
	w.WriteString("Bounds\n")
	for _, v := range m.Vars {
		if v.Free() {
			w.name(v.Name).word("free").end()
		} else {
			w.word("0 <=").name(v.Name).word("<=").number(v.Upper).end()
		}
	}
	w.WriteString("General\n")
	for _, v := range m.Vars {
		if !v.Free() {
			w.name(v.Name).end()
		}
	}
	w.WriteString("End\n")
	return w.Flush()
}

// term writes the kth term of a sum.
func (w writer) term(k int, times float64, n Name) {
	if k > 0 && k%termsPerLine == 0 {
		w.WriteString("\n  ")
	}
	if times < 0 {
		w.word("-")
	} else if k > 0 {
		w.word("+")
	}
	if math.Abs(times) != 1 {
		w.number(math.Abs(times))
	}
	w.name(n)
}
