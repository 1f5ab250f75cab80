package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/solver"
)

// One machine, four hours and two jobs. The first job could run early or late.
func Example() {
	jobs := &ji.Instance{Columns: 4, Rows: 2, Intervals: []ji.Interval{
		{Row: 0, Left: 0, Right: 1, Weight: 5, Capacity: 1},
		{Row: 0, Left: 2, Right: 3, Weight: 4, Capacity: 1},
		{Row: 1, Left: 1, Right: 1, Weight: 3, Capacity: 1},
	}}
	best, err := solver.Pack(context.Background(), jobs, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(best.Counts, best.Value, best.Bound, best.Optimal)
	// Output: [0 1 1] 7 7 true
}
