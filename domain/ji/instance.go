// Package ji defines job interval instances and their answers.
//
// A grid has columns and rows, and each interval covers a run of columns on
// one row. Packing chooses intervals of the greatest weight within the
// capacities of columns, rows and intervals. Stabbing reads the capacities as
// costs and the weights as demands, and buys columns, rows and intervals at
// the least cost so that each interval is hit as often as it demands. The two
// relaxations are dual to each other.
//
// Indices start at 0 here. Files and error messages count from 1.
package ji

import (
	"fmt"
	"iter"
	"math"

	"github.com/snug/snug/internal/exact"
)

// MaxNumber is the largest weight, capacity, column count and row count. Up to
// it, a float64 holds every whole number.
const MaxNumber = 1e15

// An Instance is a grid with intervals on it. Its cost in time and memory
// depends on the intervals and on any listed capacities, not on the grid's size.
type Instance struct {
	Columns, Rows               int
	ColumnCapacity, RowCapacity Capacity
	Intervals                   []Interval
}

// An Interval covers the columns Left to Right, both included, on one row.
type Interval struct {
	Left, Right, Row int
	// Weight is what one copy earns when packing, and the demand when stabbing.
	Weight float64
	// Capacity is the most copies when packing, and the cost of meeting one
	// unit of the demand directly when stabbing. Zero means zero, not one.
	Capacity float64
}

// A Capacity gives a number to every column or to every row. The zero value
// gives each of them 1.
type Capacity struct {
	set  bool
	all  float64
	each []float64
}

// Uniform returns the Capacity that is c everywhere.
func Uniform(c float64) Capacity { return Capacity{set: true, all: c} }

// Each returns the Capacity that lists one number per column or row. It keeps the slice.
func Each(list []float64) Capacity {
	if list == nil {
		list = []float64{}
	}
	return Capacity{set: true, each: list}
}

// At returns the capacity of column or row i.
func (c Capacity) At(i int) float64 {
	switch {
	case c.each != nil:
		return c.each[i]
	case c.set:
		return c.all
	}
	return 1
}

// List returns the numbers given to Each, or nil if c is uniform.
func (c Capacity) List() []float64 { return c.each }

// ValidatePacking reports the first reason why in is no packing instance.
// Packing needs whole capacities.
func (in *Instance) ValidatePacking() error { return in.validate(checkAmount, checkWhole) }

// ValidateStabbing reports the first reason why in is no stabbing instance.
// Stabbing needs whole weights, which are its demands.
func (in *Instance) ValidateStabbing() error { return in.validate(checkWhole, checkAmount) }

func (in *Instance) validate(checkWeight, checkCapacity func(float64) error) error {
	if err := in.ColumnCapacity.validate("column", in.Columns, checkCapacity); err != nil {
		return err
	}
	if err := in.RowCapacity.validate("row", in.Rows, checkCapacity); err != nil {
		return err
	}
	for i, iv := range in.Intervals {
		switch {
		case iv.Left > iv.Right:
			return fmt.Errorf("interval %d: left %d is past right %d; swap them", i+1, iv.Left+1, iv.Right+1)
		case iv.Left < 0 || iv.Right >= in.Columns:
			return fmt.Errorf("interval %d: columns %d to %d lie outside the grid's 1 to %d", i+1, iv.Left+1, iv.Right+1, in.Columns)
		case iv.Row < 0 || iv.Row >= in.Rows:
			return fmt.Errorf("interval %d: row %d lies outside the grid's 1 to %d", i+1, iv.Row+1, in.Rows)
		}
		if err := checkWeight(iv.Weight); err != nil {
			return fmt.Errorf("interval %d: weight %w", i+1, err)
		}
		if err := checkCapacity(iv.Capacity); err != nil {
			return fmt.Errorf("interval %d: capacity %w", i+1, err)
		}
	}
	return nil
}

func (c Capacity) validate(what string, count int, check func(float64) error) error {
	if count < 0 || count > MaxNumber {
		return fmt.Errorf("%ss: %d is not between 0 and %g", what, count, MaxNumber)
	}
	if c.each == nil {
		if err := check(c.At(0)); err != nil {
			return fmt.Errorf("%s capacity %w", what, err)
		}
		return nil
	}
	if len(c.each) != count {
		return fmt.Errorf("%s capacity lists %d numbers for %d %ss; give one number, or one for each", what, len(c.each), count, what)
	}
	for i, x := range c.each {
		if err := check(x); err != nil {
			return fmt.Errorf("%s %d: capacity %w", what, i+1, err)
		}
	}
	return nil
}

func checkAmount(x float64) error {
	if x >= 0 && x <= MaxNumber {
		return nil
	}
	return fmt.Errorf("%g is not a number from 0 to %g", x, MaxNumber)
}

func checkWhole(x float64) error {
	if err := checkAmount(x); err != nil {
		return err
	}
	if x != math.Floor(x) {
		return fmt.Errorf("%g must be a whole number for this problem", x)
	}
	return nil
}

// weightUnit is the unit that the value of every packing is a multiple of.
func (in *Instance) weightUnit() exact.Unit {
	return exact.UnitOf(func(yield func(float64) bool) {
		for _, iv := range in.Intervals {
			if !yield(iv.Weight) {
				return
			}
		}
	})
}

// costUnit is the unit that the cost of every stabbing is a multiple of.
func (in *Instance) costUnit() exact.Unit { return exact.UnitOf(in.capacities()) }

func (in *Instance) capacities() iter.Seq[float64] {
	return func(yield func(float64) bool) {
		for _, c := range []Capacity{in.ColumnCapacity, in.RowCapacity} {
			if c.each == nil && !yield(c.At(0)) {
				return
			}
			for _, x := range c.each {
				if !yield(x) {
					return
				}
			}
		}
		for _, iv := range in.Intervals {
			if !yield(iv.Capacity) {
				return
			}
		}
	}
}
