package main

import "time"

func serviceStarter() starter {
	march := func(day int) time.Time { return time.Date(2031, time.March, day, 0, 0, 0, 0, time.UTC) }
	return starter{
		next: "snug service items.xlsx --run-cost 250 --closed-days Sat-Sun -o plan.html",
		files: []starterFile{{"items.xlsx", starterWorkbook("yyyy-mm-dd", []starterSheet{
			{"Items", "One row for each window. An item without a penalty is never dropped.", "B:C", [][]any{
				{"Item", "From", "To", "Penalty", "Times", "Buyout"},
				{"Boiler", march(3), march(7)},
				{"Boiler", march(24), march(28)},
				{"Compressor", march(5), march(14), 400},
				{"Cooling tower", march(3), march(21), 900, 2},
				{"Dust extractor", march(10), march(12), 120},
				{"Forklift", march(13), march(20), 600},
				{"Forklift", march(29), march(31), nil, nil, 90},
				{"Goods lift", march(17), march(27)},
				{"Press", march(6), march(11), 500},
				{"Press", march(18), march(26)},
				{"Sprinklers", march(19), march(31), nil, 2},
			}},
			{"Costs", "Dates on which a run costs something else.", "A:B", [][]any{
				{"From", "To", "Cost"},
				{march(27), march(31), 320},
			}},
			{"Closed", "Dates without runs. The last column may be left empty for a single day.", "A:B", [][]any{
				{"From", "To"},
				{march(20), march(21)},
			}},
		})}},
	}
}
