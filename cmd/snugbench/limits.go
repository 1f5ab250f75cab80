package main

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"
)

// The caps that every probe runs under. measure makes a minute of the time.
const (
	probeKilobytes = 4 << 20
	probeTime      = 10 * time.Second
)

// A probe is an input at or past a limit, or one of a pair that shows growth.
type probe struct {
	name string
	// command is snug's arguments. The first with a dot names the input file.
	command string
	content content
	// refusal is part of the error that is due, or empty if an answer is.
	refusal string
}

// A content writes a file. The writer keeps the first error.
type content func(w io.Writer)

func (b *bench) runLimits() error {
	fmt.Fprint(b.out, "\n| Input | Outcome | Seconds | Peak MB |\n| --- | --- | ---: | ---: |\n")
	var faults []error
	for _, p := range probes {
		if !b.cases.MatchString(p.name) {
			continue
		}
		u, err := b.runProbe(p)
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		outcome, err := p.judge(u)
		faults = append(faults, err)
		b.row(p.name, outcome, fixed(u.Seconds, 2), score{usage: u}.megabytes())
	}
	return errors.Join(faults...)
}

func (b *bench) runProbe(p probe) (usage, error) {
	args := strings.Fields(p.command)
	input := b.path(args[slices.IndexFunc(args, func(arg string) bool { return strings.Contains(arg, ".") })])
	defer os.Remove(input)
	err := writeFile(input, func(file io.Writer) error {
		finish := func() error { return nil }
		if strings.HasSuffix(input, ".gz") {
			zipped, _ := gzip.NewWriterLevel(file, gzip.BestSpeed) // the level is valid
			file, finish = zipped, zipped.Close
		}
		w := bufio.NewWriter(file)
		p.content(w)
		return errors.Join(w.Flush(), finish())
	})
	if err != nil {
		return usage{}, err
	}
	capped := fmt.Sprintf(`ulimit -d %d && exec "$0" "$@" --json --threads %d`, probeKilobytes, b.threads)
	return b.measure(probeTime, "", append([]string{"sh", "-c", capped, b.snug}, args...)...)
}

// judge returns what became of a probe, and an error unless that was due.
func (p probe) judge(u usage) (string, error) {
	var value, bound float64
	if _, summary, found := strings.Cut(u.Output, `"value":`); found && u.Failure == "" && p.refusal == "" {
		if _, err := fmt.Sscanf(strings.Join(strings.Fields(summary), " "), `%g, "bound": %g`, &value, &bound); err == nil {
			if gap := (score{value: value, bound: bound}).gap(); gap != "optimal" {
				return "gap " + gap, nil
			}
			return "optimal", nil
		}
	}
	if p.refusal != "" && u.Failure == "exit status 1" && strings.Contains(u.Output, p.refusal) {
		return "refused", nil
	}
	return "FAILED", fmt.Errorf("%s: %s: %.300s", p.name, u.Failure, u.Output)
}
