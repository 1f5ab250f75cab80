package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// maxWhole is the largest size of a whole number, which a float64 holds exactly.
const maxWhole = 1e15

// Float reads a finite number. It may have a decimal comma, thousands
// separators, a currency or a percent sign, or repeat its header's unit.
func (c Cell) Float() (float64, error) {
	x, unit, err := c.quantity(false)
	switch {
	case err != nil:
		return 0, err
	case unit == "" || isCurrency(unit) || unit == c.Unit():
		return x, nil
	case unit == "%":
		return numberValue(x / 100).number, nil
	}
	return 0, c.notNumber()
}

// FloatOr is Float, but gives fallback for an empty cell.
func (c Cell) FloatOr(fallback float64) (float64, error) {
	if c.Empty() {
		return fallback, nil
	}
	return c.Float()
}

// Int reads a whole number, such as "1,250", "3.0" or "12 pcs".
func (c Cell) Int() (int, error) {
	x, unit, err := c.quantity(true)
	switch {
	case err != nil:
		return 0, err
	case unit != "" && unit != c.Unit() && !slices.Contains([]string{"x", "×", "pc", "pcs", "ea", "stk"}, unit):
		return 0, c.notNumber()
	case x != math.Trunc(x):
		return 0, c.Errorf("%s must be a whole number", Quote(c.text))
	case math.Abs(x) > min(maxWhole, math.MaxInt):
		return 0, c.Errorf("%s is beyond the limit of %g", Quote(c.text), maxWhole)
	}
	return int(x), nil
}

// IntOr is Int, but gives fallback for an empty cell.
func (c Cell) IntOr(fallback int) (int, error) {
	if c.Empty() {
		return fallback, nil
	}
	return c.Int()
}

// Quantity reads a number and, in lower case, the unit that follows it, if any.
func (c Cell) Quantity() (x float64, unit string, err error) { return c.quantity(false) }

var millimetresPer = map[string]float64{
	"": 1, "mm": 1, "cm": 10, "mil": 0.0254, "mils": 0.0254, "thou": 0.0254, "in": 25.4, "inch": 25.4, "inches": 25.4, `"`: 25.4,
}

// Millimetres reads a length. Its unit is the cell's own ("8mm"), else its
// header's, else fallback, where "" means millimetres.
func (c Cell) Millimetres(fallback string) (float64, error) {
	x, unit, err := c.quantity(false)
	if err != nil {
		return 0, err
	}
	if _, isLength := millimetresPer[c.Unit()]; isLength {
		unit = cmp.Or(unit, c.Unit())
	}
	unit = cmp.Or(unit, strings.ToLower(fallback))
	scale, ok := millimetresPer[unit]
	if !ok || math.IsInf(x*scale, 0) {
		return 0, c.Errorf("%s is not a length in mm, cm, mil or in", Quote(c.text))
	}
	return x * scale, nil
}

func (c Cell) notNumber() error { return c.Errorf("%s is not a number", Quote(c.text)) }

func (c Cell) quantity(whole bool) (float64, string, error) {
	switch {
	case c.kind == kindNumber:
		return c.number, "", nil
	case c.kind == kindDate || c.kind == kindElapsed:
		return 0, "", c.Errorf("%s is a date or time where a number belongs; format the cell as a number and type it again", Quote(c.text))
	case c.kind != kindText:
		return 0, "", c.Err()
	case c.text == "":
		return 0, "", c.Errorf("the cell is empty; it needs a number")
	}
	n, ok := parseNumeral(c.text)
	if !ok {
		return 0, "", c.notNumber()
	}
	decimal := n.decimal
	if n.doubtful != 0 {
		if decimal = c.row.table.decimalMark(c.column, n.doubtful, whole); decimal == 0 {
			return 0, "", c.Errorf("%s could have a decimal mark or a thousands separator, and the column does not show which; write %s or %s0",
				Quote(c.text), strings.ReplaceAll(n.digits, string(n.doubtful), ""), n.digits)
		}
	}
	x, ok := n.value(decimal)
	if !ok {
		return 0, "", c.Errorf("%s is too large a number", Quote(c.text))
	}
	return x, n.unit, nil
}

// A numeral is a number as typed, taken apart.
type numeral struct {
	digits   string // with its marks and exponent
	unit     string
	negative bool
	decimal  byte // the decimal mark that the numeral itself proves, or 0
	doubtful byte // the mark in "1,234" or "1.234", or 0
	plain    bool // digits has no separators
}

func isDigit(b byte) bool { return b-'0' <= 9 }

func isCurrency(unit string) bool {
	return unit != "" && strings.TrimFunc(unit, isCurrencySign) == "" ||
		slices.Contains([]string{"eur", "usd", "gbp", "chf", "kr", "zł"}, unit)
}

func isCurrencySign(r rune) bool { return unicode.Is(unicode.Sc, r) }

// parseNumeral reads the common forms in one pass, and leaves the others to
// parseDressed.
func parseNumeral(text string) (numeral, bool) {
	digits, negative := strings.CutPrefix(text, "-")
	point := -1
	for i := range len(digits) {
		if digits[i] == '.' && point < 0 {
			point = i
		} else if !isDigit(digits[i]) {
			return parseDressed(text)
		}
	}
	n := numeral{digits: digits, negative: negative, plain: true}
	if point >= 0 {
		n.readOneMark(digits, point)
	}
	return n, digits != "" && digits != "."
}

func (n *numeral) readOneMark(digits string, at int) {
	if at >= 1 && at <= 3 && digits[0] != '0' && len(digits)-at == 4 {
		n.doubtful = digits[at]
	} else {
		n.decimal = digits[at]
	}
}

var groupSpaces = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ", "−", "-", "–", "-")

func parseDressed(text string) (n numeral, ok bool) {
	text = groupSpaces.Replace(width.Fold.String(text))
	if len(text) > 2 && text[0] == '(' && text[len(text)-1] == ')' { // as accountants write a loss
		text = "-" + text[1:len(text)-1]
	}
	start := strings.IndexAny(text, "0123456789.,")
	if start < 0 {
		return n, false
	}
	prefix := strings.ToLower(strings.ReplaceAll(text[:start], " ", ""))
	n.negative = strings.Contains(prefix, "-")
	if currency := strings.Trim(prefix, "+-"); len(prefix) > len(currency)+1 || currency != "" && !isCurrency(currency) {
		return n, false
	}
	text = text[start:]
	mantissa := strings.TrimRight(text[:len(text)-len(strings.TrimLeft(text, "0123456789., "))], " ")
	exponent := exponentOf(text[len(mantissa):])
	n.digits = mantissa + exponent
	n.unit = strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text[len(n.digits):])), ".")
	if strings.ContainsAny(n.unit, "0123456789+-") || !strings.ContainsAny(mantissa, "0123456789") {
		return n, false
	}
	ok = n.readMarks(mantissa)
	if exponent != "" && n.doubtful != 0 {
		n.decimal, n.doubtful = n.doubtful, 0
	}
	return n, ok
}

// exponentOf returns the exponent, such as "E-3", that text starts with.
func exponentOf(text string) string {
	if text == "" || text[0]|0x20 != 'e' {
		return ""
	}
	digits := text[1:]
	if digits != "" && (digits[0] == '+' || digits[0] == '-') {
		digits = digits[1:]
	}
	if rest := strings.TrimLeft(digits, "0123456789"); rest != digits {
		return text[:len(text)-len(rest)]
	}
	return ""
}

// readMarks finds what the marks prove, and reports whether they make a number.
func (n *numeral) readMarks(mantissa string) bool {
	first, last := strings.IndexAny(mantissa, "., "), strings.LastIndexAny(mantissa, "., ")
	switch {
	case first < 0:
		return true
	case first == last && mantissa[first] != ' ':
		n.readOneMark(mantissa, first)
		return true
	}
	separator := mantissa[first]
	if mantissa[last] != separator {
		n.decimal, mantissa = mantissa[last], mantissa[:last]
	} else if separator != ' ' {
		n.decimal = otherMark(separator)
	}
	groups := strings.Split(mantissa, string(separator))
	for i, group := range groups {
		size := len(group)
		fits := size == 3 || i == 0 && size > 0 && size < 3 ||
			size == 2 && separator == ',' && i < len(groups)-1 // as in India: 12,34,567
		if !fits || strings.ContainsAny(group, "., ") {
			return false
		}
	}
	return n.decimal != ' ' && mantissa[0] != '0'
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

// value returns the number, given its decimal mark, and whether it is finite.
func (n numeral) value(decimal byte) (float64, bool) {
	digits := n.digits
	if !n.plain || decimal == ',' {
		digits = strings.Map(func(r rune) rune {
			switch r {
			case rune(decimal):
				return '.'
			case '.', ',', ' ':
				return -1
			}
			return r
		}, digits)
	}
	x, err := strconv.ParseFloat(digits, 64)
	if n.negative {
		x = 0 - x
	}
	return x, err == nil
}

// marks is what the numbers typed in a column show about their decimal mark.
type marks struct {
	point, comma bool
	// notWhole is set by "1,250", which is whole only if its mark separates
	// thousands, and not by "1,000".
	notWhole bool
}

func (t *Table) marksOf(column int) marks {
	m, known := t.marks[column]
	if known {
		return m
	}
	for _, row := range t.data {
		v := t.grid.at(int(row), column)
		if n, ok := parseNumeral(v.text); ok && v.kind == kindText {
			m.point = m.point || n.decimal == '.'
			m.comma = m.comma || n.decimal == ','
			m.notWhole = m.notWhole || n.doubtful != 0 && !strings.HasSuffix(n.digits, "000")
		}
	}
	if t.marks == nil {
		t.marks = map[int]marks{}
	}
	t.marks[column] = m
	return m
}

// decimalMark settles a number such as "1,234" or "1.234", whose mark is given,
// from the rest of its column and then of its table. It returns 0 if they do not.
func (t *Table) decimalMark(column int, mark byte, whole bool) byte {
	own := t.marksOf(column)
	switch {
	case own.point && own.comma:
		return 0
	case own.point:
		return '.'
	case own.comma:
		return ','
	}
	var others marks
	for _, m := range t.columns {
		other := t.marksOf(m.index)
		others.point, others.comma = others.point || other.point, others.comma || other.comma
	}
	// Spreadsheets separate with semicolons where the decimal mark is a comma.
	// Elsewhere "1,5" in another column may well be a list.
	d, _ := t.grid.(*delimited)
	semicolons := d != nil && d.delimiter == ';'
	switch {
	case others.point && !others.comma:
		return '.'
	case others.comma && !others.point && semicolons:
		return ','
	case mark == '.' && !semicolons && (!others.comma || d != nil && d.delimiter == ','):
		return '.'
	case whole && own.notWhole:
		return otherMark(mark)
	}
	return 0
}
