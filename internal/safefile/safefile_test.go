package safefile

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func text(s string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return errors.Join(err, result)
	}
}

// folder describes the working folder as name=content pairs.
func folder(t *testing.T) string {
	entries, err := os.ReadDir(".")
	must(t, err)
	var pairs []string
	for _, e := range entries {
		data, err := os.ReadFile(e.Name())
		must(t, err)
		pairs = append(pairs, e.Name()+"="+string(data))
	}
	return strings.Join(pairs, " ")
}

func TestAFailedRenderChangesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a", []byte("old"), 0o600))
	var b Batch
	must(t, b.Add("a", text("new", nil)))
	if err := b.Add("b", text("half", io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
	b.Discard()
	if got := folder(t); got != "a=old" {
		t.Errorf("the folder holds %s", got)
	}
}

func TestCommitKeepsLinksAndModes(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a", []byte("old"), 0o600))
	if err := os.Symlink("a", "link"); err != nil {
		t.Skip("symbolic links are not available:", err)
	}
	var b Batch
	must(t, b.Add("link", text("new", nil)))
	must(t, b.Add("b", text("more", nil)))
	must(t, b.Commit())
	if got := folder(t); got != "a=new b=more link=new" {
		t.Errorf("the folder holds %s", got)
	}
	if info, err := os.Stat("a"); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestCheck(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("in", nil, 0o600))
	must(t, os.WriteFile("locked", nil, 0o400))
	must(t, os.Mkdir("sub", 0o700))
	must(t, os.Link("in", "hard"))
	for link, target := range map[string]string{"soft": "in", "sub/up": "..", "loop": "loop", "dangling": "new"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip("symbolic links are not available:", err)
		}
	}
	must(t, Check([]string{"new", "sub/new", "sub/in"}, []string{"in", "-", ""}))
	for outputs, want := range map[string]string{
		"./in":         "would overwrite the input in",
		"hard":         "would overwrite the input in",
		"soft":         "would overwrite the input in",
		"sub/up/in":    "would overwrite the input in",
		"new dangling": "are the same file",
		"absent/new":   "the folder absent does not exist",
		"sub":          "it is a folder",
		"locked":       "read-only",
		"loop":         "cycle",
	} {
		if err := Check(strings.Fields(outputs), []string{"in"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", outputs, err, want)
		}
	}
}
