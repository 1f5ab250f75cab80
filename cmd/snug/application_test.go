package main

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/importers/instance"
	"github.com/snug/snug/internal/testcase"
)

// runToy runs, in a new folder, an application whose plan is a word. It returns standard error.
func runToy(t *testing.T, plan func(*session, []string) (string, error), args ...string) (string, error) {
	t.Chdir(t.TempDir())
	write := func(w io.Writer, word string) error {
		_, err := io.WriteString(w, word)
		return err
	}
	cmd := application[string]{
		plan:    plan,
		formats: formats[string]{".txt": write, ".bad": func(io.Writer, string) error { return io.ErrShortWrite }},
		text:    func(_ *session, w io.Writer, word string) error { return write(w, word) },
		leftOut: func(word string) int { return len(word) },
		bare:    intervalFiles,
	}.attach(&cobra.Command{SilenceErrors: true, SilenceUsage: true})
	var stderr strings.Builder
	cmd.SetOut(io.Discard)
	cmd.SetErr(&stderr)
	cmd.SetArgs(args)
	err := cmd.Execute()
	return stderr.String(), err
}

func toyWord(*session, []string) (string, error) { return "word", nil }

func TestInterruptWritesTheAnswerSoFar(t *testing.T) {
	stderr, err := runToy(t, func(s *session, _ []string) (string, error) {
		s.options()
		if self, err := os.FindProcess(os.Getpid()); err != nil || self.Signal(os.Interrupt) != nil {
			t.Skip("this system cannot send an interrupt")
		}
		select {
		case <-s.ctx.Done():
			return "so far", nil
		case <-time.After(time.Minute):
			return "", errors.New("the interrupt did not end the search")
		}
	}, "-o", "a.txt")
	if text, _ := os.ReadFile("a.txt"); err != nil || string(text) != "so far" || !strings.Contains(stderr, "interrupted") {
		t.Errorf("wrote %q and said %q, %v", text, stderr, err)
	}
}

func TestRequireAllStillWrites(t *testing.T) {
	_, err := runToy(t, toyWord, "-o", "a.txt", "--require-all")
	exit, ok := errors.AsType[*exitError](err)
	if text, _ := os.ReadFile("a.txt"); !ok || exit.status != exitIncomplete || string(text) != "word" {
		t.Errorf("wrote %q, %v", text, err)
	}
}

func TestOneFailedFormatWritesNothing(t *testing.T) {
	_, err := runToy(t, toyWord, "-o", "a.txt", "-o", "b.bad")
	if left, _ := os.ReadDir("."); !errors.Is(err, io.ErrShortWrite) || len(left) > 0 {
		t.Errorf("left %v, %v", left, err)
	}
}

func TestTheFirstSolveIsSavedAsItWas(t *testing.T) {
	stderr, err := runToy(t, func(s *session, _ []string) (string, error) {
		pack, in := s.packer(), testcase.TightPacking()
		for range 2 {
			if _, err := pack(s.ctx, in, ji.Hint{}); err != nil {
				return "", err
			}
			in.Intervals[0].Weight += 10
		}
		return "", nil
	}, "--save-instance", "i.json", "--save-result", "r.json")
	if err != nil || !strings.Contains(stderr, "took 2 solves") {
		t.Fatalf("said %q, %v", stderr, err)
	}
	in, _, err := instance.ReadFile("i.json")
	if err != nil {
		t.Fatal(err)
	}
	r, err := instance.ReadResultFile("r.json", in)
	if err != nil {
		t.Fatal(err)
	}
	if verdict, err := in.Verify(r); err != nil || verdict.Value != 2 {
		t.Errorf("got %+v, %v", verdict, err)
	}
}
