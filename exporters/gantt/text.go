package gantt

import (
	"fmt"
	"io"
	"strings"

	"github.com/snug/snug/domain/schedule"
	"github.com/snug/snug/domain/timeline"
	"github.com/snug/snug/exporters/internal/term"
)

// WriteText writes a summary for a terminal of so many columns, or of any width if 0.
func WriteText(w io.Writer, plan *schedule.Plan, width int, color bool) error {
	const mostRows = 40
	screen, p := term.Screen{Width: width, Color: color}, plan.Problem
	var out strings.Builder
	numeric := p.Scale.Kind != timeline.Moments
	runs := term.Table{MaxRows: mostRows, Columns: []term.Column{
		{Header: "Job"}, {Header: "Machine"}, {Header: "Start", Right: numeric}, {Header: "End", Right: numeric}, {Header: "Profit", Right: true},
	}}
	decimals := 0
	for _, job := range p.Jobs {
		decimals = max(decimals, term.Decimals(job.Profit()))
	}
	for _, e := range entries(plan) {
		runs.Add(e.job.Name, e.machine, p.Scale.Format(e.Start), p.Scale.Format(e.End), term.Fixed(e.Profit, max(decimals, term.Decimals(e.Profit))))
	}
	rejected := term.Table{MaxRows: mostRows, Columns: []term.Column{{Header: "Left out"}, {Header: "Profit", Right: true}, {Header: "Reason", Wrap: true}}}
	for _, r := range plan.Rejected {
		rejected.Add(p.Jobs[r.Job].Name, term.Fixed(p.Jobs[r.Job].Profit(), decimals), r.Reason)
	}
	machines := term.Table{MaxRows: mostRows, Columns: []term.Column{{Header: "Machine"}, {Header: "Jobs", Right: true}, {Header: "Utilisation", Right: true}}}
	for m, load := range plan.Loads() {
		machines.Add(p.Machines[m].Name, term.Int(len(plan.Runs[m])), term.Percent(load.Utilisation()))
	}
	for _, t := range []term.Table{runs, rejected, machines} {
		if len(t.Rows) > 0 {
			out.WriteString(screen.Table(t) + "\n")
		}
	}
	fmt.Fprintf(&out, "Jobs: %s of %s on %s\n%s\n", term.Int(plan.Placed()), term.Int(len(p.Jobs)), scope(plan), screen.Verdict("Profit", plan.Summary))
	for _, note := range notes(plan) {
		out.WriteString(strings.Join(term.Wrap(note, width), "\n") + "\n")
	}
	_, err := io.WriteString(w, out.String())
	return err
}
