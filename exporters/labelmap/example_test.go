package labelmap_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/snug/snug/domain/label"
	"github.com/snug/snug/exporters/labelmap"
	"github.com/snug/snug/importers/places"
	"github.com/snug/snug/solver"
)

// This does what snug label towns.geojson --weight population --zoom 8 -o map.svg does.
func Example() {
	problem, err := places.Read("../../examples/label/towns.geojson", places.Options{Weight: "population"})
	if err != nil {
		log.Fatal(err)
	}
	problem.Zoom = &label.Zoom{First: 8, Last: 8}
	fonts, err := labelmap.LoadFonts(problem)
	if err != nil {
		log.Fatal(err)
	}
	plan, err := problem.Solve(context.Background(), solver.Options{}.RectPacker(), fonts.Measure)
	if err != nil {
		log.Fatal(err)
	}
	if err := fonts.WriteSVG(io.Discard, plan); err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Placed, "of", plan.Total, "placed; optimal:", plan.Optimal)
	fmt.Println(plan.Labels[0].Text, "lies", plan.Labels[0].Position)
	// Output:
	// 127 of 127 placed; optimal: true
	// Roma lies NE
}
