// Package safefile writes output files whole or not at all.
package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// maxLinks ends a cycle of symbolic links.
const maxLinks = 40

// Check reports the first output that cannot be written, that is named twice,
// or that is one of the inputs under any name. It changes no file.
func Check(outputs, inputs []string) error {
	targets := make([]string, len(outputs))
	for i, path := range outputs {
		target, err := resolve(path)
		if err != nil {
			return err
		}
		for _, input := range inputs {
			if sameFile(target, input) {
				return fmt.Errorf("%s would overwrite the input %s; choose another name", path, input)
			}
		}
		for k, earlier := range targets[:i] {
			if sameName(target, earlier) {
				return fmt.Errorf("the outputs %s and %s are the same file; choose another name", outputs[k], path)
			}
		}
		targets[i] = target
		probe, err := createBeside(target)
		if err != nil {
			return failure(path, err)
		}
		if err := errors.Join(probe.Close(), os.Remove(probe.Name())); err != nil {
			return failure(path, err)
		}
	}
	return nil
}

// CheckOpen is like Check for an input that is open and has no path, such as a
// redirected standard input. It reports only an output that is that file.
func CheckOpen(outputs []string, input fs.File, name string) error {
	open, err := input.Stat()
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	for _, path := range outputs {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, open) {
			return fmt.Errorf("%s would overwrite the file on %s; choose another name", path, name)
		}
	}
	return nil
}

// resolve follows symbolic links to the file that path stands for, which need
// not exist yet, so that replacing it leaves the links in place.
func resolve(path string) (string, error) {
	target := path
	for range maxLinks {
		folder, name := filepath.Split(target)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("cannot write %s: the folder %s does not exist; create it first", path, filepath.Dir(target))
		} else if err != nil {
			return "", failure(path, err)
		}
		target = filepath.Join(folder, name)
		info, err := os.Lstat(target)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return target, nil
		case err != nil:
			return "", failure(path, err)
		case info.Mode().IsRegular() && info.Mode().Perm()&0o222 == 0:
			return "", fmt.Errorf("cannot write %s: it is read-only; choose another name", path)
		case info.Mode().IsRegular():
			return target, nil
		case info.Mode()&fs.ModeSymlink == 0:
			return "", fmt.Errorf("cannot write %s: it is a folder or a device; choose another name", path)
		}
		if target, err = os.Readlink(target); err != nil {
			return "", failure(path, err)
		}
		if !filepath.IsAbs(target) {
			target = folder + string(filepath.Separator) + target
		}
	}
	return "", fmt.Errorf("cannot write %s: its links form a cycle", path)
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// sameName compares two resolved paths whose files may not exist yet.
func sameName(a, b string) bool {
	nameA, nameB := filepath.Base(a), filepath.Base(b)
	ignoresCase := runtime.GOOS == "windows" || runtime.GOOS == "darwin"
	return (nameA == nameB || ignoresCase && strings.EqualFold(nameA, nameB)) && sameFile(filepath.Dir(a), filepath.Dir(b))
}

// failure names the user's path in place of a temporary one.
func failure(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok && strings.HasSuffix(e.Path, tempSuffix) {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = fmt.Errorf("%w; close it if another program has it open", e.Err)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
