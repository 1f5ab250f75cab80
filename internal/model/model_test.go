package model

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/internal/testcase"
)

// evaluate gives the whole variables their values and the running totals theirs,
// and returns the objective and whether all constraints hold.
func evaluate(t *rapid.T, m *Model, valueOf func(Name) float64) (objective float64, feasible bool) {
	values, feasible := make([]float64, len(m.Vars)), true
	for j, v := range m.Vars {
		if !v.Free() {
			values[j] = valueOf(v.Name)
			objective += v.Cost * values[j]
			feasible = feasible && values[j] <= v.Upper
		}
	}
	for _, row := range m.Rows {
		sum, seen := 0.0, map[int32]bool{}
		for _, term := range row.Terms {
			if seen[term.Var] {
				t.Fatalf("%s names %s twice", row.Name, m.Vars[term.Var].Name)
			}
			seen[term.Var] = true
			sum += float64(term.Times) * values[term.Var]
		}
		if row.Kind == totalRow {
			values[row.Index] = sum
		}
		feasible = feasible && (row.Sense != AtMost || sum <= row.Limit) && (row.Sense != AtLeast || sum >= row.Limit)
	}
	return objective, feasible
}

func TestPackingAdmitsExactlyThePackings(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Packing(t)
		g := compress(in)
		g.direct = rapid.Bool().Draw(t, "direct")
		m, counts := packing(in, g), make([]int, len(in.Intervals))
		for range min(20, 20*len(counts)) { // a walk along the edge of what is feasible
			i := rapid.IntRange(0, len(counts)-1).Draw(t, "interval")
			counts[i]++
			want, fault := in.CheckPacking(counts)
			got, feasible := evaluate(t, m, func(n Name) float64 { return float64(counts[n.Index]) })
			if feasible != (fault == nil) || feasible && math.Abs(got-want) > 1e-9*want {
				t.Fatalf("%v: the model says %g, %t; the instance %g, %v", counts, got, feasible, want, fault)
			}
			if !feasible {
				counts[i]--
			}
		}
	})
}

func TestStabbingKeepsTheOptimum(t *testing.T) {
	shape := testcase.Shape{Columns: 5, Rows: 2, Intervals: 6, Weight: testcase.Whole(0, 2), Capacity: testcase.Whole(0, 6)}
	testcase.Check(t, func(t *rapid.T) {
		in := shape.Draw(t)
		g := compress(in)
		g.direct = rapid.Bool().Draw(t, "direct")
		m, best := stabbing(in, g), math.Inf(1)
		for code := range int(math.Pow(3, float64(len(g.columns)+in.Rows))) {
			columns, rows := make([]float64, in.Columns), make([]float64, in.Rows)
			for _, c := range g.columns {
				columns[c], code = float64(code%3), code/3
			}
			for r := range rows {
				rows[r], code = float64(code%3), code/3
			}
			own := in.Shortfalls(ji.SparseOf(columns), ji.SparseOf(rows))
			valueOf := func(n Name) float64 {
				return [...][]float64{ColumnHits - 's': columns, RowHits - 's': rows, OwnHits - 's': own}[n.Kind-'s'][n.Index]
			}
			if cost, feasible := evaluate(t, m, valueOf); feasible && cost < best {
				best = cost
				for i := range own {
					if own[i]--; own[i] >= 0 {
						if _, feasible := evaluate(t, m, valueOf); feasible {
							t.Fatalf("interval %d may be hit too few times", i+1)
						}
					}
					own[i]++
				}
			}
		}
		if want := testcase.BestStabbing(in); best != want {
			t.Fatalf("the model's optimum is %g, want %g", best, want)
		}
	})
}

func TestRectanglesAdmitExactlyThePackings(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Rects(t, 16, 3, true)
		for i := range in.Rects {
			if rapid.IntRange(0, 9).Draw(t, "flatten") == 9 {
				in.Rects[i].X1 = in.Rects[i].X0
			}
		}
		m, err := rectangles(t.Context(), in, rapid.SampledFrom([]int{0, 5, 20, 1000}).Draw(t, "pairs"))
		if err != nil {
			t.Fatal(err)
		}
		chosen := make([]bool, len(in.Rects))
		agree := func() bool {
			_, fault := in.CheckPacking(chosen)
			_, feasible := evaluate(t, m, func(n Name) float64 {
				if chosen[n.Index] {
					return 1
				}
				return 0
			})
			if feasible != (fault == nil) {
				t.Fatalf("%v: the model says %t, the instance %v", chosen, feasible, fault)
			}
			return feasible
		}
		for first := range chosen { // each pair, then a maximal packing around each rectangle
			clear(chosen)
			chosen[first] = true
			for second := range first {
				chosen[second] = true
				agree()
				chosen[second] = false
			}
			for next := first + 1; next < len(chosen); next++ {
				chosen[next] = true
				chosen[next] = agree()
			}
		}
	})
}

func countTerms(m *Model) (terms int) {
	for _, row := range m.Rows {
		terms += len(row.Terms)
	}
	return terms
}

func TestModelsStaySmall(t *testing.T) {
	const n = 6000
	random := rand.New(rand.NewPCG(1, 1))
	long, spot, cluster := &ji.Instance{Columns: 1e12, Rows: 1e12}, new(rect.Instance), new(rect.Instance)
	for i := range n {
		long.Intervals = append(long.Intervals, ji.Interval{Left: i * 1e7, Right: (i + n/2) * 1e7, Row: i * 1e7, Weight: 1, Capacity: 1})
		spot.Rects = append(spot.Rects, rect.Rect{Box: rect.Box{X1: 20 + 40*random.Float64(), Y1: 12}, Weight: 1})
		x, y := 40*random.Float64(), 12*random.Float64()
		cluster.Rects = append(cluster.Rects, rect.Rect{Box: rect.Box{X0: x, Y0: y, X1: x + 30, Y1: y + 9}, Weight: 1})
	}
	onSpot, _ := Rectangles(t.Context(), spot)
	inCluster, _ := Rectangles(t.Context(), cluster)
	for name, c := range map[string]struct {
		m       *Model
		perItem int
	}{"packing": {Packing(long), 6}, "stabbing": {Stabbing(long), 6}, "one spot": {onSpot, 6}, "cluster": {inCluster, 200}} {
		if terms := countTerms(c.m); terms > c.perItem*n {
			t.Errorf("%s: %d terms for %d items", name, terms, n)
		}
	}
}

func TestWriters(t *testing.T) {
	in := &ji.Instance{Columns: 3, Rows: 1, Intervals: []ji.Interval{{Right: 1, Weight: 2.5, Capacity: 1}, {Left: 2, Right: 2, Capacity: 3}}}
	g := compress(in)
	g.direct = false
	var mps, lp bytes.Buffer
	if m := packing(in, g); m.WriteMPS(&mps, false) != nil || m.WriteLP(&lp) != nil {
		t.Fatal("cannot write")
	}
	const wantLP = `Maximize
 value: 2.5 x1 + 0 x2
Subject To
 u3: x1 - t3 = 0
 c1: t3 <= 1
 u4: - x1 + x2 - t4 + t3 = 0
 c3: t4 <= 1
 r1: x1 + x2 <= 1
Bounds
 0 <= x1 <= 1
 0 <= x2 <= 3
 t3 free
 t4 free
General
 x1
 x2
End
`
	if lp.String() != wantLP {
		t.Errorf("got\n%s", &lp)
	}
	for _, want := range []string{"OBJSENSE\n MAX\n", " E u3\n L c1\n", "'INTORG'\n x1 value 2.5\n", " x2 r1 1\n marker 'MARKER' 'INTEND'\n t3 u3 -1\n", " FR bound t4\nENDATA\n"} {
		if !bytes.Contains(mps.Bytes(), []byte(want)) {
			t.Errorf("%q is missing from\n%s", want, &mps)
		}
	}
}
