// Consumer is built as a module of its own, to show that the library can be
// imported. Its body is the README's example.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/snug/snug/configs"
	"github.com/snug/snug/importers/smt"
	"github.com/snug/snug/solver"
)

func main() {
	settings := configs.Defaults()
	settings.Feeders.Rack = "rack.yaml"
	problem, err := smt.Read(settings, "feeders.xlsx")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := problem.Solve(context.Background(), solver.Options{}.Packer())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Value, plan.Bound, plan.Optimal)
}
