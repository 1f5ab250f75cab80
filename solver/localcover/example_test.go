package localcover_test

import (
	"fmt"
	"log"

	"github.com/snug/snug/solver/localcover"
)

// Bookings of one room are sets of hours. In order of their last hours, every
// later booking that clashes with one holds its last hour, so raising that hour
// alone is a local cover. Then β is 1 and the packing is optimal.
func ExamplePack() {
	bookings := []localcover.Set{
		{Elements: []int{9, 10}, Weight: 40},
		{Elements: []int{10, 11, 12}, Weight: 70},
		{Elements: []int{11, 12, 13}, Weight: 50},
		{Elements: []int{13, 14}, Weight: 10},
	}
	lastHour := func(set int, shortfalls []float64) []localcover.Raise {
		hours := bookings[set].Elements
		return []localcover.Raise{{Element: hours[len(hours)-1], Amount: shortfalls[set]}}
	}
	result, err := localcover.Pack(24, bookings, lastHour)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Chosen, "value", result.Value, "bound", result.Bound, "β", result.Beta)
	// Output: [true false true false] value 90 bound 90 β 1
}
