package main

import "time"

func scheduleStarter() starter {
	at := func(day, hour int) time.Time { return time.Date(2031, time.March, day, hour, 0, 0, 0, time.UTC) }
	return starter{
		next: "snug schedule jobs.xlsx -o plan.html",
		files: []starterFile{{"jobs.xlsx", starterWorkbook("yyyy-mm-dd hh:mm", []starterSheet{
			{"Jobs", "Rows with the same job are alternatives. Leave the machine empty if any will do.", "B:C", [][]any{
				{"Job", "Release", "Deadline", "Duration", "Profit", "Machine", "Must"},
				{"Pump housing", at(3, 6), at(3, 18), "5h", 820, "Mill"},
				{"Pump housing", at(3, 6), at(3, 18), "7h", 700, "Lathe"},
				{"Drive shaft", at(3, 6), at(3, 14), "4h30m", 640, "Lathe", "yes"},
				{"Flanges", at(3, 8), at(4, 12), "3h", 310},
				{"Valve body", at(3, 10), at(3, 22), "6h", 905.5, "Mill"},
				{"Spacers", at(3, 6), at(3, 12), "2h", 120},
				{"Gear blanks", at(3, 12), at(4, 14), "8h", 760, "Lathe"},
				{"Bracket", at(3, 6), at(3, 16), "4h", 280, "Mill"},
				{"Manifold", at(4, 6), at(4, 22), "7h30m", 1150, "Mill"},
				{"Bushes", at(4, 6), at(4, 16), "2h30m", 190},
				{"Rollers", at(4, 8), at(4, 20), "6h", 540, "Lathe"},
				{"Impeller", at(3, 9), at(3, 20), "6h", 610, "Mill"},
				{"Rush repair", at(3, 20), at(4, 7), "3h", 450},
				{"Base plate", at(3, 14), at(4, 13), "5h", 430, "Mill"},
			}},
			{"Downtime", "When a machine stands still. Leave the machine empty for all.", "B:C", [][]any{
				{"Machine", "From", "To"},
				{"Mill", at(4, 11), at(4, 13)},
			}},
			{"Shifts", "When the machines work. Delete the row below to work around the clock.", "", [][]any{
				{"Machine", "Days", "From", "To"},
				{nil, "Mon-Fri", "6:00", "22:00"},
			}},
		})}},
	}
}
