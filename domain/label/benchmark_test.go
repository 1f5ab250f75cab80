package label_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/snug/snug/domain/label"
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/solver"
)

// towns returns places in clusters, with weights that fall off as populations do.
func towns(count int) *label.Problem {
	random, p := rand.New(rand.NewPCG(1, 2)), newMap()
	side := 200 * math.Sqrt(float64(count))
	var centre label.Point
	for i := range count {
		if i%300 == 0 {
			centre = label.Point{X: side * (random.Float64() - 0.5), Y: side * (random.Float64() - 0.5)}
		}
		weight := math.Round(1000 / max(random.Float64(), 1e-4))
		p.Features = append(p.Features, place("Neustadt an der"[:4+i%11], centre.X+500*random.NormFloat64(), centre.Y+500*random.NormFloat64(), weight))
	}
	return p
}

// heaviestFirst packs as web maps do. Nothing is quicker, so it also shows what
// the rest of Solve costs.
func heaviestFirst(_ context.Context, in *rect.Instance, _ rect.Hint) (*rect.Packing, error) {
	order, boxes := make([]int, len(in.Rects)), make([]rect.Box, len(in.Rects))
	p := &rect.Packing{Chosen: make([]bool, len(in.Rects))}
	for i, r := range in.Rects {
		order[i], boxes[i], p.Bound = i, r.Box, p.Bound+r.Weight
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(in.Rects[b].Weight, in.Rects[a].Weight) })
	index, blocked, used := rect.NewIndex(boxes), make([]bool, len(boxes)), map[int]bool{}
	for _, i := range order {
		if group := in.Rects[i].Group; !blocked[i] && !used[group] {
			p.Chosen[i], used[group] = true, true
			for j := range index.Meeting(boxes[i]) {
				blocked[j] = true
			}
		}
	}
	return p, nil
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		places int
		zoom   label.Zoom
	}{{7000, label.Zoom{First: 7, Last: 7}}, {135_000, label.Zoom{First: 2, Last: 10}}} {
		p := towns(c.places)
		p.Zoom = &c.zoom
		for n, pack := range []rect.Packer{solver.Options{}.RectPacker(), heaviestFirst} {
			b.Run(fmt.Sprintf("places=%d/packer=%s", c.places, []string{"snug", "greedy"}[n]), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					plan := solve(b, p, pack)
					b.ReportMetric(plan.Value, "weight")
					b.ReportMetric(100*plan.Gap, "%gap")
				}
			})
		}
	}
}
