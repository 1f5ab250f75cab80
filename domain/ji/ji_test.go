package ji_test

import (
	"math"
	"strings"
	"testing"

	"github.com/snug/snug/domain/ji"
)

// threeIntervals has two on row 1, at either end, and one on row 2 that overlaps both.
func threeIntervals() *ji.Instance {
	return &ji.Instance{Columns: 5, Rows: 2, ColumnCapacity: ji.Each([]float64{2, 1, 2, 2, 2}), Intervals: []ji.Interval{
		{Left: 0, Right: 2, Row: 0, Weight: 3, Capacity: 1},
		{Left: 3, Right: 4, Row: 0, Weight: 4, Capacity: 1},
		{Left: 0, Right: 3, Row: 1, Weight: 5, Capacity: 1},
	}}
}

func requireFault(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

func TestValidationSaysWhere(t *testing.T) {
	for want, spoil := range map[string]func(*ji.Instance){
		"interval 2: left 4 is past right 1":       func(in *ji.Instance) { in.Intervals[1].Right = 0 },
		"interval 2: columns 4 to 6 lie outside":   func(in *ji.Instance) { in.Intervals[1].Right = 5 },
		"interval 3: row 3 lies outside":           func(in *ji.Instance) { in.Intervals[2].Row = 2 },
		"interval 1: weight NaN":                   func(in *ji.Instance) { in.Intervals[0].Weight = math.NaN() },
		"interval 1: capacity 0.5 must be a whole": func(in *ji.Instance) { in.Intervals[0].Capacity = 0.5 },
		"lists 5 numbers for 6 columns":            func(in *ji.Instance) { in.Columns = 6 },
		"row capacity +Inf":                        func(in *ji.Instance) { in.RowCapacity = ji.Uniform(math.Inf(1)) },
	} {
		in := threeIntervals()
		spoil(in)
		requireFault(t, in.ValidatePacking(), want)
	}
	in := threeIntervals()
	in.Intervals[0].Weight = 1.5
	requireFault(t, in.ValidateStabbing(), "interval 1: weight 1.5 must be a whole")
}

func TestCheckPacking(t *testing.T) {
	in := threeIntervals()
	if value, err := in.CheckPacking([]int{0, 1, 1}); value != 9 || err != nil {
		t.Errorf("got %v, %v; want 9", value, err)
	}
	for want, counts := range map[string][]int{
		"row 1 holds 2": {1, 1, 0}, "column 2 holds 2": {1, 0, 1}, "interval 2 holds 2": {0, 2, 0},
		"packed -1 times": {-1, 0, 0}, "2 counts for 3": {0, 0},
	} {
		_, err := in.CheckPacking(counts)
		requireFault(t, err, want)
	}
}

func TestPackingBoundAddsWhatIsUnpaid(t *testing.T) {
	// Column 4 costs 2 × 1.25 and row 1 costs 2.5; the intervals are left 0.5, 0.25 and 3.75.
	in, prices := threeIntervals(), ji.Prices{Columns: ji.Sparse{{Index: 3, Amount: 1.25}}, Rows: ji.Sparse{{Index: 0, Amount: 2.5}}}
	if bound, err := in.PackingBound(prices); bound != 9 || err != nil {
		t.Errorf("got %v, %v; want 9.5 rounded down", bound, err)
	}
	prices.Rows[0].Amount = -1
	_, err := in.PackingBound(prices)
	requireFault(t, err, "row 1: price -1")
}

func TestCheckStabbing(t *testing.T) {
	in, hits := threeIntervals(), ji.Hits{Columns: ji.Sparse{{Index: 1, Amount: 3}}, Rows: ji.Sparse{{Index: 1, Amount: 2}}, Intervals: []float64{0, 4, 0}}
	if cost, err := in.CheckStabbing(hits); cost != 9 || err != nil {
		t.Errorf("got %v, %v; want 9", cost, err)
	}
	hits.Intervals[1] = 3
	_, err := in.CheckStabbing(hits)
	requireFault(t, err, "interval 2 is hit 1 times too few")
}

func TestStabbingBoundScalesDownAnOverfullPacking(t *testing.T) {
	if bound, err := threeIntervals().StabbingBound([]float64{1, 1, 1}); bound != 6 || err != nil {
		t.Errorf("got %v, %v; want half of 12", bound, err)
	}
}
