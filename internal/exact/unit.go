package exact

import (
	"iter"
	"math"
)

// MaxWhole is the point past which a float64 no longer holds every whole number.
const MaxWhole = 1 << 53

// maxDecimals is the most decimal places that a Unit recognises.
const maxDecimals = 6

// A Unit is a decimal number that some weights are all whole multiples of, and
// so is every total of them. The zero Unit says that there is none.
//
// A weight such as 0.1 counts as the decimal that was typed, not as the binary
// fraction nearest to it.
type Unit struct {
	step, scale float64 // the unit is step / scale; scale is a power of ten
}

// UnitOf returns the greatest unit of the weights, which must be finite.
func UnitOf(weights iter.Seq[float64]) Unit {
	scale, largest := 1.0, 0.0
	for w := range weights {
		for math.Round(w*scale)/scale != w {
			if scale *= 10; scale > math.Pow10(maxDecimals) {
				return Unit{}
			}
		}
		largest = max(largest, math.Abs(w))
	}
	// Large numbers pass for decimals by accident, having few bits to spare.
	if largest > MaxWhole || scale > 1 && largest*scale > MaxWhole>>8 {
		return Unit{}
	}
	var step int64
	for w := range weights {
		for rest := int64(math.Round(math.Abs(w) * scale)); rest != 0; {
			step, rest = rest, step%rest
		}
		if step == 1 {
			break
		}
	}
	return Unit{float64(max(step, 1)), scale}
}

// Exists reports whether u is a unit at all.
func (u Unit) Exists() bool { return u.step > 0 }

// Count returns how many units make up x, a multiple of u.
func (u Unit) Count(x float64) float64 { return math.Round(x * u.scale / u.step) }

// Times returns count units.
func (u Unit) Times(count float64) float64 { return count * u.step / u.scale }

// Nearest removes the rounding error from a total of the weights.
func (u Unit) Nearest(total float64) float64 {
	if !u.Holds(total) {
		return total
	}
	return u.Times(u.Count(total))
}

// Floor tightens an upper bound on a total of the weights to a multiple of u.
func (u Unit) Floor(bound float64) float64 {
	if !u.Holds(bound) {
		return bound
	}
	scaled := MulUp(bound, u.scale)
	if u.scale > 1 {
		// The bound holds for the binary weights, each up to half a bit off its decimal.
		scaled = AddUp(scaled, math.Abs(scaled)*0x1p-51)
	}
	return u.Times(math.Floor(DivUp(scaled, u.step)))
}

// Ceil tightens a lower bound on a total of the weights to a multiple of u.
func (u Unit) Ceil(bound float64) float64 { return 0 - u.Floor(-bound) }

// Holds reports whether a float64 tells apart all multiples of u up to x.
func (u Unit) Holds(x float64) bool {
	if u.scale > 1 {
		return math.Abs(x)*u.scale <= MaxWhole>>4
	}
	return u.Exists() && math.Abs(x) <= MaxWhole
}
