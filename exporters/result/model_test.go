package result

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/snug/snug/domain/bare"
	"github.com/snug/snug/internal/testcase"
	"github.com/snug/snug/internal/testtool"
)

func TestHiGHSReadsTheModels(t *testing.T) {
	highs, in := testtool.HiGHS(t), testcase.Family(3)
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		file    string
		write   func(io.Writer, bare.Instance, bare.Problem) error
		problem bare.Problem
		optimum float64
	}{
		{"pack.lp", WriteLP, bare.Pack, testcase.BestPacking(in)},
		{"stab.mps", WriteMPS, bare.Stab, testcase.BestStabbing(in)},
	} {
		var text bytes.Buffer
		if err := c.write(&text, bare.Instance{Intervals: in}, c.problem); err != nil {
			t.Fatal(err)
		}
		if os.WriteFile(c.file, text.Bytes(), 0o600) != nil || os.WriteFile("options", []byte("mip_rel_gap = 0\n"), 0o600) != nil {
			t.Fatal("cannot write the files")
		}
		log, err := exec.CommandContext(t.Context(), highs, "--options_file", "options", "--solution_file", "solution", c.file).CombinedOutput()
		solution, _ := os.ReadFile("solution")
		if err != nil || !strings.Contains(string(solution), fmt.Sprintf("Objective %g\n", c.optimum)) {
			t.Errorf("%s: want %g; got %v\n%s%s", c.file, c.optimum, err, log, solution)
		}
	}
}
