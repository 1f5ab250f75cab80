package testcase

import (
	"math/rand/v2"

	"github.com/snug/snug/domain/rect"
)

// Labels scatters points on a square and gives each four corner positions.
func Labels(seed uint64, points int, side float64) *rect.Instance {
	random, in := rand.New(rand.NewPCG(seed, 0)), &rect.Instance{}
	for point := range points {
		x, y, width, weight := side*random.Float64(), side*random.Float64(), 20+30*random.Float64(), float64(1+random.IntN(100))
		for _, x0 := range []float64{x + 2, x - 2 - width} {
			for _, y0 := range []float64{y + 2, y - 14} {
				in.Rects = append(in.Rects, rect.Rect{Box: rect.Box{X0: x0, Y0: y0, X1: x0 + width, Y1: y0 + 12}, Weight: weight, Group: point + 1})
			}
		}
	}
	return in
}
