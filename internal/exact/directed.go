// Package exact holds the arithmetic that keeps a bound on the right side of
// the truth: rounding in a chosen direction, and the unit that a list of
// weights are all multiples of.
package exact

import "math"

// AddUp returns the least float64 that is not below a + b.
func AddUp(a, b float64) float64 {
	sum := a + b
	// Knuth's two-sum recovers what the addition lost.
	bPart := sum - a
	if lost := (a - (sum - bPart)) + (b - bPart); lost > 0 {
		return next(sum)
	}
	return sum
}

// AddDown returns the greatest float64 that is not above a + b.
func AddDown(a, b float64) float64 { return 0 - AddUp(-a, -b) }

// MulUp returns the least float64 that is not below a × b, barring underflow.
func MulUp(a, b float64) float64 {
	product := float64(a * b)
	if math.FMA(a, b, -product) > 0 {
		return next(product)
	}
	return product
}

// MulDown returns the greatest float64 that is not above a × b, barring underflow.
func MulDown(a, b float64) float64 { return 0 - MulUp(-a, b) }

// DivUp returns the least float64 that is not below a / b, for b > 0.
func DivUp(a, b float64) float64 {
	quotient := a / b
	if math.FMA(quotient, b, -a) < 0 {
		return next(quotient)
	}
	return quotient
}

// DivDown returns the greatest float64 that is not above a / b, for b > 0.
func DivDown(a, b float64) float64 { return 0 - DivUp(-a, b) }

func next(x float64) float64 { return math.Nextafter(x, math.Inf(1)) }

// A Sum adds numbers in about twice the precision of a float64 and brackets
// the true total. The zero value is an empty sum.
type Sum struct {
	head     float64
	down, up float64 // brackets on what head has lost
}

// Add adds x.
func (s *Sum) Add(x float64) {
	head := s.head + x
	xPart := head - s.head
	if lost := (s.head - (head - xPart)) + (x - xPart); lost != 0 {
		s.down, s.up = AddDown(s.down, lost), AddUp(s.up, lost)
	}
	s.head = head
}

// AddProduct adds a × b without rounding the product.
func (s *Sum) AddProduct(a, b float64) {
	product := float64(a * b)
	s.Add(product)
	if lost := math.FMA(a, b, -product); lost != 0 {
		s.Add(lost)
	}
}

// Minus returns s − t.
func (s Sum) Minus(t Sum) Sum {
	s.Add(-t.head)
	s.down, s.up = AddDown(s.down, -t.up), AddUp(s.up, -t.down)
	return s
}

// Up returns a float64 that is not below the total.
func (s Sum) Up() float64 { return AddUp(s.head, s.up) }

// Down returns a float64 that is not above the total.
func (s Sum) Down() float64 { return AddDown(s.head, s.down) }

// Nearest returns the total to within a rounding error.
func (s Sum) Nearest() float64 { return s.head + s.up }
