package gantt_test

import (
	"context"
	"log"
	"os"

	"github.com/snug/snug/configs"
	"github.com/snug/snug/exporters/gantt"
	"github.com/snug/snug/importers/joblist"
	"github.com/snug/snug/solver"
)

// This is what snug schedule bookings.csv -o plan.csv does.
func Example() {
	problem, _, err := joblist.ReadFile("../../examples/schedule/bookings.csv", configs.Schedule{Machines: 1})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := problem.Solve(context.Background(), solver.Options{}.Packer())
	if err != nil {
		log.Fatal(err)
	}
	if err := gantt.WriteCSV(os.Stdout, plan); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Job,Machine,Start,End,Duration,Profit,Left out because
	// Choir,1,9:00,11:00,2h,60,
	// Lecture,1,11:00,13:00,2h,80,
	// Wedding,1,15:00,23:00,8h,300,
	// Dance class,,,,,,its time goes to Choir and Lecture
	// Film club,,,,,,its time goes to Wedding
	// Job fair,,,,,,"its time goes to Choir, Lecture and Wedding"
	// Quiz night,,,,,,its time goes to Wedding
	// Rehearsal,,,,,,its time goes to Wedding
	// Yoga,,,,,,"its time goes to Choir, Lecture and Wedding"
}
