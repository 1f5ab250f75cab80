package instance

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/snug/snug/domain/bare"
	"github.com/snug/snug/domain/ji"
)

// A jsonReader takes values from a JSON stream one at a time, strictly.
type jsonReader struct {
	*jsontext.Decoder
	text *lineCounter
}

type lineCounter struct {
	io.Reader
	lines int
}

func (c *lineCounter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.lines += bytes.Count(p[:n], []byte{'\n'})
	return n, err
}

// readJSON has read take the one value in text, and puts the line on any error.
func readJSON(text io.Reader, name string, read func(jsonReader) error) error {
	counter := &lineCounter{Reader: text}
	// Repeated keys are found by object, at less cost.
	j := jsonReader{jsontext.NewDecoder(counter, jsontext.AllowDuplicateNames(true)), counter}
	err := read(j)
	if err == nil {
		if _, err = j.ReadToken(); errors.Is(err, io.EOF) {
			return nil
		}
		err = errors.New("more follows the closing brace; a file holds one object")
	}
	unread := j.UnreadBuffer()
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		unread = unread[min(max(syntax.ByteOffset-j.InputOffset(), 0), int64(len(unread))):]
		err = fmt.Errorf("this is not valid JSON at byte %d: %w", syntax.ByteOffset+1, syntax.Err)
	} else if errors.Is(err, io.EOF) {
		return fmt.Errorf("%s is empty", name)
	}
	return fmt.Errorf("%s:%d: %w", name, 1+j.text.lines-bytes.Count(unread, []byte{'\n'}), err)
}

// expect fails unless the next value is of this kind.
func (j jsonReader) expect(kind jsontext.Kind, what string) error {
	if j.PeekKind() == kind {
		return nil
	}
	token, err := j.ReadToken()
	if err != nil {
		return err
	}
	if token.Kind() == '"' {
		return fmt.Errorf("give %s, not the text %.40q", what, token.String())
	}
	return fmt.Errorf("give %s, not %.40s", what, token.String())
}

// each calls item for every member or item of the object or list that open starts.
func (j jsonReader) each(open, shut jsontext.Kind, what string, item func(k int) error) error {
	if err := j.expect(open, what); err != nil {
		return err
	}
	if _, err := j.ReadToken(); err != nil {
		return err
	}
	for k := 0; j.PeekKind() != shut; k++ {
		if k == maxItems {
			return fmt.Errorf("past the limit of %d items", maxItems)
		}
		if err := item(k); err != nil {
			return err
		}
	}
	_, err := j.ReadToken()
	return err
}

func (j jsonReader) list(item func(k int) error) error { return j.each('[', ']', "a list", item) }

// A shape lists an object's keys. The first few are required.
type shape struct {
	keys     []string
	required int
	// open lets other keys pass, as a later release may add them.
	open bool
	// resultKey, if set, is a key that gives a result away where none is expected.
	resultKey string
}

// object calls member with the key of each member, which must read the value.
func (j jsonReader) object(s shape, member func(key string) error) error {
	var seen uint
	err := j.each('{', '}', "an object", func(k int) error {
		quoted, err := j.ReadValue()
		if err != nil {
			return err
		}
		name := quoted[1 : len(quoted)-1]
		if k >= len(s.keys) || s.keys[k] != string(name) { // keys mostly come in order
			if name, err = jsontext.AppendUnquote(nil, quoted); err != nil {
				return err
			}
			k = slices.Index(s.keys, string(name))
		}
		switch {
		case k < 0 && s.open:
			return j.SkipValue()
		case k < 0 && s.resultKey != "" && s.resultKey == string(name):
			return fmt.Errorf("the key %q belongs in a result; give the instance here", name)
		case k < 0:
			return fmt.Errorf("unknown key %.40q; the keys here are %s", name, strings.Join(s.keys, ", "))
		case seen&(1<<k) != 0:
			return fmt.Errorf("%q is given twice; remove one", name)
		}
		seen |= 1 << k
		if err := member(s.keys[k]); err != nil {
			return fmt.Errorf("%s: %w", s.keys[k], err)
		}
		return nil
	})
	for k := 0; err == nil && k < s.required; k++ {
		if seen&(1<<k) == 0 {
			err = fmt.Errorf("%q is missing", s.keys[k])
		}
	}
	return err
}

func (j jsonReader) number() (float64, error) {
	if err := j.expect('0', "a number"); err != nil {
		return 0, err
	}
	text, err := j.ReadValue()
	if err != nil {
		return 0, err
	}
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		return 0, fmt.Errorf("%.40s is too large", []byte(text))
	}
	return x, nil
}

func (j jsonReader) whole() (int, error) {
	x, err := j.number()
	if err == nil && (x != math.Trunc(x) || math.Abs(x) > ji.MaxNumber) {
		err = fmt.Errorf("%g is not a whole number up to %g", x, ji.MaxNumber)
	}
	return int(x), err
}

// index reads a number that counts from 1 and returns it counting from 0.
func (j jsonReader) index() (int, error) {
	n, err := j.whole()
	if err == nil && n < 1 {
		err = fmt.Errorf("%d is too small; numbering starts at 1", n)
	}
	return n - 1, err
}

// listOf reads a list whose items are each called noun in an error.
func listOf[T any](j jsonReader, noun string, item func() (T, error)) ([]T, error) {
	items := []T{}
	err := j.list(func(k int) error {
		x, err := item()
		if err != nil {
			return fmt.Errorf("%s %d: %w", noun, k+1, err)
		}
		items = append(items, x)
		return nil
	})
	return items, err
}

func (j jsonReader) numbers() ([]float64, error) { return listOf(j, "entry", j.number) }

func (j jsonReader) string() (string, error) {
	if err := j.expect('"', "text"); err != nil {
		return "", err
	}
	token, err := j.ReadToken()
	return token.String(), err
}

func (j jsonReader) boolean() (bool, error) {
	if j.PeekKind() != 'f' {
		if err := j.expect('t', "true or false"); err != nil {
			return false, err
		}
	}
	token, err := j.ReadToken()
	return token.Kind() == 't', err
}

func (j jsonReader) version() error {
	version, err := j.whole()
	if err == nil && version != bare.FormatVersion {
		err = fmt.Errorf("this snug reads version %d, not %d; update snug", bare.FormatVersion, version)
	}
	return err
}
