package compact

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/internal/testcase"
)

func TestRenumberingKeepsBothOptima(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Shape{Columns: 8, Intervals: 7, Weight: testcase.Whole(0, 2), Capacity: testcase.Whole(0, 3)}.Draw(t)
		rows, rowOf := Rows(in)
		columns, spans := Columns(in)
		small := &ji.Instance{
			Columns: len(columns), ColumnCapacity: ji.Each(columns.Capacities(in.ColumnCapacity)),
			Rows: len(rows), RowCapacity: ji.Each(rows.Capacities(in.RowCapacity)),
		}
		for i, iv := range in.Intervals {
			iv.Left, iv.Right, iv.Row = int(spans[i].First), int(spans[i].End)-1, int(rowOf[i])
			small.Intervals = append(small.Intervals, iv)
		}
		if err := small.ValidatePacking(); err != nil {
			t.Fatal(err)
		}
		if got, want := testcase.BestPacking(small), testcase.BestPacking(in); got != want {
			t.Fatalf("the best packing is %g, want %g", got, want)
		}
		if got, want := testcase.BestStabbing(small), testcase.BestStabbing(in); got != want {
			t.Fatalf("the best stabbing is %g, want %g", got, want)
		}
	})
}
