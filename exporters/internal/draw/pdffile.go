package draw

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"strings"
	"unicode/utf16"
)

// A pdfFile writes numbered objects and the table that finds them.
type pdfFile struct {
	out        *bufio.Writer // keeps the first error for Flush
	length     int
	offsets    []int
	compressor *zlib.Writer
}

// A reference is the number of an object.
type reference int

func (r reference) String() string { return fmt.Sprintf("%d 0 R", int(r)) }

func newPDFFile(w io.Writer) *pdfFile {
	f := &pdfFile{out: bufio.NewWriter(w), compressor: zlib.NewWriter(nil)}
	f.write("%PDF-1.6\n%\xE2\xE3\xCF\xD3\n")
	return f
}

func (f *pdfFile) write(text string) {
	n, _ := f.out.WriteString(text)
	f.length += n
}

// reserve numbers an object that set will write later.
func (f *pdfFile) reserve() reference {
	f.offsets = append(f.offsets, 0)
	return reference(len(f.offsets))
}

func (f *pdfFile) set(r reference, body string) {
	f.offsets[r-1] = f.length
	f.write(fmt.Sprintf("%d 0 obj\n%s\nendobj\n", int(r), body))
}

func (f *pdfFile) object(body string) reference {
	r := f.reserve()
	f.set(r, body)
	return r
}

// stream writes compressed data, with further entries for its dictionary.
func (f *pdfFile) stream(entries string, data []byte) reference {
	var packed bytes.Buffer
	f.compressor.Reset(&packed)
	_, _ = f.compressor.Write(data) // a bytes.Buffer does not fail
	_ = f.compressor.Close()
	return f.object(fmt.Sprintf("<<%s/Filter/FlateDecode/Length %d>>\nstream\n%s\nendstream", entries, packed.Len(), packed.Bytes()))
}

func (f *pdfFile) finish(catalog, info reference) error {
	start := f.length
	f.write(fmt.Sprintf("xref\n0 %d\n0000000000 65535 f \n", len(f.offsets)+1))
	for _, offset := range f.offsets {
		f.write(fmt.Sprintf("%010d 00000 n \n", offset))
	}
	f.write(fmt.Sprintf("trailer\n<</Size %d/Root %s/Info %s>>\nstartxref\n%d\n%%%%EOF\n", len(f.offsets)+1, catalog, info, start))
	return f.out.Flush()
}

// hexText returns text as hexadecimal UTF-16, in which nothing needs escaping.
func hexText(text []rune) string {
	var hex strings.Builder
	for _, unit := range utf16.Encode(text) {
		fmt.Fprintf(&hex, "%04X", unit)
	}
	return hex.String()
}
