package runsheet

import (
	"fmt"
	"io"
	"strings"

	"github.com/snug/snug/domain/service"
	"github.com/snug/snug/domain/timeline"
	"github.com/snug/snug/exporters/internal/sheet"
	"github.com/snug/snug/exporters/internal/term"
	"github.com/snug/snug/exporters/internal/timeview"
)

// WriteText writes a summary for a terminal of so many columns, or of any width if 0.
func WriteText(w io.Writer, plan *service.Plan, width int, color bool) error {
	const mostRows, mostNames = 40, 12
	screen, scale := term.Screen{Width: width, Color: color}, plan.Problem.Scale
	runs := term.Table{MaxRows: mostRows, Columns: []term.Column{
		{Header: "Run", Right: scale.Kind == timeline.Numbers}, {Header: "Cost", Right: true}, {Header: "Serves", Wrap: true},
	}}
	for _, run := range plan.Runs {
		names := served(plan, run)
		list := strings.Join(names[:min(len(names), mostNames)], ", ")
		if len(names) > mostNames {
			list += " and " + term.Int(len(names)-mostNames) + " more"
		}
		runs.Add(scale.Format(run.Date), term.Number(run.Cost), list)
	}
	dropped := term.Table{MaxRows: mostRows, Columns: []term.Column{{Header: "Dropped", Wrap: true}, {Header: "Cost", Right: true}, {Header: "Reason", Wrap: true}}}
	for _, d := range plan.Dropped {
		dropped.Add(dropName(plan, d), term.Number(d.Cost), d.Reason)
	}
	var out strings.Builder
	for _, t := range []term.Table{runs, dropped} {
		if len(t.Rows) > 0 {
			out.WriteString(screen.Table(t) + "\n")
		}
	}
	fmt.Fprintf(&out, "Runs: %s for %s\n%s\n", term.Int(len(plan.Runs)), scope(plan), screen.Verdict("Cost", plan.Summary))
	_, err := io.WriteString(w, out.String())
	return err
}

func dropName(plan *service.Plan, d service.Drop) string {
	item, scale := plan.Problem.Items[d.Item], plan.Problem.Scale
	if d.Window == service.WholeItem {
		return item.Name
	}
	return fmt.Sprintf("%s, %s to %s", item.Name, scale.Format(item.Windows[d.Window].From), scale.Format(item.Windows[d.Window].To))
}

// period returns the first and last dates of the items' windows, which are in
// the wrong order if there are none.
func period(items []service.Item) (from, to int64) {
	from, to = timeline.MaxTicks, -timeline.MaxTicks
	for _, item := range items {
		for _, w := range item.Windows {
			from, to = min(from, w.From), max(to, w.To)
		}
	}
	return from, to
}

func scope(plan *service.Plan) string {
	text := term.Count(len(plan.Problem.Items), "item")
	if from, to := period(plan.Problem.Items); from <= to {
		text += ", " + timeview.Period(plan.Problem.Scale, from, to)
	}
	return text
}

func report(plan *service.Plan) *sheet.Report {
	var runCost, dropCost float64
	runs := sheet.NewTable("Date", "Cost", "Items", "Serves")
	for _, run := range plan.Runs {
		names := served(plan, run)
		runs.Add(timeview.Cell(plan.Problem.Scale, run.Date), sheet.Number(run.Cost), sheet.Int(len(names)), sheet.Text(strings.Join(names, ", ")))
		runCost += run.Cost
	}
	dropped := sheet.NewTable("Item", "From", "To", "Cost", "Reason")
	dropped.Empty = "Every window is served."
	for _, d := range plan.Dropped {
		dropped.Add(append(windowCells(plan, d.Ref), sheet.Number(d.Cost), sheet.Text(d.Reason))...)
		dropCost += d.Cost
	}
	return &sheet.Report{
		Title: title, Subtitle: scope(plan),
		Facts: []sheet.Fact{
			timeview.Verdict("Cost", plan.Summary),
			{Label: "Runs", Value: sheet.Int(len(plan.Runs)), Detail: "costing " + term.Number(runCost)},
			{Label: "Dropped", Value: sheet.Int(len(plan.Dropped)), Detail: "costing " + term.Number(dropCost)},
		},
		Sections: []sheet.Section{
			{Name: "Timeline", Pictures: chart(plan)},
			{Name: "Runs", Table: runs},
			{Name: "Dropped", Table: dropped},
			{Name: "Treatments", Table: treatmentTable(plan)},
		},
	}
}

func treatmentTable(plan *service.Plan) *sheet.Table {
	t := sheet.NewTable("Date", "Item", "From", "To")
	for _, run := range plan.Runs {
		for _, ref := range run.Serves {
			t.Add(append([]sheet.Cell{timeview.Cell(plan.Problem.Scale, run.Date)}, windowCells(plan, ref)...)...)
		}
	}
	return t
}

// windowCells returns an item's name and a window's dates, which are blank for a whole item.
func windowCells(plan *service.Plan, ref service.Ref) []sheet.Cell {
	item, scale := plan.Problem.Items[ref.Item], plan.Problem.Scale
	if ref.Window == service.WholeItem {
		return []sheet.Cell{sheet.Text(item.Name), {}, {}}
	}
	return []sheet.Cell{sheet.Text(item.Name), timeview.Cell(scale, item.Windows[ref.Window].From), timeview.Cell(scale, item.Windows[ref.Window].To)}
}
