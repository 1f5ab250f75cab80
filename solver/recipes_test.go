package solver_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/solver"
)

// Each base of a long sequence is a column and each fragment is a row. Every
// place and strand where a fragment aligns well is an interval, weighted by its score.
func ExamplePack_dnaFragments() {
	const sequence = "ATGGCGTACCTTAGGCATCGATTACAGGCT"
	fragments := []string{"GGCGTACC", "TGTAATCG", "TTAGGCA", "TACCTTAGG", "GGCT"}

	otherStrand := func(fragment string) string {
		bases := []byte(strings.NewReplacer("A", "T", "T", "A", "C", "G", "G", "C").Replace(fragment))
		slices.Reverse(bases)
		return string(bases)
	}
	in := &ji.Instance{Columns: len(sequence), Rows: len(fragments)}
	var strands []string
	for row, fragment := range fragments {
		for strand, bases := range []string{fragment, otherStrand(fragment)} {
			for left := 0; left+len(bases) <= len(sequence); left++ {
				score := len(bases) // 1 for a match and −2 for a mismatch
				for k := range bases {
					if bases[k] != sequence[left+k] {
						score -= 3
					}
				}
				if score > 0 {
					in.Intervals = append(in.Intervals, ji.Interval{
						Left: left, Right: left + len(bases) - 1, Row: row, Weight: float64(score), Capacity: 1,
					})
					strands = append(strands, []string{"forward", "reverse"}[strand])
				}
			}
		}
	}

	packing, err := solver.Pack(context.Background(), in, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i, iv := range in.Intervals {
		if packing.Counts[i] > 0 {
			fmt.Printf("%s at %d-%d, %s\n", fragments[iv.Row], iv.Left+1, iv.Right+1, strands[i])
		}
	}
	fmt.Println("score", packing.Value, "optimal", packing.Optimal)
	// Output:
	// GGCGTACC at 3-10, forward
	// TGTAATCG at 19-26, reverse
	// TTAGGCA at 11-17, forward
	// GGCT at 27-30, forward
	// score 27 optimal true
}

// Each cache location gets its own stretch of columns, one for each step of the
// trace. An access that could be a hit is a row, with an interval back to the
// item's previous access in each location that may hold the item.
func ExamplePack_cacheHits() {
	const trace, locations = "abcabdacbdcadb", 2
	allowed := map[rune][]int{'a': {0}, 'b': {0, 1}, 'c': {1}, 'd': {0, 1}}

	in := &ji.Instance{Columns: locations * len(trace), Rows: len(trace)}
	for now, item := range trace {
		previous := strings.LastIndex(trace[:now], string(item))
		if previous < 0 {
			continue // the first access always misses
		}
		for _, location := range allowed[item] {
			start := location * len(trace)
			in.Intervals = append(in.Intervals, ji.Interval{
				Left: start + previous, Right: start + now - 1, Row: now, Weight: 1, Capacity: 1,
			})
		}
	}

	packing, err := solver.Pack(context.Background(), in, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(packing.Value, "hits in", len(trace), "accesses, optimal", packing.Optimal)
	// Output: 6 hits in 14 accesses, optimal true
}

// A rule about two numeric attributes is a rectangle. Disjoint rules address no
// customer twice, so their values add up.
func ExamplePackRects_associationRules() {
	rule := func(fromAge, toAge, fromBalance, toBalance, value float64) rect.Rect {
		return rect.Rect{Box: rect.Box{X0: fromAge, X1: toAge, Y0: fromBalance, Y1: toBalance}, Weight: value}
	}
	in := &rect.Instance{Rects: []rect.Rect{
		rule(28, 52, 10, 29, 90),
		rule(20, 34, 5, 24, 55),
		rule(35, 49, 15, 34, 60),
		rule(45, 64, 30, 49, 45),
		rule(50, 70, 20, 39, 40),
		rule(18, 30, 25, 44, 20),
	}}

	packing, err := solver.PackRects(context.Background(), in, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i, r := range in.Rects {
		if packing.Chosen[i] {
			fmt.Printf("age %g-%g with balance %g-%g\n", r.X0, r.X1, r.Y0, r.Y1)
		}
	}
	fmt.Println("value", packing.Value, "optimal", packing.Optimal)
	// Output:
	// age 20-34 with balance 5-24
	// age 35-49 with balance 15-34
	// age 50-70 with balance 20-39
	// age 18-30 with balance 25-44
	// value 175 optimal true
}

// Straight cuts divide an array of tasks among a mesh of processors. A block two
// tasks high that is too much for one processor must be cut: across, between its
// two rows, or down, between two of its columns. The cuts across are the
// instance's rows and the cuts down are its columns.
func ExampleStab_loadBalancing() {
	const limit = 12
	loads := [][]int{
		{1, 1, 4, 4, 1, 1},
		{1, 1, 3, 3, 1, 1},
		{1, 1, 4, 4, 1, 1},
		{1, 1, 2, 2, 1, 1},
		{6, 6, 6, 6, 6, 6},
	}

	in := &ji.Instance{Columns: len(loads[0]) - 1, Rows: len(loads) - 1}
	for row := range in.Rows {
		for left := range in.Columns {
			// Cutting the narrowest overloaded block from here cuts the wider ones too.
			load := loads[row][left] + loads[row+1][left]
			for cut := left; cut < in.Columns; cut++ {
				if load += loads[row][cut+1] + loads[row+1][cut+1]; load > limit {
					// Costing more than a cut, the interval itself is never bought.
					in.Intervals = append(in.Intervals, ji.Interval{Left: left, Right: cut, Row: row, Weight: 1, Capacity: 2})
					break
				}
			}
		}
	}

	stabbing, err := solver.Stab(context.Background(), in, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, cut := range stabbing.Rows {
		fmt.Println("cut below row", cut.Index+1)
	}
	for _, cut := range stabbing.Columns {
		fmt.Println("cut right of column", cut.Index+1)
	}
	fmt.Println(stabbing.Value, "cuts, optimal", stabbing.Optimal)
	// Output:
	// cut below row 4
	// cut right of column 3
	// 2 cuts, optimal true
}
