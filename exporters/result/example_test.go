package result_test

import (
	"context"
	"fmt"
	"log"

	"bytes"
	"github.com/snug/snug/domain/bare"
	"github.com/snug/snug/exporters/result"
	"github.com/snug/snug/importers/instance"
	"github.com/snug/snug/solver"
)

// This does what snug solve and snug verify do.
func Example() {
	in, _, err := instance.ReadFile("../../examples/solve/jobs.json")
	if err != nil {
		log.Fatal(err)
	}
	packing, err := solver.Pack(context.Background(), in.Intervals, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := result.WriteJSON(&file, in, bare.Result{Packing: packing}); err != nil {
		log.Fatal(err)
	}

	saved, err := instance.ReadResult(&file, "result", in)
	if err != nil {
		log.Fatal(err)
	}
	verdict, err := in.Verify(saved)
	fmt.Println(verdict.Value, verdict.Optimal, err)
	// Output: 22 true <nil>
}
