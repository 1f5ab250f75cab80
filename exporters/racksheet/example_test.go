package racksheet_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/snug/snug/configs"
	"github.com/snug/snug/exporters/racksheet"
	"github.com/snug/snug/importers/smt"
	"github.com/snug/snug/solver"
)

// This is what "snug feeders feeders.xlsx --rack rack.yaml -o plan.xlsx" does.
func Example() {
	settings := configs.Defaults()
	settings.Feeders.Rack = "../../examples/feeders/rack.yaml"
	problem, err := smt.Read(settings, "../../examples/feeders/feeders.xlsx")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := problem.Solve(context.Background(), solver.Options{}.Packer())
	if err != nil {
		log.Fatal(err)
	}
	if err := racksheet.WriteXLSX(io.Discard, plan); err != nil {
		log.Fatal(err)
	}
	fmt.Println("priority", plan.Value, "optimal", plan.Optimal)
	// Output: priority 479 optimal true
}
