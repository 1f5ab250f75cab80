package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// roleVariable has this program act as one of its own child processes.
const roleVariable = "SNUGBENCH_ROLE"

// runRole does the work of a child and exits, if this process is one.
func runRole() {
	var err error
	role := os.Getenv(roleVariable)
	_ = os.Unsetenv(roleVariable) // it cannot fail on a valid name
	switch role {
	case "":
		return
	case "meter":
		err = meter(os.Args[1:])
	case "greedy":
		err = greedyProgram(os.Args[1:])
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// A usage is what one process took and said.
type usage struct {
	Seconds   float64
	PeakBytes int64 // 0 if the system does not tell
	Output    string
	// Failure is empty if the exit status was 0.
	Failure string
}

// measure runs a program in the run's folder, in a role if it is this one, and
// stops it if it far overruns limit. Zero means no limit.
//
// A fresh process starts it, because on Linux a child's peak memory begins at
// its parent's, and this process holds whole instances.
func (b *bench) measure(limit time.Duration, role string, program ...string) (usage, error) {
	self, err := os.Executable()
	if err != nil {
		return usage{}, err
	}
	patience := 24 * time.Hour
	if limit > 0 {
		patience = 3*limit + 30*time.Second
	}
	cmd := b.command(b.folder, self, slices.Concat([]string{patience.String(), role}, program)...)
	// The user's own settings must not change what snug does.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(pair string) bool { return strings.HasPrefix(pair, "SNUG_") })
	cmd.Env = append(cmd.Env, roleVariable+"=meter")
	text, err := cmd.Output()
	if err != nil {
		return usage{}, err
	}
	var u usage
	return u, json.Unmarshal(text, &u)
}

// meter takes a patience, a role and a command line, and prints the usage as JSON.
func meter(args []string) error {
	patience, err := time.ParseDuration(args[0])
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var output bytes.Buffer
	cmd := exec.CommandContext(ctx, args[2], args[3:]...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), roleVariable+"="+args[1]), &output, &output
	began := time.Now()
	err = cmd.Run()
	if cmd.ProcessState == nil {
		return err
	}
	u := usage{Seconds: time.Since(began).Seconds(), PeakBytes: peakBytes(cmd.ProcessState), Output: output.String()}
	if ctx.Err() != nil {
		u.Failure = "stopped for overrunning its time"
	} else if err != nil {
		u.Failure = err.Error()
	}
	return json.NewEncoder(os.Stdout).Encode(u)
}
