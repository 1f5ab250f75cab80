package main

func feedersStarter() starter {
	const asText = "@" // so that Excel makes no date of 1-12
	return starter{
		next: "snug feeders feeders.xlsx -o plan.xlsx",
		files: []starterFile{{"feeders.xlsx", starterWorkbook(asText, []starterSheet{
			{"Feeders", "One row for each part. All but the first column may be left empty.", "E:E", [][]any{
				{"Part", "Width (mm)", "Picks", "Priority", "Allowed", "Fixed", "Copies"},
				{"100nF 0402", 8, 42, nil, nil, nil, 2},
				{"10k 0402", 8, 25},
				{"1uF 0603", 8, 12},
				{"4k7 0402", 8, 8, nil, nil, 1},
				{"Green LED 0603", 8, 4},
				{"BSS138 SOT-23", 8, 3},
				{"LM358 SOIC-8", 12, 2, nil, "1-12"},
				{"47uF 6.3x5.4", 16, 2, nil, "rear"},
				{"STM32G0 LQFP-32", 16, 1, 50, "front"},
				{"USB-C socket", 24, 1, nil, "rear"},
			}},
			{"Rack", "One row for each bank of the machine. Lengths are from the centre of the board.", "B:C", [][]any{
				{"Bank", "Slots", "Blocked", "From right", "Pitch (mm)", "X (mm)", "Y (mm)"},
				{"front", "1-16", "8-9", "no", 12, 0, -140},
				{"rear", "17-32", nil, "yes", 12, 0, 180},
			}},
			{"Current", "What is on the machine now. Delete these rows to start from an empty rack.", "B:B", [][]any{
				{"Slot", "Part", "Width (mm)"},
				{3, "10k 0402", 8},
				{6, "100nF 0402", 8},
				{12, "22pF 0402", 8},
			}},
		})}},
	}
}
