// Package testcase gives the solvers' tests their random instances, the
// instances whose optima are known, and brute-force solvers to compare with.
package testcase

import (
	"flag"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

var setDefaults = sync.OnceFunc(func() {
	defaults := map[string]string{"rapid.seed": "20030924", "rapid.checks": "500", "rapid.nofailfile": "true"}
	flag.Visit(func(f *flag.Flag) { delete(defaults, f.Name) })
	for name, value := range defaults {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
})

// Check tests a property on the same 500 cases in every run. The flags
// -rapid.seed and -rapid.checks ask for others or for more.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	setDefaults()
	rapid.Check(t, property)
}
