package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"
)

// A starterSheet is a hint, then a table whose first row is its header.
type starterSheet struct {
	name, hint string
	formatted  string // the columns, such as "B:C", that have the workbook's number format
	rows       [][]any
}

// starterWorkbook returns the writer of a workbook. Whole columns get the number
// format, so that it also holds for the rows that the user adds.
func starterWorkbook(numberFormat string, sheets []starterSheet) func(io.Writer) error {
	return func(w io.Writer) error {
		book := excelize.NewFile()
		defer book.Close()
		header, headerErr := book.NewStyle(&excelize.Style{
			Font: &excelize.Font{Bold: true, Color: "FFFFFF", Family: "Calibri"},
			Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F5F99"}},
		})
		formatted, formatErr := book.NewStyle(&excelize.Style{CustomNumFmt: &numberFormat, Alignment: &excelize.Alignment{Horizontal: "left"}})
		err := cmp.Or(headerErr, formatErr, book.SetSheetName("Sheet1", sheets[0].name))
		for _, s := range sheets {
			_, sheetErr := book.NewSheet(s.name)
			err = cmp.Or(err, sheetErr, book.SetColWidth(s.name, "A", "G", 18), book.SetCellStr(s.name, "A1", s.hint))
			for i, row := range s.rows {
				err = cmp.Or(err, book.SetSheetRow(s.name, fmt.Sprint("A", i+3), &row))
			}
			if s.formatted != "" {
				err = cmp.Or(err, book.SetColStyle(s.name, s.formatted, formatted))
			}
			err = cmp.Or(err, book.SetCellStyle(s.name, "A3", fmt.Sprintf("%c3", 'A'+len(s.rows[0])-1), header))
		}
		if err != nil {
			return err
		}
		return book.Write(w)
	}
}
