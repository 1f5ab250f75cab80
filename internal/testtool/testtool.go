// Package testtool finds the outside programs that some tests run.
package testtool

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// HiGHS returns the path of real HiGHS: $SNUG_HIGHS_PATH, else highs in PATH,
// else tools/highs.js with its npm package. It skips the test if there is none.
func HiGHS(t testing.TB) string {
	t.Helper()
	path, ok := FindHiGHS()
	if !ok {
		t.Skip("HiGHS is not installed; run npm ci in tools/, or put highs in PATH")
	}
	return path
}

// FindHiGHS is like HiGHS, but reports whether it found one.
func FindHiGHS() (string, bool) {
	if path := os.Getenv("SNUG_HIGHS_PATH"); path != "" {
		return path, true
	}
	if path, err := exec.LookPath("highs"); err == nil {
		return path, true
	}
	_, source, _, _ := runtime.Caller(0)
	tools := filepath.Join(filepath.Dir(source), "..", "..", "tools")
	_, noPackage := os.Stat(filepath.Join(tools, "node_modules", "highs"))
	_, noNode := exec.LookPath("node")
	return filepath.Join(tools, "highs.js"), noPackage == nil && noNode == nil && runtime.GOOS != "windows"
}
