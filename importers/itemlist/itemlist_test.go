package itemlist

import (
	"fmt"
	"strings"
	"testing"

	"github.com/snug/snug/configs"
	"github.com/snug/snug/domain/service"
)

// describe gives each window, then the rates that touch the first.
func describe(p *service.Problem) string {
	price := func(x *float64) string {
		if x == nil {
			return "-"
		}
		return fmt.Sprint(*x)
	}
	var parts []string
	for _, item := range p.Items {
		for _, w := range item.Windows {
			parts = append(parts, fmt.Sprintf("%s %s/%s x%d %s %s", item.Name, p.Scale.Format(w.From), p.Scale.Format(w.To), w.Times, price(item.Penalty), price(w.Buyout)))
		}
	}
	for _, r := range p.Rates {
		if w := p.Items[0].Windows[0]; r.From <= w.To && w.From <= r.To {
			parts = append(parts, fmt.Sprintf("%s/%s %g %t", p.Scale.Format(r.From), p.Scale.Format(r.To), r.Cost, r.Closed))
		}
	}
	return strings.Join(parts, "|")
}

func TestRead(t *testing.T) {
	type settings = configs.Service
	for name, c := range map[string]struct {
		settings   settings
		data, want string
	}{
		"windows": {settings{}, "Item,From,To,Penalty,Times,Buyout\na,1,5,,2,3\nb,2,2,0,,\na,7,9,8.5,,-\n", "a 1/5 x2 8.5 3|a 7/9 x1 8.5 -|b 2/2 x1 0 -"},
		"rates": {
			settings{ClosedDays: "Sun", Closed: []string{"2031-03-04"}, Costs: []configs.RunCost{{Dates: "2031-03-05 to 2031-03-06", Cost: new(7.0)}}},
			"Asset,Earliest,Due\na,3.3.2031,9.3.2031\n",
			"a 2031-03-03/2031-03-09 x1 - -|2031-03-05/2031-03-06 7 false|2031-03-04/2031-03-04 0 true|2031-03-09/2031-03-09 0 true",
		},
		"dates and times apart": {settings{}, "Item,Start date,Start time,End date,End time,Penalty\na,2031-03-03,8:00,2031-03-04,9:00,N/A\n", "a 2031-03-03 08:00/2031-03-04 09:00 x1 - -"},
		"a no-break space":      {settings{}, "Item,From,To,Penalty\na b,1,2,5\na\u00a0b,3,4,\n", "a b 1/2 x1 5 -|a b 3/4 x1 5 -"},
		"a last day is whole":   {settings{}, "Item,From,To\na,2031-03-03 08:00,2031-03-04\n", "a 2031-03-03 08:00/2031-03-04 23:59:59 x1 - -"},

		"two penalties": {settings{}, "Item,From,To,Penalty\na,1,2,5\na,3,4,6\n", `f, row 3, column 4 (Penalty): an earlier row gives "a" a penalty of 5`},
		"backwards":     {settings{}, "Item,From,To\na,5,3\n", "f, row 2, column 3 (To): 3 is before 5"},
		"no treatments": {settings{}, "Item,From,To,Times\na,1,3,0\n", "f, row 2, column 4 (Times): a window needs from 1"},
		"no weekdays":   {settings{ClosedDays: "Sun"}, "Item,From,To\na,1,3\n", "setting service.closed_days: the windows in f have no dates"},
		"no cost":       {settings{Costs: []configs.RunCost{{Dates: "2"}}}, "Item,From,To\na,1,3\n", "setting service.costs, entry 1: give the cost"},
	} {
		p, _, err := Read(strings.NewReader(c.data), "f", c.settings)
		if err != nil && !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: %v", name, err)
		} else if err == nil && describe(p) != c.want {
			t.Errorf("%s: got %q", name, describe(p))
		}
	}
}
