package itemlist

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/snug/snug/domain/service"
	"github.com/snug/snug/importers/internal/table"
	"github.com/snug/snug/importers/internal/when"
)

var (
	costSheets   = []string{"Costs", "Run costs", "Dates", "Calendar"}
	closedSheets = []string{"Closed", "Closed dates", "Closed days", "Closures", "Holidays"}
)

var rateSpec = table.Spec{Columns: []table.Column{
	{Name: "Date", Synonyms: append([]string{"Dates", "Day", "From"}, fromNames...), Required: true},
	{Name: "To", Synonyms: toNames},
	{Name: "Cost", Synonyms: []string{"Run cost", "Price"}},
	{Name: "Closed"},
}}

// A rate is a service.Rate whose dates are yet to be settled.
type rate struct {
	service.Rate
	to when.Field
}

func (r *reader) addRate(from, to when.Field, cost float64, closed bool) {
	if to.Empty() {
		to = from
	}
	added := &rate{service.Rate{Cost: cost, Closed: closed}, to}
	r.times.Period(when.Field{}, from, to, &added.From, &added.To)
	r.rates = append(r.rates, added)
}

func (r *reader) readRateSheets() error {
	for i, names := range [][]string{costSheets, closedSheets} {
		for _, sheet := range r.sheet.Siblings(names...) {
			t, err := sheet.Find(rateSpec)
			if err != nil {
				return err
			}
			for row := range t.All() {
				if err := r.readRate(row, i == 1 && !t.Has("Closed")); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (r *reader) readRate(row table.Row, closed bool) error {
	if row.Get("Date").Empty() {
		return row.Get("Date").Errorf("the cell is empty; give a date")
	}
	marked, err := row.Get("Closed").Bool()
	if err != nil {
		return err
	}
	var cost *float64
	if closed = closed || marked || strings.EqualFold(row.Get("Cost").Text(), "closed"); !closed {
		if cost, err = price(row.Get("Cost")); err != nil {
			return err
		}
	}
	r.addRate(when.Cell(row.Get("Date")), when.Cell(row.Get("To")), *cmp.Or(cost, &r.settings.RunCost), closed)
	return nil
}

var rangeWord = regexp.MustCompile(`\s+(?:to|-|–)\s+|\s*\.\.\s*`)

func (r *reader) readRateSettings() error {
	add := func(key, dates string, cost *float64, closed bool) error {
		ends := rangeWord.Split(dates, 2)
		from, to := when.Setting(key, ends[0]), when.Setting(key, ends[len(ends)-1])
		switch {
		case from.Empty() || to.Empty():
			return from.Errorf("give a date, or a range such as 2031-08-04 to 2031-08-15")
		case cost == nil:
			return from.Errorf("give the cost of a run on those dates")
		}
		r.addRate(from, to, *cost, closed)
		return nil
	}
	for i, c := range r.settings.Costs {
		if err := add(fmt.Sprintf("service.costs, entry %d", i+1), c.Dates, c.Cost, false); err != nil {
			return err
		}
	}
	for _, dates := range r.settings.Closed {
		if err := add("service.closed", dates, new(float64), true); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) addRates() error {
	for _, rate := range r.rates {
		if err := r.checkOrder(rate.From, rate.To, rate.to); err != nil {
			return err
		}
		r.problem.Rates = append(r.problem.Rates, rate.Rate)
	}
	return nil
}

func (r *reader) closeWeekdays() error {
	setting := when.Setting("service.closed_days", r.settings.ClosedDays)
	closed, err := setting.Weekdays()
	if err != nil || setting.Empty() {
		return err
	}
	if !r.problem.Scale.HasDates() {
		return setting.Errorf("the windows in %s have no dates, so there are no days of the week", r.file.Name)
	}
	first := slices.MinFunc(r.windows, func(a, b *windowRow) int { return cmp.Compare(a.From, b.From) })
	last := slices.MaxFunc(r.windows, func(a, b *windowRow) int { return cmp.Compare(a.To, b.To) })
	days, ok := when.DaysAround(r.problem.Scale, first.From, last.To)
	if !ok {
		return last.to.Errorf("with closed days of the week, every window must end within %d days of the start of the first", when.MaxDays)
	}
	for _, d := range days {
		if closed[d.Weekday] {
			r.problem.Rates = append(r.problem.Rates, service.Rate{From: d.At(0), To: d.Last(), Closed: true})
		}
	}
	return nil
}
