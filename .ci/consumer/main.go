// Consumer is built as a module of its own, to show that the library can be
// imported. It solves the instance that it is given and verifies the answer.
package main

import (
	"context"
	"log"
	"os"

	"github.com/snug/snug/domain/bare"
	"github.com/snug/snug/exporters/result"
	"github.com/snug/snug/importers/instance"
	"github.com/snug/snug/solver"
)

func main() {
	in, _, err := instance.ReadFile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	packing, err := solver.Pack(context.Background(), in.Intervals, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	answer := bare.Result{Packing: packing}
	if verdict, err := in.Verify(answer); err != nil || !verdict.Optimal {
		log.Fatalf("the verdict is %+v, %v", verdict, err)
	}
	if err := result.WriteSummary(os.Stdout, answer); err != nil {
		log.Fatal(err)
	}
}
