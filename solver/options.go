package solver

import (
	"time"

	"github.com/snug/snug/domain/proof"
)

// An Algorithm names a way to solve. docs/algorithms.md gives the conditions,
// guarantee and cost of each.
type Algorithm string

// The algorithms.
const (
	Auto  Algorithm = "auto"  // the best answer and bound that the effort allows
	ALG1  Algorithm = "alg1"  // primal-dual, for unit capacities
	ALG2  Algorithm = "alg2"  // primal-dual with reverse delete, for unit weights
	ROUND Algorithm = "round" // stabbing by scaling and rounding the LP
	STAB  Algorithm = "stab"  // stabbing with unit demands by thresholds on the LP
	PTAS  Algorithm = "ptas"  // rectangles by shifting and dynamic programming
	Exact Algorithm = "exact" // search until the optimum is proved or time runs out
)

// An Engine names what solves linear and integer programs.
type Engine string

// The engines.
const (
	Builtin Engine = "builtin" // pure Go
	HiGHS   Engine = "highs"   // the highs executable
)

// Options configure a solve. The zero value runs Auto at default effort.
type Options struct {
	// Algorithm is Auto if empty.
	Algorithm Algorithm
	// K is the shifting scheme's number of shifts. Zero picks one.
	K int
	// TimeLimit is the time to use, unless the optimum is proved sooner. Zero
	// means a fixed budget of work, which gives the same answer on every run
	// and with any number of threads.
	TimeLimit time.Duration
	// Threads is the most goroutines to keep busy. Zero means one per core.
	Threads int
	// Seed selects the random choices.
	Seed uint64
	// Engine is Builtin if empty.
	Engine Engine
	// HiGHSPath is the executable that the HiGHS engine runs. If it is empty,
	// "highs" is looked up in PATH.
	HiGHSPath string
	// Progress, if set, is called now and then, by one goroutine at a time.
	Progress func(Progress)
}

// Progress reports on a running solve.
type Progress struct {
	// Summary holds the best value and bound so far.
	proof.Summary
	// Done estimates the part of the solve that is over, from 0 to 1.
	Done float64
}
