package sheet

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
)

// WriteCSV writes a table as UTF-8 CSV with one header line. Numbers are bare.
// A text that a spreadsheet would run as a formula gets a leading apostrophe,
// which snug's table reader takes off again.
func WriteCSV(w io.Writer, table *Table) error {
	out := csv.NewWriter(w)
	record := make([]string, len(table.Columns))
	for i, column := range table.Columns {
		record[i] = Text(column.Header).csv()
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for _, row := range table.Rows {
		for i := range record {
			record[i] = row.cell(i).csv()
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func (c Cell) csv() string {
	if c.isNumber() {
		return strconv.FormatFloat(c.number, 'f', int(c.decimals), 64)
	}
	text := strings.ToValidUTF8(c.String(), "\uFFFD")
	// Looking past apostrophes keeps the rule reversible.
	if rest := strings.TrimLeft(text, "'"); rest != "" && strings.ContainsRune("=+-@\t\r", rune(rest[0])) {
		return "'" + text
	}
	return text
}
