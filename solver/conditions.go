package solver

import (
	"fmt"
	"strings"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/solver/internal/alg1"
	"github.com/snug/snug/solver/internal/alg2"
	"github.com/snug/snug/solver/internal/stab"
)

// unmet returns the condition of an algorithm that an interval instance fails, if any.
func unmet(algorithm Algorithm, in *ji.Instance, stabbing bool) error {
	switch algorithm {
	case ALG1:
		return alg1.Check(in)
	case ALG2:
		return alg2.Check(in)
	case ROUND, STAB:
		if !stabbing {
			return fmt.Errorf("%s solves the stabbing problem, not packing", algorithm)
		}
		if algorithm == STAB {
			return stab.Check(in)
		}
	case PTAS:
		return fmt.Errorf("%s packs rectangles, not intervals", algorithm)
	case Auto, Exact:
	}
	return nil
}

// admit is unmet with advice on what to use instead.
func admit(algorithm Algorithm, in *ji.Instance, stabbing bool) error {
	err := unmet(algorithm, in, stabbing)
	if err == nil {
		return nil
	}
	var fitting []string
	for _, other := range []Algorithm{ALG1, ALG2, ROUND, STAB, Auto} {
		if unmet(other, in, stabbing) == nil {
			fitting = append(fitting, string(other))
		}
	}
	return fmt.Errorf("%w; use %s or %s", err, strings.Join(fitting, ", "), Exact)
}

// A pair is a packing and a stabbing found together, each within pairRatio of the other.
type pair struct {
	packing []float64
	hits    ji.Hits
}

const pairRatio = max(alg1.Ratio, alg2.Ratio)

// primalDual runs ALG1 or ALG2: the one asked for, else one that fits. It returns nil if neither does.
func primalDual(algorithm Algorithm, in *ji.Instance) *pair {
	switch {
	case algorithm != ALG2 && alg1.Check(in) == nil:
		counts, hits := alg1.Solve(in)
		return &pair{convert[float64](counts), hits}
	case alg2.Check(in) == nil:
		packing, hits := alg2.Solve(in)
		return &pair{packing, hits}
	}
	return nil
}

func convert[To, From int | float64](amounts []From) []To {
	converted := make([]To, len(amounts))
	for i, amount := range amounts {
		converted[i] = To(amount)
	}
	return converted
}
