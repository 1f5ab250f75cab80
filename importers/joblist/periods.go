package joblist

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/snug/snug/domain/schedule"
	"github.com/snug/snug/domain/timeline"
	"github.com/snug/snug/importers/internal/table"
	"github.com/snug/snug/importers/internal/when"
)

// maxPeriods bounds the downtimes and shifts of all machines together.
const maxPeriods = 5_000_000

var (
	downtimeSheets = []string{"Downtime", "Downtimes", "Maintenance", "Breaks", "Unavailable"}
	shiftSheets    = []string{"Shifts", "Shift", "Working hours", "Opening hours", "Availability"}
)

var periodSpec = table.Spec{Columns: []table.Column{
	{Name: "From", Synonyms: []string{"Start", "Start time", "Begin"}, Required: true},
	{Name: "To", Synonyms: []string{"End", "End time", "Until", "Finish"}, Required: true},
	{Name: "Days", Synonyms: []string{"Day", "Weekdays", "Weekday"}},
	{Name: "Date"},
	machineColumn,
}}

// A period is a downtime or a shift. One between times of day repeats.
type period struct {
	schedule.Span
	machine, days, from, to when.Field
	isShift, repeats        bool
}

func (r *reader) readPeriods() error {
	var none when.Field
	for i, d := range r.settings.Downtime {
		field := settingFields("downtime", i)
		r.addPeriod(&period{machine: field("machine", d.Machine), from: field("from", d.From), to: field("to", d.To)}, none)
	}
	for i, s := range r.settings.Shifts {
		field := settingFields("shifts", i)
		r.addPeriod(&period{machine: field("machine", s.Machine), days: field("days", s.Days), from: field("from", s.From), to: field("to", s.To), isShift: true}, none)
	}
	for i, names := range [][]string{downtimeSheets, shiftSheets} {
		sheet := r.file.Sheet(names...)
		if sheet == nil || sheet.Empty() {
			continue
		}
		t, err := sheet.Find(periodSpec)
		if err != nil {
			return err
		}
		for row := range t.All() {
			field := func(name string) when.Field { return when.Cell(row.Get(name)) }
			r.addPeriod(&period{machine: field("Machine"), days: field("Days"), from: field("From"), to: field("To"), isShift: i == 1}, field("Date"))
		}
	}
	for _, p := range r.periods {
		for _, f := range []when.Field{p.from, p.to} {
			if f.Empty() {
				return f.Errorf("a time is missing; give both the start and the end")
			}
		}
		if !p.repeats && !p.days.Empty() {
			return p.days.Errorf("days go with times of day such as 6:00, not with %s", table.Quote(p.from.Text()))
		}
	}
	if i := slices.IndexFunc(r.periods, func(p *period) bool { return p.to.IsBareDate() }); i >= 0 {
		r.warnOfMidnight(r.periods[i].to)
	}
	return nil
}

func settingFields(list string, i int) func(key, text string) when.Field {
	return func(key, text string) when.Field {
		return when.Setting(fmt.Sprintf("schedule.%s, entry %d, %s", list, i+1, key), text)
	}
}

func (r *reader) addPeriod(p *period, date when.Field) {
	const day = 24 * 60 * 60
	r.periods = append(r.periods, p)
	from, fromIsClock := p.from.TimeOfDay()
	to, toIsClock := p.to.TimeOfDay()
	if p.repeats = fromIsClock && toIsClock && date.Empty(); !p.repeats {
		r.times.Period(date, p.from, p.to, &p.Start, &p.End)
		return
	}
	if p.Span = (schedule.Span{Start: from, End: to}); to <= from {
		p.End += day
	}
}

// addDowntime gives each machine its downtime, and the time between its shifts.
func (r *reader) addDowntime() error {
	machines := r.problem.Machines
	shifts, all := make([][]schedule.Span, len(machines)), make([]int, len(machines))
	for m := range all {
		all[m] = m
	}
	count := 0
	for _, p := range r.periods {
		spans, err := r.occurrences(p)
		if err != nil {
			return err
		}
		places, err := r.park.find(p.machine)
		if err != nil {
			return err
		}
		if places == nil {
			places = all
		}
		if count += len(places) * len(spans); count > maxPeriods {
			return p.from.Errorf("the machines have more than the limit of %d downtimes and shifts; plan a shorter period", maxPeriods)
		}
		for _, m := range places {
			if p.isShift {
				// The empty span marks a machine whose shifts all lie outside the plan.
				shifts[m] = append(append(shifts[m], spans...), schedule.Span{Start: -timeline.MaxTicks, End: -timeline.MaxTicks})
			} else {
				machines[m].Downtime = append(machines[m].Downtime, spans...)
			}
		}
	}
	for m, spans := range shifts {
		machines[m].Downtime = append(machines[m].Downtime, between(spans)...)
	}
	return nil
}

// between returns all the time outside the shifts, or none if there are none.
func between(shifts []schedule.Span) (gaps []schedule.Span) {
	if len(shifts) == 0 {
		return nil
	}
	slices.SortFunc(shifts, func(a, b schedule.Span) int { return cmp.Compare(a.Start, b.Start) })
	free := int64(-timeline.MaxTicks)
	for _, s := range append(shifts, schedule.Span{Start: timeline.MaxTicks}) {
		if s.Start > free {
			gaps = append(gaps, schedule.Span{Start: free, End: s.Start})
		}
		free = max(free, s.End)
	}
	return gaps
}

// occurrences returns a period as often as it falls among the jobs.
func (r *reader) occurrences(p *period) ([]schedule.Span, error) {
	scale := r.problem.Scale
	switch {
	case !p.repeats && p.End <= p.Start:
		return nil, p.to.Errorf("%s is not after %s; mend one of them", scale.Format(p.End), scale.Format(p.Start))
	case !p.repeats:
		return []schedule.Span{p.Span}, nil
	case scale.Kind == timeline.Numbers:
		return nil, p.from.Errorf("%s is a time of day, but the jobs' times are plain numbers; write all times the same way", table.Quote(p.from.Text()))
	case scale.Kind == timeline.Clock && !p.days.Empty():
		return nil, p.days.Errorf("the jobs have no dates, so there are no days of the week; leave these out")
	}
	weekdays, err := p.days.Weekdays()
	if err != nil {
		return nil, err
	}
	first, last := r.rows[0], r.rows[0]
	for _, row := range r.rows {
		if row.option.Release < first.option.Release {
			first = row
		}
		if row.option.Deadline > last.option.Deadline {
			last = row
		}
	}
	days, ok := when.DaysAround(scale, first.option.Release, last.option.Deadline)
	if !ok {
		return nil, last.Errorf("with repeating shifts or downtime, every job needs a deadline within %d days of the first release", when.MaxDays)
	}
	var spans []schedule.Span
	for _, d := range days {
		if p.days.Empty() || weekdays[d.Weekday] {
			spans = append(spans, schedule.Span{Start: d.At(p.Start), End: d.At(p.End)})
		}
	}
	return spans, nil
}
