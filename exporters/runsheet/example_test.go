package runsheet_test

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/snug/snug/configs"
	"github.com/snug/snug/exporters/runsheet"
	"github.com/snug/snug/importers/itemlist"
	"github.com/snug/snug/solver"
)

// This is what snug service items.csv --run-cost 10 does.
func Example() {
	items := strings.NewReader("Item,From,To,Penalty\nBoiler,1,4,\nPump,4,9,25\nFan,7,8,6\n")
	problem, _, err := itemlist.Read(items, "items.csv", configs.Service{RunCost: 10})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := problem.Solve(context.Background(), solver.Options{}.Stabber())
	if err != nil {
		log.Fatal(err)
	}
	if err := runsheet.WriteText(os.Stdout, plan, 0, false); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Run  Cost  Serves
	//   4    10  Boiler, Pump
	//
	// Dropped  Cost  Reason
	// Fan         6  serving it would cost no less than its penalty
	//
	// Runs: 1 for 3 items, 1 to 9
	// Cost: 16 (optimal)
}
