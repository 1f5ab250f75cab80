package instance

import (
	"io"

	"github.com/snug/snug/domain/ji"
)

var (
	gridShape = shape{
		keys:     []string{"columns", "rows", "intervals", "column_capacity", "row_capacity", "version"},
		required: 3, resultKey: "problem",
	}
	intervalShape = shape{keys: []string{"left", "right", "row", "weight", "capacity"}, required: 3}
)

func readIntervals(text io.Reader, name string) (*ji.Instance, error) {
	var in ji.Instance
	return &in, readJSON(text, name, func(j jsonReader) error {
		return j.object(gridShape, func(key string) (err error) {
			switch key {
			case "columns":
				in.Columns, err = j.whole()
			case "rows":
				in.Rows, err = j.whole()
			case "intervals":
				in.Intervals, err = listOf(j, "interval", j.interval)
			case "column_capacity":
				in.ColumnCapacity, err = j.capacity()
			case "row_capacity":
				in.RowCapacity, err = j.capacity()
			case "version":
				err = j.version()
			}
			return err
		})
	})
}

func (j jsonReader) interval() (ji.Interval, error) {
	iv := ji.Interval{Weight: 1, Capacity: 1}
	err := j.object(intervalShape, func(key string) (err error) {
		switch key {
		case "left":
			iv.Left, err = j.index()
		case "right":
			iv.Right, err = j.index()
		case "row":
			iv.Row, err = j.index()
		case "weight":
			iv.Weight, err = j.number()
		case "capacity":
			iv.Capacity, err = j.number()
		}
		return err
	})
	return iv, err
}

func (j jsonReader) capacity() (ji.Capacity, error) {
	if j.PeekKind() == '[' {
		list, err := j.numbers()
		return ji.Each(list), err
	}
	c, err := j.number()
	return ji.Uniform(c), err
}
