package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/snug/snug/domain/bare"
	"github.com/snug/snug/domain/rect"
)

// runCHILS gives CHILS the conflict graph, if the case is one of independent
// sets. It runs one search per thread, and combines them five times.
func (b *bench) runCHILS(t *trial) (score, error) {
	in := t.asRects()
	if b.chils == "" || in == nil {
		return score{}, errNotRun
	}
	graph, solution := b.path(t.name+".graph"), b.path(t.name+"-chils.txt")
	defer os.Remove(graph) // it can take gigabytes
	if err := writeFile(graph, func(w io.Writer) error { return writeGraph(w, in) }); err != nil {
		return score{}, err
	}
	threads := strconv.Itoa(b.threads)
	u, err := b.measure(t.limit, "", b.chils, "-g", graph, "-o", solution, "-r", "1", "-p", threads, "-c", threads,
		"-t", fmt.Sprint(t.limit.Seconds()), "-s", fmt.Sprint(t.limit.Seconds()/10))
	s := newScore("CHILS", u)
	if err != nil || u.Failure != "" {
		return s, err
	}
	s.value, err = valueOfListed(solution, in)
	return s, err
}

// valueOfListed checks the packing in a file of rectangle numbers.
func valueOfListed(path string, in *rect.Instance) (float64, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	chosen := make([]bool, len(in.Rects))
	for word := range strings.FieldsSeq(string(text)) {
		number, err := strconv.Atoi(word)
		if err != nil || number < 1 || number > len(chosen) {
			return 0, fmt.Errorf("%s: %q is no rectangle", path, word)
		}
		chosen[number-1] = true
	}
	return in.CheckPacking(chosen)
}

// asRects returns the case as rectangles, or nil if it has capacities other than 1.
func (t *trial) asRects() *rect.Instance {
	if t.Rects != nil {
		return t.Rects
	}
	if t.problem != bare.Pack || t.Intervals.ColumnCapacity.At(0) != 1 { // the generators vary no other
		return nil
	}
	in := new(rect.Instance)
	for _, iv := range t.Intervals.Intervals {
		in.Rects = append(in.Rects, rect.Rect{Box: rect.Box{X0: float64(iv.Left), X1: float64(iv.Right)}, Weight: iv.Weight, Group: iv.Row + 1})
	}
	return in
}

// writeGraph writes the conflicts in METIS format with whole vertex weights.
func writeGraph(w io.Writer, in *rect.Instance) error {
	index, groups := indexOf(in.Rects), map[int][]int{}
	for i, r := range in.Rects {
		if r.Group != 0 {
			groups[r.Group] = append(groups[r.Group], i)
		}
	}
	var found []int
	neighbours := func(i int) []int {
		found = slices.AppendSeq(append(found[:0], groups[in.Rects[i].Group]...), index.Meeting(in.Rects[i].Box))
		slices.Sort(found)
		return slices.DeleteFunc(slices.Compact(found), func(j int) bool { return j == i })
	}
	ends := 0
	for i := range in.Rects {
		ends += len(neighbours(i))
	}
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, len(in.Rects), ends/2, 10)
	for i, r := range in.Rects {
		line := strconv.AppendInt(out.AvailableBuffer(), int64(r.Weight), 10)
		for _, j := range neighbours(i) {
			line = strconv.AppendInt(append(line, ' '), int64(j+1), 10)
		}
		out.Write(append(line, '\n'))
	}
	return out.Flush()
}
