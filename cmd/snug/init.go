package main

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/snug/snug/configs"
	"github.com/snug/snug/internal/plain"
	"github.com/snug/snug/internal/safefile"
)

// A starter is what snug init writes for one application.
type starter struct {
	// files are the inputs to edit. Unless one is named snug.yaml, the
	// application's commented defaults are added under that name.
	files []starterFile
	// next is a command that works on the files as they are.
	next string
}

type starterFile struct {
	name  string
	write func(io.Writer) error
}

// starters holds each application's starter under its command's name.
var starters = map[string]func() starter{
	// one line for each application
	"feeders":  feedersStarter,
	"label":    labelStarter,
	"schedule": scheduleStarter,
	"service":  serviceStarter,
}

func newInitCommand() *cobra.Command {
	names := slices.Sorted(maps.Keys(starters))
	return &cobra.Command{
		Use:   "init " + strings.Join(names, "|") + " [FOLDER]",
		Short: "Write a ready-to-edit input file and a commented snug.yaml",
		Long: `Write a small input that works as it is, and a snug.yaml that explains every
setting, into FOLDER or the working folder. No existing file is overwritten.`,
		Example: `  snug init feeders
  snug init label my-map`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || len(args) > 2 || starters[args[0]] == nil {
				return fmt.Errorf("name one of %s, then at most a folder", strings.Join(names, ", "))
			}
			return nil
		},
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return names, cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: runE(func(cmd *cobra.Command, args []string) error {
			return writeStarter(cmd.OutOrStdout(), args[0], filepath.Clean(filepath.Join(args[1:]...)))
		}),
	}
}

func writeStarter(out io.Writer, name, folder string) error {
	start := starters[name]()
	if !slices.ContainsFunc(start.files, func(f starterFile) bool { return f.name == configs.FileName }) {
		start.files = append(start.files, starterFile{configs.FileName, func(w io.Writer) error { return writeDefaults(w, name) }})
	}
	paths := make([]string, len(start.files))
	for i, f := range start.files {
		paths[i] = filepath.Join(folder, f.name)
		if _, err := os.Lstat(paths[i]); err == nil {
			return fmt.Errorf("%s exists already, so nothing was written; name a new folder, as in: snug init %s new-%[2]s", paths[i], name)
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var batch safefile.Batch
	defer batch.Discard()
	for i, f := range start.files {
		if err := batch.Add(paths[i], f.write); err != nil {
			return err
		}
	}
	if err := batch.Commit(); err != nil {
		return err
	}
	where := ""
	if folder != "." {
		where = " in " + plain.Line(folder)
	}
	_, err := fmt.Fprintf(out, "Wrote %s. Now try%s:\n\n  %s\n", plain.Line(strings.Join(paths, ", ")), where, start.next)
	return err
}

// writeDefaults writes a settings file with an application's defaults and the shared ones.
func writeDefaults(w io.Writer, name string) error {
	own, err := configs.DefaultsFile(name)
	if err != nil {
		return err
	}
	general, err := configs.DefaultsFile("general")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "# Settings for snug %s. Flags and SNUG_* variables override them.\nversion: %d\n\n%s\n%s", name, configs.FormatVersion, own, general)
	return err
}
