package exact

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

var number = rapid.Custom(func(t *rapid.T) float64 {
	return math.Ldexp(float64(rapid.Int64Range(-1<<53, 1<<53).Draw(t, "digits")), rapid.IntRange(-90, 10).Draw(t, "exponent"))
})

func rational(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func requireBetween(t *rapid.T, down float64, truth *big.Rat, up float64) {
	if rational(down).Cmp(truth) > 0 || truth.Cmp(rational(up)) > 0 {
		t.Fatalf("%v is not between %v and %v", truth, down, up)
	}
}

func TestDirectedOperationsBracketTheTruthTightly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := number.Draw(t, "a"), number.Draw(t, "b")
		tight := func(down float64, truth *big.Rat, up float64) {
			requireBetween(t, down, truth, up)
			if _, representable := truth.Float64(); representable && down != up || up > next(down) {
				t.Fatalf("%v and %v are further apart than %v needs", down, up, truth)
			}
		}
		tight(AddDown(a, b), new(big.Rat).Add(rational(a), rational(b)), AddUp(a, b))
		tight(MulDown(a, b), new(big.Rat).Mul(rational(a), rational(b)), MulUp(a, b))
		if b > 0 {
			tight(DivDown(a, b), new(big.Rat).Quo(rational(a), rational(b)), DivUp(a, b))
		}
	})
}

func TestSumBracketsTheTruth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var sums [2]Sum
		truth := new(big.Rat)
		for k, sign := range []float64{1, -1} {
			for _, a := range rapid.SliceOf(number).Draw(t, "terms") {
				b := number.Draw(t, "factor")
				sums[k].AddProduct(a, b)
				truth.Add(truth, new(big.Rat).Mul(rational(sign*a), rational(b)))
			}
		}
		difference := sums[0].Minus(sums[1])
		requireBetween(t, difference.Down(), truth, difference.Up())
	})
}

func TestUnitTightensBounds(t *testing.T) {
	for _, c := range []struct {
		weights            []float64
		bound, floor, ceil float64
	}{
		{[]float64{3, 5}, 7.9, 7, 8},
		{[]float64{3, 5}, 8, 8, 8},
		{[]float64{20, 0, 50}, 79, 70, 80},
		{[]float64{0.1, 0.2}, 0.30000000000000004, 0.3, 0.3},
		{[]float64{0.7, 0.1}, 0.7999999999999999, 0.8, 0.8},
		{[]float64{12.5, 0.25}, 3.6, 3.5, 3.75},
		{[]float64{1, math.Pi}, 4.5, 4.5, 4.5},
		{[]float64{2}, 1<<60 + 256, 1<<60 + 256, 1<<60 + 256},
	} {
		unit := UnitOf(slices.Values(c.weights))
		if floor, ceil := unit.Floor(c.bound), unit.Ceil(c.bound); floor != c.floor || ceil != c.ceil {
			t.Errorf("weights %v take %v to %v and %v, want %v and %v", c.weights, c.bound, floor, ceil, c.floor, c.ceil)
		}
	}
}
