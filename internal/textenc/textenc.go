// Package textenc turns text as people save it into UTF-8 with LF line ends.
//
// It understands byte-order marks, UTF-16 with or without one, UTF-32 with
// one, Windows-1252, and CR or CRLF line ends. Text that is plainly in some
// other code page is refused, because nothing in it says which.
package textenc

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// The reasons to refuse an input. Errors wrap them with the line number.
var (
	ErrBinary   = errors.New("this is not a text file")
	ErrCodePage = errors.New("the text is neither UTF-8, UTF-16 nor Windows-1252; save the file as UTF-8")
)

const (
	utf8Mark = "\xef\xbb\xbf"
	// sniffSize is how much of the input is searched for signs of UTF-16.
	sniffSize = 512
)

// NewReader returns a reader of r's text as UTF-8, without a byte-order mark
// and with every line ending in LF. It holds a fixed amount of r in memory.
func NewReader(r io.Reader) io.Reader {
	return &reader{source: r}
}

// Decode is NewReader for text that is already in memory.
func Decode(data []byte) ([]byte, error) {
	var text bytes.Buffer
	text.Grow(len(data) + bytes.MinRead)
	_, err := text.ReadFrom(NewReader(bytes.NewReader(data)))
	return text.Bytes(), err
}

// widen returns r's text in bytes that extend ASCII, without a byte-order
// mark, and whether it is then known to be UTF-8.
func widen(r io.Reader) (text io.Reader, isUTF8 bool, err error) {
	buffered := bufio.NewReaderSize(r, sniffSize)
	head, err := buffered.Peek(sniffSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, false, err
	}
	if wide := wideEncoding(head); wide != nil {
		return transform.NewReader(buffered, wide.NewDecoder()), true, nil
	}
	// Tools that add a mark without looking leave two.
	marks := len(head) - len(bytes.TrimPrefix(bytes.TrimPrefix(head, []byte(utf8Mark)), []byte(utf8Mark)))
	_, err = buffered.Discard(marks)
	return buffered, marks > 0, err
}

// wideEncoding returns the form of UTF-16 or UTF-32 that head starts, or nil.
func wideEncoding(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM)
	}
	// Unmarked UTF-16 shows in the zero half of its ASCII characters.
	var little, big int
	for i := 0; i+1 < len(head); i += 2 {
		switch a, b := head[i], head[i+1]; {
		case a == 0 && b == 0:
			return nil
		case b == 0 && isASCIIText(a):
			little++
		case a == 0 && isASCIIText(b):
			big++
		}
	}
	switch enough := len(head) / 16; {
	case little > 4*big && little > enough:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case big > 4*little && big > enough:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func isASCIIText(b byte) bool {
	return b >= ' ' && b < 0x7f || b == '\t' || b == '\n' || b == '\r'
}
