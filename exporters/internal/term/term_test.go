package term

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/internal/testcase"
)

func ExampleScreen_Table() {
	table := Table{Columns: []Column{{Header: "Part"}, {Header: "Picks", Right: true}, {Header: "Reason", Wrap: true}}, MaxRows: 2}
	table.Add("抵抗 10k", Int(1200), "slots 1–20 are wanted by 31 feeders")
	table.Add("LED", Int(4))
	table.Add("a")
	table.Add("b")
	screen := Screen{Width: 40}
	fmt.Print(screen.Table(table))
	fmt.Println(screen.Verdict("Priority", proof.Summarize(1234, 1240)))
	// Output:
	// Part      Picks  Reason
	// 抵抗 10k  1,200  slots 1–20 are wanted
	//                  by 31 feeders
	// LED           4
	// … and 2 more
	// Priority: 1,234 (at most 1,240 is possible; gap 0.49%)
}

func TestFormats(t *testing.T) {
	for _, c := range [][2]string{
		{Int(-123456), "-123,456"},
		{Int(999), "999"},
		{Count(1, "job"), "1 job"},
		{Count(1000, "job"), "1,000 jobs"},
		{Number(math.Nextafter(0.3, 1)), "0.3"},
		{Number(1234.5678), "1,234.5678"},
		{Number(1e6 / 3), "333,333.33"},
		{Number(1.0 / 3e5), "0.00000333333"},
		{Number(1e300), "1e+300"},
		{Number(math.Inf(1)), "+Inf"},
		{Number(math.NaN()), "NaN"},
		{Fixed(-0.001, 1), "0.0"},
		{Percent(0.99999), ">99.9%"},
		{Percent(1), "100%"},
		{Gap(1e-12), "<0.01%"},
		{Gap(0.07), "7.0%"},
		{Quality(proof.Summarize(3, 10.0/3)), "at most 3.33334 is possible; gap 10.0%"},
		{Verdict(proof.Summarize(5, 5)), "5 (optimal)"},
		{Verdict(proof.Summarize(310, 305)), "310 (at least 305 is needed; gap 1.7%)"},
		{Verdict(proof.Summarize(5, math.Inf(1))), "5 (no bound is known)"},
		{Screen{Color: true}.Paint(Bad, "a\x1b[2J"), "\x1b[31ma\ufffd[2J\x1b[0m"},
		{Truncate("東京都", 4), "東…"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestPrintedBoundIsStillABound(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		size := rapid.OneOf(rapid.Float64Range(0, 1e13), rapid.Float64Range(0, 10))
		value, bound := size.Draw(t, "value"), size.Draw(t, "bound")
		if value == bound {
			return
		}
		text := Quality(proof.Summarize(value, bound))
		printed, err := strconv.ParseFloat(strings.ReplaceAll(strings.Fields(text)[2], ",", ""), 64)
		if err != nil || bound > value && printed < bound || bound < value && printed > bound {
			t.Fatalf("%v against %v reads %q", value, bound, text)
		}
	})
}

func TestTablesAreSafeAndFit(t *testing.T) {
	piece := rapid.SampledFrom([]string{"a", "word ", "東京", "e\u0301", "\x1b[2J", "\n", "\r", "\xff", "\u009b", "\u202e", strings.Repeat("x", 500)})
	testcase.Check(t, func(t *rapid.T) {
		cell := func() string { return strings.Join(rapid.SliceOfN(piece, 0, 9).Draw(t, "cell"), "") }
		table := Table{Columns: []Column{{Header: cell()}, {Right: true}, {Wrap: true}}, Indent: 2}
		table.Add(cell(), "12", cell())
		width := rapid.IntRange(30, 200).Draw(t, "width")
		for line := range strings.SplitSeq(Screen{Width: width}.Table(table), "\n") {
			if Width(line) > width || !utf8.ValidString(line) || strings.ContainsFunc(line, unicode.IsControl) {
				t.Fatalf("line %q", line)
			}
		}
	})
}
