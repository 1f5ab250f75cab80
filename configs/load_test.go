package configs

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"
)

func TestLoadRanksItsSources(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile(FileName, []byte("threads: 1\nseed: 1\ntime_limit: 1s\nsolve: {k: 1}\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("SNUG_THREADS", "2")
	t.Setenv("SNUG_SOLVE_K", "2")
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	AddFlag(flags, "threads", "threads", "")
	AddFlag(flags, "seed", "seed", "")
	AddFlag(flags, "quiet", "quiet", "")
	if err := flags.Parse([]string{"--threads", "3", "--quiet"}); err != nil {
		t.Fatal(err)
	}
	got, err := Load("", flags)
	if err != nil {
		t.Fatal(err)
	}
	want := Defaults()
	want.Threads, want.Quiet, want.Solve.K, want.Seed, want.TimeLimit = 3, true, 2, 1, time.Second
	if !reflect.DeepEqual(got.Settings, want) {
		t.Errorf("got %+v, want %+v", got.Settings, want)
	}
	for key, origin := range map[string]string{"threads": "--threads", "solve.k": "SNUG_SOLVE_K", "seed": "snug.yaml:2: seed", "engine": ""} {
		if got.Origin(key) != origin {
			t.Errorf("%s came from %q, want %q", key, got.Origin(key), origin)
		}
	}
}

func TestLoadNamesABadSource(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, err := Load("absent.yaml", nil); err == nil || !strings.HasPrefix(err.Error(), "absent.yaml: ") {
		t.Errorf("a missing --config gave %v", err)
	}
	t.Setenv("SNUG_THREADS", "many")
	if _, err := Load("", nil); err == nil || !strings.HasPrefix(err.Error(), `SNUG_THREADS: "many"`) {
		t.Errorf("a bad variable gave %v", err)
	}
}

func TestVersion1FileStillLoads(t *testing.T) {
	got, err := Load(filepath.Join("testdata", "version1.yaml"), nil)
	if err != nil {
		t.Fatal(err)
	}
	want := Defaults()
	want.TimeLimit, want.Threads, want.Seed, want.Engine, want.RequireAll = 90*time.Second, 2, 7, "highs", true
	want.HiGHSPath = Path(filepath.Join("testdata", "bin", "highs"))
	want.Solve = Solve{Problem: "stab", Algorithm: "round", K: 3}
	if !reflect.DeepEqual(got.Settings, want) {
		t.Errorf("got %+v, want %+v", got.Settings, want)
	}
}

// The reference page and snug init are made from the defaults and their comments.
func TestEverySettingHasOneCommentedDefault(t *testing.T) {
	comments := map[string][]string{}
	var collect func(n *yaml.Node, section string)
	collect = func(n *yaml.Node, section string) {
		for key, value := range pairs(n) {
			name := join(section, key.Value)
			comments[name] = append(comments[name], key.HeadComment)
			collect(value, name)
		}
	}
	for _, doc := range defaultDocuments() {
		collect(doc.root, "")
	}
	variables := map[string]string{}
	for _, leaf := range leavesOf(reflect.TypeFor[Settings]()) {
		if got := comments[leaf.key]; len(got) != 1 || got[0] == "" {
			t.Errorf("%s needs one default with a comment above it; it has %q", leaf.key, got)
		}
		if other, taken := variables[variableName(leaf.key)]; taken {
			t.Errorf("%s and %s share a variable", leaf.key, other)
		}
		variables[variableName(leaf.key)] = leaf.key
	}
}
