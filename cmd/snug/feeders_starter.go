package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"
)

func feedersStarter() starter {
	return starter{
		files: []starterFile{{"feeders.xlsx", writeFeederWorkbook}},
		next:  "snug feeders feeders.xlsx -o plan.xlsx",
	}
}

// writeFeederWorkbook writes a feeder list, a rack and a current setup.
func writeFeederWorkbook(w io.Writer) error {
	sheets := []struct {
		name, hint string
		ranges     string // columns kept as text, so that Excel makes no date of 1-12
		rows       [][]any
	}{
		{"Feeders", "One row for each part. All but the first column may be left empty.", "E:E", [][]any{
			{"Part", "Width (mm)", "Picks", "Priority", "Allowed", "Fixed", "Copies"},
			{"100nF 0402", 8, 42, nil, nil, nil, 2},
			{"10k 0402", 8, 25},
			{"1uF 0603", 8, 12},
			{"4k7 0402", 8, 8, nil, nil, 1},
			{"Green LED 0603", 8, 4},
			{"BSS138 SOT-23", 8, 3},
			{"LM358 SOIC-8", 12, 2, nil, "1-12"},
			{"47uF 6.3x5.4", 16, 2, nil, "rear"},
			{"STM32G0 LQFP-32", 16, 1, 50, "front"},
			{"USB-C socket", 24, 1, nil, "rear"},
		}},
		{"Rack", "One row for each bank of the machine. Lengths are from the centre of the board.", "B:C", [][]any{
			{"Bank", "Slots", "Blocked", "From right", "Pitch (mm)", "X (mm)", "Y (mm)"},
			{"front", "1-16", "8-9", "no", 12, 0, -140},
			{"rear", "17-32", nil, "yes", 12, 0, 180},
		}},
		{"Current", "What is on the machine now. Delete these rows to start from an empty rack.", "B:B", [][]any{
			{"Slot", "Part", "Width (mm)"},
			{3, "10k 0402", 8},
			{6, "100nF 0402", 8},
			{12, "22pF 0402", 8},
		}},
	}
	book := excelize.NewFile()
	defer book.Close()
	header, err1 := book.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F5F99"}},
	})
	const textFormat = 49
	text, err2 := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	err := cmp.Or(err1, err2, book.SetSheetName("Sheet1", sheets[0].name))
	for _, s := range sheets {
		_, err1 = book.NewSheet(s.name)
		err = cmp.Or(err, err1, book.SetColWidth(s.name, "A", "G", 18), book.SetColStyle(s.name, s.ranges, text), book.SetCellStr(s.name, "A1", s.hint))
		for i, row := range s.rows {
			err = cmp.Or(err, book.SetSheetRow(s.name, fmt.Sprint("A", i+3), &row))
		}
		err = cmp.Or(err, book.SetCellStyle(s.name, "A3", fmt.Sprintf("%c3", 'A'+len(s.rows[0])-1), header))
	}
	if err != nil {
		return err
	}
	return book.Write(w)
}
