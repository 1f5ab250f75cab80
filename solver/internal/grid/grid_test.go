package grid

import "testing"

func TestUsualLeavesOutOnlyOddLengths(t *testing.T) {
	const columns = 1000
	for _, c := range []struct{ long, length, want int32 }{
		{long: 1, length: columns, want: 3},
		{long: 1, length: 24, want: 24},
		{long: 50, length: columns, want: columns},
	} {
		var intervals []Interval
		for i := range int32(500) {
			iv := Interval{End: 1 + i%3}
			if i < c.long {
				iv.End = c.length
			}
			intervals = append(intervals, iv)
		}
		if got := New(make([]float64, columns), []float64{1}, intervals).Usual(); got != c.want {
			t.Errorf("with %d intervals of length %d: got %d, want %d", c.long, c.length, got, c.want)
		}
	}
}
