// Package instance reads bare instances and their results, in the formats of
// docs/formats.md: intervals as JSON and rectangles as CSV.
package instance

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/snug/snug/domain/bare"
	"github.com/snug/snug/internal/textenc"
)

// Limits on an instance or result file.
const (
	maxFileSize = 4 << 30
	maxItems    = 50_000_000 // intervals, rectangles, or the entries of one list
)

// ReadFile reads an instance from a file, as Read does.
func ReadFile(path string) (bare.Instance, error) {
	file, err := open(path)
	if err != nil {
		return bare.Instance{}, err
	}
	defer file.Close()
	return Read(file, path)
}

// Read reads intervals if r holds JSON, and else rectangles. Errors start with
// name. What depends on the problem asked is left to Instance.Validate.
func Read(r io.Reader, name string) (in bare.Instance, err error) {
	text := bufio.NewReaderSize(textenc.NewReader(limit(r)), 1<<16)
	start, err := text.Peek(text.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return in, fmt.Errorf("%s: %w", name, err)
	}
	switch start = bytes.TrimSpace(start); {
	case len(start) == 0 && err != nil:
		return in, fmt.Errorf("%s is empty", name)
	case len(start) == 0 || start[0] == '{' || start[0] == '[':
		in.Intervals, err = readIntervals(text, name)
	default:
		in.Rects, err = readRects(text, name)
	}
	if err != nil {
		return bare.Instance{}, err
	}
	return in, nil
}

// ReadResultFile reads a result from a file, as ReadResult does.
func ReadResultFile(path string, in bare.Instance) (bare.Result, error) {
	file, err := open(path)
	if err != nil {
		return bare.Result{}, err
	}
	defer file.Close()
	return ReadResult(file, path, in)
}

var errTooLarge = fmt.Errorf("the file is past the limit of %d GB", maxFileSize>>30)

func open(path string) (*os.File, error) {
	info, err := os.Stat(path)
	var file *os.File
	switch {
	case err != nil:
	case info.IsDir():
		err = errors.New("this is a folder; name a file")
	case info.Size() > maxFileSize:
		err = errTooLarge
	default:
		file, err = os.Open(path)
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

// limit ends a stream of unknown length with an error, not as if it were complete.
func limit(r io.Reader) io.Reader { return &limitedReader{r, maxFileSize} }

type limitedReader struct {
	r    io.Reader
	left int64
}

func (l *limitedReader) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	if l.left -= int64(n); l.left < 0 {
		return 0, errTooLarge
	}
	return n, err
}
