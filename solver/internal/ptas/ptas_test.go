package ptas

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/internal/testcase"
)

// labels returns four candidates for each of n points, gap away from its corners.
// The points lie in a square that gives each the area of room labels.
func labels(n int, room, gap float64) *rect.Instance {
	const width, height = 40, 10
	in, random := &rect.Instance{}, rand.New(rand.NewPCG(1, 1))
	side := math.Sqrt(float64(n) * room * width * height)
	for group := 1; group <= n; group++ {
		x, y, weight := math.Round(side*random.Float64()), math.Round(side*random.Float64()), float64(1+random.IntN(100))
		for _, x0 := range []float64{x + gap, x - gap - width} {
			for _, y0 := range []float64{y + gap, y - gap - height} {
				in.Rects = append(in.Rects, rect.Rect{Box: rect.Box{X0: x0, Y0: y0, X1: x0 + width, Y1: y0 + height}, Weight: weight, Group: group})
			}
		}
	}
	return in
}

func solve(ctx context.Context, t rapid.TB, in *rect.Instance, opts Options) (Result, float64) {
	t.Helper()
	result, err := Solve(ctx, in, opts)
	if err != nil {
		t.Fatal(err)
	}
	weight, err := in.CheckPacking(result.Chosen)
	if err != nil {
		t.Fatal(err)
	}
	return result, weight
}

func TestGuaranteeAndBound(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		groups := rapid.Bool().Draw(t, "groups")
		in := testcase.Rects(t, 20, rapid.IntRange(1, 3).Draw(t, "ratio"), groups)
		if rapid.Bool().Draw(t, "no unit") {
			for i := range in.Rects {
				in.Rects[i].Weight /= 3
			}
		}
		b := heightRatio(in)
		k := rapid.SampledFrom([]int{b + 1, b + 2, b + 3, 0, math.MaxInt}).Draw(t, "k")
		result, weight := solve(t.Context(), t, in, Options{K: k})
		best := testcase.BestRects(in)
		if result.Bound < best-1e-6 || weight < result.Guarantee*best-1e-6 || result.Guarantee > 0 && weight < result.Guarantee*result.Bound-1e-6 {
			t.Fatalf("weight %g, optimum %g, %+v", weight, best, result)
		}
		if want := 1 - float64(b)/float64(result.K); !groups && math.Abs(result.Guarantee-want) > 1e-12 {
			t.Fatalf("guarantee %g, want %g", result.Guarantee, want)
		}
	})
}

func TestEveryShiftIsSolvedExactly(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Rects(t, 24, rapid.IntRange(1, 2).Draw(t, "ratio"), rapid.Bool().Draw(t, "groups"))
		s, k := newScheme(in), rapid.IntRange(2, 9).Draw(t, "k")
		for j := range min(k, s.lines+1) {
			left := &rect.Instance{}
			for _, it := range s.items {
				cleared := false
				for line := it.firstLine; line <= it.lastLine; line++ {
					cleared = cleared || int(line)%k == j
				}
				if !cleared {
					left.Rects = append(left.Rects, it.Rect)
				}
			}
			shift, err := s.solveShift(t.Context(), k, j, math.MaxInt)
			if want := testcase.BestRects(left); err != nil || shift.weight != want {
				t.Fatalf("shift %d weighs %g, want %g; error %v", j, shift.weight, want, err)
			}
			chosen := make([]bool, len(in.Rects))
			for _, i := range shift.members {
				chosen[i] = true
			}
			if weight, err := in.CheckPacking(chosen); err != nil || s.scale.Count(weight) != shift.weight {
				t.Fatalf("shift %d claims %g but packs %g; error %v", j, shift.weight, weight, err)
			}
		}
	})
}

func TestLabels(t *testing.T) {
	for gap, want := range map[float64]float64{0: 3. / 4, 2: 2. / 4} {
		in := labels(300, 2, gap)
		result, weight := solve(t.Context(), t, in, Options{K: 4, Threads: 1})
		if result.Guarantee != want || weight < want*result.Bound {
			t.Errorf("gap %g: weight %g, bound %g, guarantee %g, want %g", gap, weight, result.Bound, result.Guarantee, want)
		}
		if again, _ := solve(t.Context(), t, in, Options{K: 4, Threads: 4}); !reflect.DeepEqual(result, again) {
			t.Errorf("gap %g: the result depends on the number of threads", gap)
		}
	}
}

func TestScatteredGroupHasNoGuarantee(t *testing.T) {
	in := &rect.Instance{}
	for y := 0.0; y < 20; y += 2 {
		in.Rects = append(in.Rects, rect.Rect{Box: rect.Box{Y0: y, X1: 1, Y1: y + 1}, Weight: 1, Group: 1})
	}
	if result, weight := solve(t.Context(), t, in, Options{K: 3}); weight != 1 || result.Guarantee != 0 || !math.IsInf(result.Bound, 1) {
		t.Errorf("weight %g, %+v", weight, result)
	}
}

func TestHeightsThatDifferByRoundingHaveRatioOne(t *testing.T) {
	in := &rect.Instance{Rects: []rect.Rect{{Box: rect.Box{Y0: 0.1, Y1: 12.2}}, {Box: rect.Box{Y0: 1000.3, Y1: 1012.4}}}}
	if b := heightRatio(in); b != 1 {
		t.Errorf("B = %d", b)
	}
}

func TestRefusals(t *testing.T) {
	high := func(heights ...float64) *rect.Instance {
		in := &rect.Instance{}
		for _, height := range heights {
			in.Rects = append(in.Rects, rect.Rect{Box: rect.Box{Y1: height}, Weight: 1})
		}
		return in
	}
	for _, c := range []struct {
		in   *rect.Instance
		k    int
		want string
	}{
		{high(1, 0), 0, "rectangle 2 has height 0"},
		{high(2, 5), 3, "k above B = 3"},
		{high(1), -1, "k is -1"},
	} {
		_, err := Solve(t.Context(), c.in, Options{K: c.k})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want … %s …", err, c.want)
		}
	}
}

func TestStateLimit(t *testing.T) {
	// Each of 30 long rectangles has a rival at the far left, so every subset of them is a state.
	comb := &rect.Instance{}
	for y := 0.0; y < 60; y += 2 {
		comb.Rects = append(comb.Rects, rect.Rect{Box: rect.Box{Y0: y, X1: 1, Y1: y + 1}, Weight: 1}, rect.Rect{Box: rect.Box{Y0: y, X1: 9, Y1: y + 1}, Weight: 2})
	}
	s := newScheme(comb)
	s.maxOpen = 1000
	if _, err := s.solve(t.Context(), Options{K: 20}); !errors.Is(err, ErrTooLarge) || !strings.HasSuffix(err.Error(), "try a smaller k, down to 2") {
		t.Errorf("got %v", err)
	}
	if _, err := s.solveShifts(t.Context(), 4, 10); !errors.Is(err, ErrTooLarge) {
		t.Errorf("with a budget of 10 states got %v", err)
	}
	s.maxOpen = 5
	if result, err := s.solve(t.Context(), Options{}); err != nil || result.K != 3 {
		t.Errorf("the default k is %d, want the last that fits, 3; error %v", result.K, err)
	}
}

func TestEndedContextPromisesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, weight := solve(ctx, t, labels(50, 2, 0), Options{}); weight == 0 || result.Guarantee != 0 || !math.IsInf(result.Bound, 1) {
		t.Errorf("weight %g, guarantee %g, bound %g", weight, result.Guarantee, result.Bound)
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, n := range []int{1e3, 1e4} {
		for _, k := range []int{2, 4, 6} {
			b.Run(fmt.Sprintf("labels=%d/k=%d", n, k), func(b *testing.B) {
				in := labels(n, 2, 0)
				b.ReportAllocs()
				for b.Loop() {
					solve(b.Context(), b, in, Options{K: k})
				}
			})
		}
	}
}
