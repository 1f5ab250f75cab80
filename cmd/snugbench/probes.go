package main

import (
	"archive/zip"
	"fmt"
	"io"
	"math"
	"strings"
)

var probes = []probe{
	{"a table that unzips to 2 GiB", "feeders a.csv.gz --slots 60", repeated("Part,Picks\n", "resistor,100000\n", 1<<27, ""), "limit of 1024 MiB"},
	{"a workbook that unzips to 1 GiB", "feeders a.xlsx --slots 60", swollenWorkbook, "limit of 512 MiB"},
	{"GeoJSON that unzips to 2 GiB", "label a.geojson.gz", repeated(`{"type":"FeatureCollection","features":[`, strings.Repeat(" ", 1024), 1<<21, "]}"), "larger than 128 MiB"},
	{"GeoJSON nested a million deep", "label a.geojson", repeated(`{"type":"Feature","properties":{"name":`, "[", 1e6, ""), "max depth"},
	{"YAML whose aliases make 10^12 values", "label --config a.yaml", swollenYAML, "limit of 2000000 values"},
	{"a million feeders", "feeders a.csv --slots 60", feederList(1e6, 60), "more than 20000 feeders"},
	{"a picture of 10^10 pixels", "label a.csv --size 100000x100000 -o a.png", towns(10, 3), "100 million pixels"},
	{"a weight of NaN", "solve a.csv", text("x0,y0,x1,y1,weight\n0,0,1,1,NaN\n"), "not a number"},
	{"an infinite coordinate", "label a.geojson", text(`{"type":"Feature","properties":{"name":"A"},"geometry":{"type":"Point","coordinates":[1e999,0]}}`), "not two numbers"},
	{"weights whose sum would overflow", "solve a.csv", repeated("x0,y0,x1,y1,weight\n", "0,0,1,1,1e308\n", 2, ""), "from 0 to 1e+15"},
	{"an empty file", "schedule a.csv", text(""), "nothing to read"},

	{"20,000 points on one spot", "label a.csv --zoom 5", rows("name,lon,lat", 20_000, func(_ dice, i int) string { return fmt.Sprintf("Town %d,10,50", i) }), ""},
	{"10,000 equal labels, twelve times what fits", "label a.csv --zoom 6", towns(10_000, 20), ""},
	{"a grid of 10^12 columns", "solve a.json -o result.json", text(`{"columns":1000000000000,"rows":2,"intervals":[
		{"left":1,"right":999999999999,"row":1},{"left":7,"right":1000000000000,"row":2,"weight":2}]}`), ""},
	{"1,000 jobs with windows of 10^12 units", "schedule a.csv", rows("Job,Release,Deadline,Duration", 1000, func(d dice, i int) string {
		return fmt.Sprintf("J%d,0,1000000000000,%d", i, d.between(1, 1e6))
	}), ""},
	{"1,000 items with windows of 10^12 units", "service a.csv", rows("Item,From,To", 1000, func(d dice, i int) string {
		from := int64(d.between(0, 1e7)) * 1e6
		return fmt.Sprintf("I%d,%d,%d", i, from, from+1e12)
	}), ""},

	{"90 feeders on 70 slots", "feeders a.csv --slots 70", feederList(90, 70), ""},
	{"900 feeders on 700 slots", "feeders a.csv --slots 700", feederList(900, 700), ""},
	{"5,000 labels", "label a.csv --zoom 6 -o map.geojson", towns(5000, 3), ""},
	{"50,000 labels", "label a.csv --zoom 6 -o map.geojson", towns(50_000, 3), ""},
	{"500 jobs on 4 machines", "schedule a.csv --machines 4", jobList(500), ""},
	{"5,000 jobs on 4 machines", "schedule a.csv --machines 4", jobList(5000), ""},
	{"1,000 items", "service a.csv --run-cost 40", itemList(1000), ""},
	{"10,000 items", "service a.csv --run-cost 40", itemList(10_000), ""},
}

func text(s string) content { return repeated(s, "", 0, "") }

func repeated(head, middle string, times int, tail string) content {
	return func(w io.Writer) {
		fmt.Fprint(w, head)
		const atOnce = 1024
		for block := strings.Repeat(middle, atOnce); times >= atOnce; times -= atOnce {
			fmt.Fprint(w, block)
		}
		fmt.Fprint(w, strings.Repeat(middle, times), tail)
	}
}

func rows(header string, count int, row func(d dice, i int) string) content {
	return func(w io.Writer) {
		fmt.Fprintln(w, header)
		d := newDice(count)
		for i := range count {
			fmt.Fprintln(w, row(d, i))
		}
	}
}

func swollenWorkbook(w io.Writer) {
	archive := zip.NewWriter(w)
	defer archive.Close()
	if part, err := archive.Create("xl/workbook.xml"); err == nil {
		repeated("", " ", 1<<30, "")(part)
	}
}

// swollenYAML has twelve lists, each of which names the one before ten times.
func swollenYAML(w io.Writer) {
	fmt.Fprintln(w, "list0: &list0 x")
	for i := range 12 {
		fmt.Fprintf(w, "list%d: &list%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*list%d,", i), 10))
	}
}

// feederList allows each feeder a stretch of 10 to 40 slots.
func feederList(count, slots int) content {
	return rows("Part,Width,Picks,Allowed", count, func(d dice, i int) string {
		widths, length := [...]int{8, 8, 8, 8, 8, 12, 16, 24}, d.between(10, 40)
		first := d.between(1, slots-length+1)
		return fmt.Sprintf("P%d,%d,%d,%d-%d", i, widths[d.IntN(len(widths))], d.between(1, 40), first, first+length-1)
	})
}

// towns scatters so many to the square degree. At zoom 6, that has room for fewer than two labels.
func towns(count int, density float64) content {
	side := math.Sqrt(float64(count) / density)
	return rows("name,lon,lat", count, func(d dice, i int) string {
		return fmt.Sprintf("Town %d,%.4f,%.4f", i%100, side*d.Float64(), side*(d.Float64()-0.5))
	})
}

// jobList has about half as much work again as four machines can do.
func jobList(count int) content {
	return rows("Job,Release,Deadline,Duration,Profit", count, func(d dice, i int) string {
		release, duration := d.IntN(5*count/2), d.between(3, 27)
		return fmt.Sprintf("J%d,%d,%d,%d,%d", i, release, release+duration+d.IntN(30), duration, d.between(10, 99))
	})
}

// itemList has two windows for each item, over as many days as there are items.
func itemList(count int) content {
	return rows("Item,From,To,Penalty", 2*count, func(d dice, i int) string {
		from := d.IntN(count)
		return fmt.Sprintf("I%d,%d,%d,%d", i/2, from, from+d.IntN(14), 10+i/2%30)
	})
}
