package textenc

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const chunkSize = 64 << 10

// A charset is how bytes above ASCII are read.
type charset int

const (
	undecided charset = iota // only ASCII so far
	inUTF8
	inWindows1252
)

// foreignRun is the number of unlike accented letters in a row that no
// Western language has, and that Cyrillic, Greek or Chinese text, taken for
// Windows-1252, has in most words.
const foreignRun = 5

// A reader converts its source a chunk at a time.
type reader struct {
	source  io.Reader
	charset charset
	chunk   []byte // nil until the first Read
	held    []byte // the end of the last chunk, which may be half a character
	decoded []byte
	ready   []byte
	afterCR bool
	lines   int
	err     error
}

func (r *reader) Read(p []byte) (int, error) {
	for len(r.ready) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.err = r.fill()
	}
	n := copy(p, r.ready)
	r.ready = r.ready[n:]
	return n, nil
}

func (r *reader) fill() error {
	if r.chunk == nil {
		source, known, err := widen(r.source)
		if err != nil {
			return err
		}
		r.source, r.chunk = source, make([]byte, chunkSize)
		if known {
			r.charset = inUTF8
		}
	}
	n, end := copy(r.chunk, r.held), error(nil)
	for n < len(r.chunk) && end == nil {
		var more int
		more, end = r.source.Read(r.chunk[n:])
		n += more
	}
	if end != nil && !errors.Is(end, io.EOF) {
		return end
	}
	text := r.chunk[:n]
	if end == nil {
		whole := wholeRunes(text)
		text, r.held = text[:whole], append(r.held[:0], text[whole:]...)
	}
	text = r.unifyLineEnds(text)
	if at := bytes.IndexByte(text, 0); at >= 0 {
		return r.errorAt(text, at, ErrBinary)
	}
	text, err := r.decode(text)
	if err != nil {
		return err
	}
	r.ready = text
	r.lines += bytes.Count(text, []byte{'\n'})
	return end
}

func (r *reader) errorAt(text []byte, at int, err error) error {
	return fmt.Errorf("line %d: %w", r.lines+bytes.Count(text[:at], []byte{'\n'})+1, err)
}

// wholeRunes returns the length of text without an unfinished last character.
func wholeRunes(text []byte) int {
	for at := len(text) - 1; at >= 0 && at > len(text)-utf8.UTFMax; at-- {
		if utf8.RuneStart(text[at]) {
			if !utf8.FullRune(text[at:]) {
				return at
			}
			break
		}
	}
	return len(text)
}

// unifyLineEnds rewrites CR and CRLF as LF, in place.
func (r *reader) unifyLineEnds(text []byte) []byte {
	out := text[:0]
	for len(text) > 0 {
		if r.afterCR && text[0] == '\n' {
			text = text[1:]
		}
		var line []byte
		line, text, r.afterCR = bytes.Cut(text, []byte{'\r'})
		out = append(out, line...)
		if r.afterCR {
			out = append(out, '\n')
		}
	}
	return out
}

// decode returns text as UTF-8. The first chunk that is not all ASCII settles
// the charset. In UTF-8, a stray byte is still read as Windows-1252, which is
// what pasting between editors leaves behind.
func (r *reader) decode(text []byte) ([]byte, error) {
	if r.charset == undecided {
		r.charset = guess(text)
	}
	if r.charset != inWindows1252 && utf8.Valid(text) {
		return text, nil
	}
	out, run := r.decoded[:0], 0
	for at := 0; at < len(text); {
		c, size := utf8.DecodeRune(text[at:])
		if c < utf8.RuneSelf || size > 1 && r.charset == inUTF8 {
			run = 0
		} else {
			c, size = charmap.Windows1252.DecodeByte(text[at]), 1
			if run == 0 || text[at] != text[at-1] {
				run++
			}
			if c == utf8.RuneError || c >= 0x80 && c < 0xa0 || run >= foreignRun {
				return nil, r.errorAt(text, at, ErrCodePage)
			}
		}
		out, at = utf8.AppendRune(out, c), at+size
	}
	r.decoded = out
	return out, nil
}

// guess weighs the well-formed UTF-8 sequences in text against the stray bytes.
func guess(text []byte) charset {
	var sequences, strays int
	for at := 0; at < len(text); at++ {
		if text[at] < utf8.RuneSelf {
			continue
		}
		if _, size := utf8.DecodeRune(text[at:]); size > 1 {
			sequences, at = sequences+1, at+size-1
		} else {
			strays++
		}
	}
	switch {
	case strays > sequences:
		return inWindows1252
	case sequences > 0:
		return inUTF8
	}
	return undecided
}
