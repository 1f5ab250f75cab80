package joblist

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/snug/snug/configs"
)

type sheet struct {
	name string
	rows [][]any
}

// readBook reads a workbook whose first sheet shows its column D in a format.
func readBook(t *testing.T, format string, sheets ...sheet) (problem, warnings string) {
	t.Helper()
	book := excelize.NewFile()
	style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
	err = cmp.Or(err, book.SetSheetName("Sheet1", sheets[0].name), book.SetColStyle(sheets[0].name, "D", style))
	for _, s := range sheets {
		_, sheetErr := book.NewSheet(s.name)
		for i, row := range s.rows {
			err = cmp.Or(err, sheetErr, book.SetSheetRow(s.name, fmt.Sprint("A", i+1), &row))
		}
	}
	data, writeErr := book.WriteToBuffer()
	p, lines, readErr := Read(data, "f", configs.Schedule{})
	if err := cmp.Or(err, writeErr, readErr); err != nil {
		t.Fatal(err)
	}
	return describe(p), strings.Join(lines, "\n")
}

func march(day, hour int) time.Time { return time.Date(2031, time.March, day, hour, 0, 0, 0, time.UTC) }

var windowHeader = []any{"Job", "Release", "Deadline", "Duration"}

func TestAUnitThatOnlyTheFormatShows(t *testing.T) {
	for format, want := range map[string]string{`0.0 "h"`: "20h", `0\ \h`: "20h", `#,##0" days"`: "480h", `0 "min"`: "20m", `0.0`: "20m"} {
		got, _ := readBook(t, format, sheet{"Jobs", [][]any{windowHeader, {"a", march(3, 8), march(30, 8), 20}}})
		if !strings.HasSuffix(got, " "+want+" 1") {
			t.Errorf("%s: got %s", format, got)
		}
	}
}

func TestEverySheetOfDowntimeIsRead(t *testing.T) {
	got, warnings := readBook(t, "0",
		sheet{"Jobs", [][]any{windowHeader, {"a", march(3, 8), march(7, 8), "1h"}}},
		sheet{"Downtime", [][]any{{"Start date", "Start time", "End time"}, {march(3, 0), "9:00", "10:00"}}},
		sheet{"Holidays", [][]any{{"Date"}, {march(5, 0)}}})
	if want := "1 down 2031-03-03 09:00/2031-03-03 10:00 down 2031-03-05 00:00/2031-03-06 00:00|"; !strings.HasPrefix(got, want) || warnings != "" {
		t.Errorf("got %s, with %q", got, warnings)
	}
}

func TestALoneSheetHoldsJobsWhateverItsName(t *testing.T) {
	if got, _ := readBook(t, "0", sheet{"Maintenance", [][]any{{"Job", "Start", "End"}, {"a", 0, 2}}}); got != "1|a 0/2 2 1" {
		t.Errorf("got %s", got)
	}
}

func TestDatesThatASpreadsheetSwapped(t *testing.T) {
	_, warnings := readBook(t, "0", sheet{"Jobs", [][]any{{"Job", "Start", "Duration"}, {"a", march(4, 8), "1h"}, {"b", "13/04/2031 8:00", "1h"}}})
	if !strings.Contains(warnings, "swapped day and month") {
		t.Errorf("got %q", warnings)
	}
}
