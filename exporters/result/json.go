package result

import (
	"bufio"
	"io"
	"math"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// A jsonWriter lays out JSON with one member or record a line and lists of
// numbers unbroken, which no encoder's indentation does. Errors wait for Flush.
type jsonWriter struct{ *bufio.Writer }

// newObject starts a top-level object with its version.
func newObject(w io.Writer, version int) jsonWriter {
	j := jsonWriter{bufio.NewWriter(w)}
	j.raw(`{"version": `).number(float64(version))
	return j
}

func (j jsonWriter) endObject() error { return j.raw("\n}\n").Flush() }

func (j jsonWriter) raw(s string) jsonWriter {
	j.WriteString(s)
	return j
}

// member starts the next member of the top-level object.
func (j jsonWriter) member(name string) jsonWriter { return j.raw(",\n \"").raw(name).raw(`": `) }

// record starts the kth item of a list that has one a line.
func (j jsonWriter) record(k int) jsonWriter {
	if k > 0 {
		j.raw(",")
	}
	return j.raw("\n  ")
}

func (j jsonWriter) text(s string) {
	quoted, _ := jsontext.AppendQuote(j.AvailableBuffer(), s) // it mends bad UTF-8, its only complaint
	j.Write(quoted)
}

func (j jsonWriter) number(x float64) jsonWriter {
	j.Write(appendNumber(j.AvailableBuffer(), x))
	return j
}

func (j jsonWriter) list(n int, at func(i int) float64) jsonWriter {
	j.raw("[")
	for i := range n {
		if i > 0 {
			j.raw(",")
		}
		j.number(at(i))
	}
	return j.raw("]")
}

func (j jsonWriter) numbers(list []float64) jsonWriter {
	return j.list(len(list), func(i int) float64 { return list[i] })
}

// appendNumber writes the shortest text that reads back as x.
func appendNumber(text []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size < 1<<53 && x == math.Trunc(x):
		return strconv.AppendInt(text, int64(x), 10)
	case size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(text, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, x, 'f', -1, 64)
}
