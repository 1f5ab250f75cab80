package feeder_test

import (
	"context"
	"fmt"
	"log"

	"github.com/snug/snug/domain/feeder"
	"github.com/snug/snug/solver"
)

func ExampleProblem_Solve() {
	front, err := feeder.NewBank("front", feeder.Range{First: 1, Last: 4}, feeder.Point{X: 50, Y: -100}, 10)
	if err != nil {
		log.Fatal(err)
	}
	problem := feeder.Problem{
		Rack: feeder.Rack{Banks: []feeder.Bank{front}, SlotsByWidth: map[int]int{8: 1, 12: 2}},
		Boards: []feeder.Board{{Feeders: []feeder.Feeder{
			{Part: "100nF", Width: 8, Picks: 30, Priority: 30},
			{Part: "10k", Width: 8, Picks: 12, Priority: 12},
			{Part: "LM358", Width: 12, Picks: 2, Priority: 2},
			{Part: "TL431", Width: 8, Picks: 1, Priority: 1},
		}}},
		Current: []feeder.Loaded{{Slot: 4, Part: "10k"}},
	}
	plan, err := problem.Solve(context.Background(), solver.Options{}.Packer())
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range plan.Setups[0].Feeders {
		fmt.Println(p.Slots, p.Action, p.Feeder.Part)
	}
	fmt.Println(plan.Unplaced[0].Feeder.Part+":", plan.Unplaced[0].Reason)
	fmt.Println("priority", plan.Value, "optimal", plan.Optimal)
	// Output:
	// 1 load 100nF
	// 2–3 load LM358
	// 4 keep 10k
	// TL431: no slot is left on the rack
	// priority 44 optimal true
}
