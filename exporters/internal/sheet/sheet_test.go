package sheet

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"html"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/snug/snug/exporters/internal/draw"
	"github.com/snug/snug/internal/testcase"
)

var awkward = []string{"=1+1", "+1", "-5V", "@SUM(A1)", "'=A1", "007", "1e5", "TRUE", "_x0041_", "&P &\"", `</td><script>alert(1)</script>`, "a\nb", "%s%d"}

// everywhere returns a report with a text in every place that takes one.
func everywhere(text string) *Report {
	table := NewTable(text, "Other")
	table.Add(Text(text), Int(1))
	picture := draw.NewPage(60, 20)
	picture.Title = text
	picture.Add(draw.Text{Text: text, Title: text, MaxWidth: 50})
	return &Report{Title: text, Subtitle: text, Notes: []string{text}, Facts: []Fact{{text, Text(text), text}}, Sections: []Section{
		{Name: text, Notes: []string{text}, Table: table},
		{Name: text, Grid: &Grid{Cells: []GridCell{{Value: Text(text), Columns: 2}}}},
		{Name: text, Pictures: []*draw.Page{picture}},
	}}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func opened(t *testing.T, data []byte) *excelize.File {
	t.Helper()
	book := must(excelize.OpenReader(bytes.NewReader(data)))
	t.Cleanup(func() { _ = book.Close() })
	return book
}

func TestWorkbookStoresTextAsText(t *testing.T) {
	wants := map[string]string{"a\x00\x1b\xffb": "a\ufffd\ufffd\ufffdb", strings.Repeat("𝔸", 17_000): strings.Repeat("𝔸", 16_383) + "…"}
	for _, text := range awkward {
		wants[text] = text
	}
	for text, want := range wants {
		book := opened(t, written(t, "xlsx", everywhere(text)))
		sheets := book.GetSheetList()
		for sheet, cells := range map[string][]string{sheets[0]: {"A1", "A2", "A4", "B4", "C4"}, sheets[1]: {"A1", "A2", "A4", "A5"}, sheets[2]: {"A3"}} {
			for _, cell := range cells {
				got := must(book.GetCellValue(sheet, cell))
				if got != want || must(book.GetCellFormula(sheet, cell)) != "" || must(book.GetCellType(sheet, cell)) != excelize.CellTypeInlineString {
					t.Errorf("%s!%s is %.40q, want the text %.40q", sheet, cell, got, want)
				}
			}
		}
	}
}

func TestSheetNames(t *testing.T) {
	report := &Report{}
	for _, name := range []string{"a/b:[c]", "", "'x'", "Plan", "PLAN", "history", strings.Repeat("𝔸", 20), strings.Repeat("𝔸", 21), "it's"} {
		report.Sections = append(report.Sections, Section{Name: name, Table: loadingList(1)})
	}
	got := opened(t, written(t, "xlsx", report)).GetSheetList()
	want := []string{"a b c", "Sheet", "x", "Plan", "PLAN (2)", "history (2)", strings.Repeat("𝔸", 15) + "…", strings.Repeat("𝔸", 13) + "… (2)", "it's"}
	if !slices.Equal(got, want) || len(utf16.Encode([]rune(got[7]))) != excelize.MaxSheetNameLength {
		t.Errorf("got %q", got)
	}
}

func TestLongTableContinuesOnFurtherSheets(t *testing.T) {
	var out bytes.Buffer
	if err := writeXLSX(&out, &Report{Sections: []Section{{Name: "List", Table: loadingList(15)}}}, 10); err != nil {
		t.Fatal(err)
	}
	book := opened(t, out.Bytes())
	var slots []string
	for _, sheet := range book.GetSheetList() {
		rows := must(book.GetRows(sheet))
		if panes := must(book.GetPanes(sheet)); len(rows) > 10 || rows[2][0] != "Slot" || panes.YSplit != 3 {
			t.Errorf("%s: %q, frozen at %d", sheet, rows, panes.YSplit)
		}
		for _, row := range rows[3:] {
			slots = append(slots, row[0])
		}
	}
	if got := strings.Join(slots, " "); got != "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15" {
		t.Errorf("slots %s", got)
	}
}

func TestTypedCells(t *testing.T) {
	east := time.FixedZone("", 9*3600)
	for _, c := range []struct {
		cell               Cell
		shown, csv, stored string
	}{
		{Int(-1234567), "-1,234,567", "-1234567", "-1234567"},
		{Number(0.125), "0.125", "0.125", "0.125"},
		{numeric(numberKind, 1234.567, 1), "1,234.6", "1234.6", "1234.567"},
		{Percent(0.125), "12.5%", "0.125", "0.125"},
		{Number(math.Inf(-1)), "-Inf", "'-Inf", "-Inf"},
		{Date(time.Date(2000, 1, 1, 1, 0, 0, 0, east)), "2000-01-01", "2000-01-01", "36526"},
		{DateTime(time.Date(2000, 1, 1, 6, 0, 0, 0, east)), "2000-01-01 06:00", "2000-01-01 06:00", "36526.25"},
		{DateTime(time.Date(2000, 1, 1, 9, 35, 1, 0, east)), "2000-01-01 09:35:01", "2000-01-01 09:35:01", "36526.3993171297"},
		{Date(time.Date(1899, 1, 1, 0, 0, 0, 0, east)), "1899-01-01", "1899-01-01", "1899-01-01"},
	} {
		table := NewTable("Value")
		table.Add(c.cell)
		book := opened(t, written(t, "xlsx", &Report{Sections: []Section{{Name: "S", Table: table}}}))
		shown, raw := must(book.GetCellValue("S", "A4")), must(book.GetCellValue("S", "A4", excelize.Options{RawCellValue: true}))
		if c.cell.String() != c.shown || shown != c.shown || c.cell.csv() != c.csv || raw != c.stored {
			t.Errorf("%s: %q in CSV, %q shown as %q in a workbook; want %+v", c.cell, c.cell.csv(), raw, shown, c)
		}
	}
}

func TestCSVHasNoFormulaAndReadsBack(t *testing.T) {
	guarded := regexp.MustCompile("^'+[=+@\t\r-]")
	testcase.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("'=+-@\t\r\", a1é"))).Draw(t, "text")
		table := NewTable(text, "n")
		table.Add(Text(text), Int(-1))
		var out bytes.Buffer
		if err := WriteCSV(&out, table); err != nil {
			t.Fatal(err)
		}
		records := must(csv.NewReader(&out).ReadAll())
		for _, record := range records {
			field := record[0]
			if strings.IndexAny(field, "=+-@\t\r") == 0 {
				t.Fatalf("%q could run", field)
			}
			if guarded.MatchString(field) {
				field = field[1:]
			}
			if field != text || records[1][1] != "-1" {
				t.Fatalf("read %q", records)
			}
		}
	})
}

func TestHTMLEscapesText(t *testing.T) {
	tag, picture := regexp.MustCompile(`<[!/]?\w+`), regexp.MustCompile(`(?s)<svg.*?</svg>`)
	tags := func(page []byte) []string { return tag.FindAllString(picture.ReplaceAllString(string(page), ""), -1) }
	want := tags(written(t, "html", everywhere("plain")))
	for _, text := range awkward {
		page := written(t, "html", everywhere(text))
		if !slices.Equal(tags(page), want) || bytes.Contains(page, []byte("<script")) || !bytes.Contains(page, []byte(">"+html.EscapeString(text)+"</td>")) {
			t.Errorf("%q changes the page: %s", text, page)
		}
	}
}

// placedText lists the texts on a page and fails if one leaves the paper.
func placedText(t *testing.T, page *draw.Page, items []draw.Item, x, y, scale float64) (texts []string) {
	t.Helper()
	for _, item := range items {
		switch item := item.(type) {
		case draw.Group:
			if item.Clip == (draw.Box{}) {
				texts = append(texts, placedText(t, page, item.Items, item.X, item.Y, cmp.Or(item.Scale, 1))...)
			}
		case draw.Text:
			m := page.Measure(item)
			right := x + scale*(item.X+m.Width*(1-float64(item.Align)/2))
			if bottom := y + scale*(item.Y+m.Height-m.Baseline); right > page.Width-pageMargin+1 || bottom > page.Height-28 {
				t.Errorf("%.30q reaches (%.0f, %.0f)", item.Text, right, bottom)
			}
			texts = append(texts, item.Text)
		}
	}
	return texts
}

func TestPDFRepeatsTheHeaderAndLosesNoRow(t *testing.T) {
	pages := paginate(&Report{Portrait: true, Sections: []Section{{Name: "List", Table: loadingList(120)}}})
	rows := 0
	for i, page := range pages {
		texts := placedText(t, page, page.Items, 0, 0, 1)
		if !slices.Contains(texts, "Slot") || texts[len(texts)-1] != "Page "+strconv.Itoa(i+1)+" of "+strconv.Itoa(len(pages)) {
			t.Errorf("page %d: %q", i+1, texts)
		}
		rows += strings.Count(strings.Join(texts, " "), "nF")
	}
	if rows != 120 || len(pages) < 3 {
		t.Errorf("%d rows on %d pages", rows, len(pages))
	}
}

func TestPDFKeepsLongAndWideContentOnThePaper(t *testing.T) {
	wide := NewTable(slices.Repeat([]string{"A long header"}, 40)...)
	wide.Add(slices.Repeat([]Cell{Int(1e9)}, 40)...)
	for _, report := range []*Report{
		everywhere(strings.Repeat("word ", 2000)), everywhere(strings.Repeat("W", 5000)), everywhere(strings.Repeat("a\n", 500)),
		{Sections: []Section{{Table: wide}}},
	} {
		for _, page := range paginate(report) {
			placedText(t, page, page.Items, 0, 0, 1)
		}
	}
}

func TestEmptyReports(t *testing.T) {
	for format := range writers {
		for _, report := range []*Report{{}, everywhere(""), {Sections: []Section{{}, {Table: &Table{Rows: []Row{{}}}}, {Grid: &Grid{}}}}} {
			if len(written(t, format, report)) == 0 {
				t.Errorf("no %s", format)
			}
		}
	}
}

func BenchmarkTableOf10kRows(b *testing.B) {
	report := &Report{Sections: []Section{{Name: "List", Table: loadingList(10_000)}}}
	for _, format := range []string{"xlsx", "html", "pdf"} {
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				if err := writers[format](io.Discard, report); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
