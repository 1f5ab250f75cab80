// Package bare holds an instance of any kind and its result, without the
// application they came from, and verifies the one against the other.
package bare

import (
	"errors"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/domain/rect"
)

// FormatVersion is the version of the instance and result files.
const FormatVersion = 1

// A Problem says what is asked of an instance.
type Problem string

// The problems.
const (
	Pack Problem = "pack"
	Stab Problem = "stab"
)

// An Instance is intervals or rectangles. Exactly one field is set.
type Instance struct {
	Intervals *ji.Instance
	Rects     *rect.Instance
}

// Validate reports the first reason why the problem cannot be asked of in.
func (in Instance) Validate(problem Problem) error {
	switch {
	case (in.Intervals == nil) == (in.Rects == nil):
		return errors.New("an instance holds either intervals or rectangles")
	case problem != Pack && problem != Stab:
		return errors.New(`the problem must be "pack" or "stab"`)
	case in.Rects != nil && problem == Stab:
		return errors.New("rectangles can be packed but not stabbed")
	case in.Rects != nil:
		return in.Rects.Validate()
	case problem == Stab:
		return in.Intervals.ValidateStabbing()
	}
	return in.Intervals.ValidatePacking()
}

// A Result answers an Instance. Exactly one of its first three fields is set.
type Result struct {
	Packing  *ji.Packing
	Stabbing *ji.Stabbing
	Rects    *rect.Packing
	// StatedPricedBound is what a result file says that its prices prove, or
	// nil. It lets Verify tell altered prices from a bound found by search.
	StatedPricedBound *float64
}

// Problem returns the problem that r answers.
func (r Result) Problem() Problem {
	if r.Stabbing != nil {
		return Stab
	}
	return Pack
}

// Claims returns what r says about itself.
func (r Result) Claims() (proof.Summary, proof.Run) {
	switch {
	case r.Packing != nil:
		return r.Packing.Summary, r.Packing.Run
	case r.Stabbing != nil:
		return r.Stabbing.Summary, r.Stabbing.Run
	case r.Rects != nil:
		return r.Rects.Summary, r.Rects.Run
	}
	return proof.Summary{}, proof.Run{}
}

var errOtherKind = errors.New("the result is for another kind of instance")

// PricedBound returns the bound that the prices of r prove.
func (in Instance) PricedBound(r Result) (float64, error) {
	switch {
	case in.Intervals != nil && r.Packing != nil:
		return in.Intervals.PackingBound(r.Packing.Prices)
	case in.Intervals != nil && r.Stabbing != nil:
		return in.Intervals.StabbingBound(r.Stabbing.Prices)
	case in.Rects != nil && r.Rects != nil:
		return in.Rects.PackingBound(r.Rects.Cliques)
	}
	return 0, errOtherKind
}
