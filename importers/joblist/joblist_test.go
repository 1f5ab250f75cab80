package joblist

import (
	"fmt"
	"strings"
	"testing"

	"github.com/snug/snug/configs"
	"github.com/snug/snug/domain/schedule"
	"github.com/snug/snug/domain/timeline"
)

// describe gives the machines with their downtime among the jobs, then each option.
func describe(p *schedule.Problem) string {
	var parts []string
	for _, m := range p.Machines {
		text := m.Name
		for _, down := range m.DownDuring(p.Jobs[0].Window()) {
			text += fmt.Sprintf(" down %s/%s", p.Scale.Format(down.Start), p.Scale.Format(down.End))
		}
		parts = append(parts, text)
	}
	for _, job := range p.Jobs {
		for _, o := range job.Options {
			deadline := "any"
			if o.Deadline < timeline.MaxTicks {
				deadline = p.Scale.Format(o.Deadline)
			}
			text := fmt.Sprintf("%s %s/%s %s %g %s", job.Name, p.Scale.Format(o.Release), deadline, p.Scale.FormatDuration(o.Duration), o.Profit, o.Machine)
			if job.Must {
				text += "!"
			}
			parts = append(parts, strings.TrimSpace(text))
		}
	}
	return strings.Join(parts, "|")
}

func TestRead(t *testing.T) {
	type settings = configs.Schedule
	const windows = "Job,Release,Deadline,Duration\n"
	for name, c := range map[string]struct {
		settings   settings
		data, want string
	}{
		"alternatives":          {settings{}, "Job;Start;End;Profit\na;0;2,5;1,5\nb;1;2;3\na;4;5;1\n", "1|a 0/2.5 2.5 1.5|a 4/5 1 1|b 1/2 1 3"},
		"start and length":      {settings{}, "Task,Start,Duration\na,8:00,45\n", "1|a 8:00/8:45 45m 1"},
		"open ends":             {settings{}, windows + "a,,9,2\nb,3,,2\n", "1|a 0/9 2 1|b 3/any 2 1"},
		"units in headers":      {settings{}, "Job,Release (h),Deadline (h),Duration (min)\na,8,9.5,45\n", "1|a 8/9.5 0.75 1"},
		"date column":           {settings{}, "Job,Date,Start,End\na,2031-03-04,22:00,2:00\n", "1|a 2031-03-04 22:00/2031-03-05 02:00 4h 1"},
		"clocks change":         {settings{TimeZone: "Europe/Berlin"}, "Job,Start,End\na,2031-03-30 01:00,2031-03-30 04:00\n", "1|a 2031-03-30 01:00/2031-03-30 04:00 2h 1"},
		"machines":              {settings{}, "Job,Start,End,Machine\na,0,1,\"M10, M2\"\nb,0,1,ｍ2.\nc,0,1,any\n", "M2|M10|a 0/1 1 1 M10|a 0/1 1 1 M2|b 0/1 1 1 M2|c 0/1 1 1"},
		"numbered":              {settings{Machines: 3}, "Job,Start,End,Machine\na,0,1,2\n", "1|2|3|a 0/1 1 1 2"},
		"must":                  {settings{MustRun: []string{"b"}}, "Job,Start,End,Must run\na,0,1,x\nb,0,1,\n", "1|a 0/1 1 1 !|b 0/1 1 1 !"},
		"dates and times apart": {settings{}, "Job,Start date,Start time,End date,End time\na,2031-03-04,8:00,2031-03-05,10:00\n", "1|a 2031-03-04 08:00/2031-03-05 10:00 26h 1"},
		"a window's apart":      {settings{}, "Job,Release date,Release time,Due date,Due time,Hours\na,2031-03-04,,2031-03-05,10:00,2\n", "1|a 2031-03-04 00:00/2031-03-05 10:00 2h 1"},
		"end without a date":    {settings{}, "Job,Start,End\na,2031-03-04 22:00,2:00\n", "1|a 2031-03-04 22:00/2031-03-05 02:00 4h 1"},
		"order in the header":   {settings{}, "Job,Start (mm/dd/yyyy),Duration (Stunden)\na,03/04/2031,2\n", "1|a 2031-03-04 00:00/2031-03-04 02:00 2h 1"},
		"UTC in the header":     {settings{TimeZone: "Europe/Berlin"}, "Job,Start (UTC),Duration\na,2031-03-04 8:00,1h\n", "1|a 2031-03-04 09:00/2031-03-04 10:00 1h 1"},
		"milliseconds":          {settings{}, "Job,Start (ms),Duration (s)\na,500,2\n", "1|a 500/2500 2000 1"},
		"choice of machines":    {settings{}, "Job,Start,End,Machine\na,0,1,A/B\nb,0,1,A\nc,0,1,n/a\nd,0,1,I/O\n", "A|B|I/O|a 0/1 1 1 A|a 0/1 1 1 B|b 0/1 1 1 A|c 0/1 1 1|d 0/1 1 1 I/O"},
		"a no-break space":      {settings{}, "Job,Start,End\na b,0,1\na\u00a0b,2,3\n", "1|a b 0/1 1 1|a b 2/3 1 1"},
		"a plan":                {settings{}, "Job,Machine,Start,End,Duration,Profit,Left out because\na,1,0,2,2,5,\nb,,,,,,its time goes to a\n", "1|a 0/2 2 5 1"},
		"a series":              {settings{Machines: 3}, "Job,Start,End,Machine\na,0,1,M2\nb,0,1,m 02\n", "M1|M2|M3|a 0/1 1 1 M2|b 0/1 1 1 M2"},
		"shifts by the jobs' offset": {
			settings{Shifts: []configs.Shift{{From: "9:00", To: "17:00"}}},
			windows + "a,2031-03-04T08:00+01:00,2031-03-04T12:00+01:00,1h\n", "1 down 2031-03-04 08:00/2031-03-04 09:00|a 2031-03-04 08:00/2031-03-04 12:00 1h 1",
		},
		"downtime": {
			settings{Machines: 2, Downtime: []configs.Downtime{{Machine: "2", From: "3", To: "4.5"}}},
			windows + "a,0,9,2\n", "1|2 down 3/4.5|a 0/9 2 1",
		},
		"night shift as the clocks go back": {
			settings{TimeZone: "Europe/Berlin", Shifts: []configs.Shift{{Days: "Sat", From: "22:00", To: "6:00"}}},
			windows + "a,2031-10-25 12:00,2031-10-27 12:00,9h\n",
			"1 down 2031-10-25 12:00/2031-10-25 22:00 down 2031-10-26 06:00/2031-10-27 12:00|a 2031-10-25 12:00/2031-10-27 12:00 9h 1",
		},
		"shift on other days": {
			settings{Shifts: []configs.Shift{{Days: "Sat", From: "6:00", To: "14:00"}}},
			windows + "a,2031-03-04 06:00,2031-03-04 12:00,1h\n", "1 down 2031-03-04 06:00/2031-03-04 12:00|a 2031-03-04 06:00/2031-03-04 12:00 1h 1",
		},
		"daily break": {settings{Downtime: []configs.Downtime{{From: "12:00", To: "12:30"}}}, windows + "a,8:00,17:00,1h\n", "1 down 12:00/12:30|a 8:00/17:00 1h 1"},

		"hour beside a date":  {settings{}, "Job,Start date,Start time,Duration\na,2031-03-04,8,1h\n", `f, row 2, column 3 (Start time): "2031-03-04 8" is not a time`},
		"strange unit":        {settings{}, "Job,Start,Duration (shifts)\na,8:00,2\n", `f, row 2, column 3 (Duration (shifts)): "2" could be minutes`},
		"strange units":       {settings{}, "Job,Start (months),Duration (d)\na,1,2\n", `f, row 2, column 2 (Start (months)): "months" is not a unit`},
		"minutes and seconds": {settings{}, "Job,Start,Duration (mm:ss)\na,8:00,2:30\n", `f, row 2, column 3 (Duration (mm:ss)): "2:30" could be`},
		"backwards":           {settings{}, "Job,Start,End\na,5,3\n", "f, row 2, column 3 (End): 3 is not after 5"},
		"loose interval":      {settings{}, "Job,Start,End,Duration\na,0,9,2\n", "f, row 2, column 4 (Duration): 2 is not the 9 from start to end"},
		"no duration":         {settings{}, windows + "a,0,9,\n", `f, row 2: job "a" needs`},
		"no name":             {settings{}, windows + ",0,9,1\n", "f, row 2, column 1 (Job): the job has no name"},
		"loss":                {settings{}, "Job,Start,End,Profit\na,0,1,-2\n", "f, row 2, column 4 (Profit): a profit must be from 0"},
		"no jobs":             {settings{}, windows, "f: there are no jobs"},
		"few machines":        {settings{Machines: 1}, "Job,Start,End,Machine\na,0,1,A\nb,0,1,B\n", "f: 2 machines are named"},
		"slip in a name": {
			settings{Downtime: []configs.Downtime{{Machine: "Mil", From: "3", To: "4"}}},
			"Job,Start,End,Machine\na,0,1,Mill\n", `setting schedule.downtime, entry 1, machine: there is no machine "Mil" among Mill`,
		},
		"endless shifts": {settings{Shifts: []configs.Shift{{From: "6:00", To: "14:00"}}}, windows + "a,2031-03-04 06:00,,1h\n", "f, row 2: with repeating shifts"},
	} {
		p, _, err := Read(strings.NewReader(c.data), "f", c.settings)
		if err != nil && !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: %v", name, err)
		} else if err == nil && describe(p) != c.want {
			t.Errorf("%s: got %q", name, describe(p))
		}
	}
}

func TestDoubtsAreWarnedOf(t *testing.T) {
	const fixed, windows = "Job,Start,End\n", "Job,Release,Deadline,Duration\n"
	for data, want := range map[string]string{
		fixed + "a,0830,1000\n":         "write it like 8:30",
		fixed + "a,8.30,9.45\n":         "write it like 8:30",
		fixed + "a,20310304,20310401\n": "write it like 2031-03-04",
		fixed + "Job 1,0,1\njob1,2,3\n": "spell them alike",
		fixed + "a,9:00,1:00\n":         "add pm",
		windows + "a,8:00,18:00,1.5\n":  "is taken as minutes",
		windows + "a,2031-03-04,2031-03-05,1h\nb,2031-03-04,2031-03-05 9:00,1h\n": "the midnight that starts",
		"Job,Date,Start,End\na,2031-03-04,8,10\n":                                 "this column is not read",
		"ID,Name,Start,End\n1,Paint,0,5\n2,Paint,5,9\n":                           "alternatives of one job",
		"Job,Start,End,Priority\na,0,1,1\n":                                       "the higher number wins",
		"Job,Start,Release,Deadline,Duration\na,50,0,20,5\n":                      "clear the Start",
		fixed + "a,22:00,6:00\n":                                                  "",
		fixed + "a,8.50,9.25\n":                                                   "",
		fixed + "a,1000,1200\n":                                                   "",
		windows + "a,8:00,18:00,90\nb,8:00,18:00,5\n":                             "",
	} {
		_, warnings, err := Read(strings.NewReader(data), "f", configs.Schedule{})
		if err != nil || len(warnings) != min(len(want), 1) || !strings.Contains(strings.Join(warnings, ""), want) {
			t.Errorf("%q: got %q, %v", data, warnings, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("Job,Release,Deadline,Duration,Machine\na,2031-03-04 8:00,2031-03-05,1h,A\n", "6:00", "14:00")
	f.Add("Job,Date,Start,End\na,4.3.31,8:00,9:00\n", "1", "2")
	f.Fuzz(func(t *testing.T, data, from, to string) {
		p, _, err := Read(strings.NewReader(data), "f", configs.Schedule{Shifts: []configs.Shift{{From: from, To: to}}})
		if err == nil && len(p.Jobs) == 0 {
			t.Fatal("no jobs and no error")
		}
	})
}
