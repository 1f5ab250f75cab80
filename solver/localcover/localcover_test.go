package localcover

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/testcase"
	"github.com/snug/snug/solver/internal/alg1"
)

func mask(set Set) (bits int) {
	for _, e := range set.Elements {
		bits |= 1 << e
	}
	return bits
}

func bruteForce(sets []Set, taken int) float64 {
	if len(sets) == 0 {
		return 0
	}
	best := bruteForce(sets[1:], taken)
	if bits := mask(sets[0]); bits&taken == 0 {
		best = max(best, sets[0].Weight+bruteForce(sets[1:], taken|bits))
	}
	return best
}

func TestGuarantee(t *testing.T) {
	const elements, largest = 8, 3
	set := rapid.Custom(func(t *rapid.T) Set {
		return Set{
			Elements: rapid.SliceOfNDistinct(rapid.IntRange(0, elements-1), 1, largest, rapid.ID).Draw(t, "elements"),
			Weight:   testcase.Decimal(9).Draw(t, "weight"),
		}
	})
	testcase.Check(t, func(t *rapid.T) {
		sets := rapid.SliceOfN(set, 0, 14).Draw(t, "sets")
		result, err := Pack(elements, sets, nil)
		if err != nil {
			t.Fatal(err)
		}
		taken, weight := 0, 0.0
		for s, chosen := range result.Chosen {
			if chosen {
				if taken&mask(sets[s]) != 0 {
					t.Fatalf("set %d is not disjoint from the others", s)
				}
				taken, weight = taken|mask(sets[s]), weight+sets[s].Weight
			}
		}
		const tolerance = 1e-9
		if math.Abs(weight-result.Value) > tolerance || result.Beta > largest+tolerance ||
			result.Bound < bruteForce(sets, 0)-tolerance || result.Bound > result.Beta*weight+tolerance {
			t.Fatalf("weight %g, optimum %g, %+v", weight, bruteForce(sets, 0), result)
		}
	})
}

func TestALG1IsASpecialCase(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Shape{Columns: 20, Rows: 8, Intervals: 30, Weight: testcase.Whole(0, 20)}.Draw(t)
		slices.SortStableFunc(in.Intervals, func(a, b ji.Interval) int { return a.Right - b.Right })
		sets := make([]Set, len(in.Intervals))
		for i, iv := range in.Intervals {
			sets[i] = Set{Elements: []int{in.Columns + iv.Row}, Weight: iv.Weight}
			for c := iv.Left; c <= iv.Right; c++ {
				sets[i].Elements = append(sets[i].Elements, c)
			}
		}
		result, err := Pack(in.Columns+in.Rows, sets, func(i int, shortfalls []float64) []Raise {
			return []Raise{{in.Intervals[i].Right, shortfalls[i]}, {in.Columns + in.Intervals[i].Row, shortfalls[i]}}
		})
		if err != nil {
			t.Fatal(err)
		}
		counts, hits := alg1.Solve(in)
		if result.Beta > alg1.Ratio ||
			!slices.EqualFunc(counts, result.Chosen, func(count int, chosen bool) bool { return chosen == (count == 1) }) ||
			!slices.Equal(hits.Columns, ji.SparseOf(result.Prices[:in.Columns])) ||
			!slices.Equal(hits.Rows, ji.SparseOf(result.Prices[in.Columns:])) {
			t.Fatalf("got %+v, want %v and %v", result, counts, hits)
		}
	})
}

func TestErrors(t *testing.T) {
	pair := []Set{{[]int{0, 1}, 2}, {[]int{1}, 3}}
	raising := func(r Raise) Rule { return func(int, []float64) []Raise { return []Raise{r} } }
	for _, c := range []struct {
		sets []Set
		rule Rule
		want string
	}{
		{[]Set{{[]int{0}, math.NaN()}}, nil, "set 0: weight NaN is negative or out of range"},
		{[]Set{{nil, 1}}, nil, "set 0 has no elements; give it one of its own"},
		{[]Set{{[]int{2}, 1}}, nil, "set 0: element 2 is outside 0 to 1"},
		{[]Set{{[]int{1, 0, 1}, 1}}, nil, "set 0 lists element 1 twice"},
		{pair, raising(Raise{0, 2}), "the local cover for set 0 pays set 1 only 0 of 2"},
		{pair, raising(Raise{1, 1}), "the local cover for set 0 pays set 0 only 1 of 2"},
		{pair, raising(Raise{1, -1}), "the local cover for set 0 raises element 1 by -1, which is out of range"},
		{pair, raising(Raise{2, 1}), "the local cover for set 0 raises element 2 by 1, which is out of range"},
	} {
		if _, err := Pack(2, c.sets, c.rule); err == nil || err.Error() != c.want {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
