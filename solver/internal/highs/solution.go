package highs

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/internal/model"
)

// A solution is what HiGHS reports, unchecked.
type solution struct {
	// stop is Proved if HiGHS calls the solution optimal.
	stop proof.Stop
	// trusted is unset if HiGHS doubts its own figures.
	trusted bool
	// primal has a value per variable and dual one per row. Either may be nil.
	primal, dual []float64
	// bound is an integer program's dual bound.
	bound    float64
	hasBound bool
}

// stops holds the model statuses of utilModelStatusToString, in HiGHS's source,
// after which a solution may be of use. Every model here is feasible and
// bounded, so any other status is a failure.
var stops = map[string]proof.Stop{
	"Optimal":                 proof.Proved,
	"Time limit reached":      proof.TimeLimit,
	"Iteration limit reached": proof.Finished,
	"Solution limit reached":  proof.Finished, // also the limit on nodes
	"Memory limit reached":    proof.Finished,
	"Unknown":                 proof.Finished, // a solution that misses the tolerances
	"Interrupted by user":     proof.Interrupted,
	"Interrupted by HiGHS":    proof.Interrupted,
}

var errCutShort = errors.New("its solution file is cut short")

// readSolution reads a solution file in HiGHS's raw style.
func readSolution(path string, m *model.Model) (solution, error) {
	file, err := os.Open(path)
	if err != nil {
		return solution{}, err
	}
	defer file.Close()
	var (
		s       solution
		section string
	)
	for lines := bufio.NewScanner(file); err == nil && lines.Scan(); {
		switch line := lines.Text(); {
		case line == "Model status" && lines.Scan():
			status := lines.Text()
			if s.stop = stops[status]; s.stop == "" {
				return s, fmt.Errorf("its status is %q", status)
			}
			s.trusted = status != "Unknown" && status != "Memory limit reached"
		case line == "# Primal solution values", line == "# Dual solution values":
			section = line[2:3]
		case line == "# Basis" && s.stop != "":
			return s, nil
		case section == "P" && strings.HasPrefix(line, "# Columns"):
			s.primal, err = readValues(lines, len(m.Vars), func(j int) model.Name { return m.Vars[j].Name })
		case section == "D" && strings.HasPrefix(line, "# Rows"):
			s.dual, err = readValues(lines, len(m.Rows), func(i int) model.Name { return m.Rows[i].Name })
		}
	}
	if err == nil {
		err = errCutShort
	}
	return s, err
}

// readValues reads lines of a name and a value.
func readValues(lines *bufio.Scanner, count int, nameOf func(int) model.Name) ([]float64, error) {
	values := make([]float64, count)
	for k := range values {
		if !lines.Scan() {
			return nil, errCutShort
		}
		name, text, _ := strings.Cut(lines.Text(), " ")
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || name != nameOf(k).String() {
			return nil, fmt.Errorf("its solution file has %.40q in place of the value of %s", lines.Text(), nameOf(k))
		}
		if !math.IsNaN(value) && !math.IsInf(value, 0) {
			values[k] = value
		}
	}
	return values, nil
}

// lastImprovement returns the last complete solution in a file of improving
// solutions, or nil. Each is "# Columns -N" and N lines of name, value and position.
func lastImprovement(path string, m *model.Model) []float64 {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	var last []float64
	for lines := bufio.NewScanner(file); lines.Scan(); {
		var count int
		if _, err := fmt.Sscanf(lines.Text(), "# Columns %d", &count); err != nil {
			continue
		}
		values := make([]float64, len(m.Vars))
		for range -count {
			var (
				name  string
				value float64
				at    uint
			)
			lines.Scan()
			_, err := fmt.Sscan(lines.Text(), &name, &value, &at)
			if err != nil || at >= uint(len(values)) || name != m.Vars[at].String() {
				return last
			}
			values[at] = value
		}
		last = values
	}
	return last
}

var dualBoundLine = regexp.MustCompile(`(?m)^ +Dual bound +(\S+)`)

// dualBound finds the bound in the closing report of the log. The solution file lacks it.
func dualBound(log string) (float64, bool) {
	found := dualBoundLine.FindStringSubmatch(log)
	if found == nil {
		return 0, false
	}
	bound, err := strconv.ParseFloat(found[1], 64)
	return bound, err == nil && !math.IsInf(bound, 0) && !math.IsNaN(bound)
}
