package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/snug/snug/domain/bare"
	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/importers/instance"
)

// greedyProgram takes a problem and an instance file, and prints the checked value.
func greedyProgram(args []string) error {
	in, _, err := instance.ReadFile(args[1])
	if err != nil {
		return err
	}
	var value float64
	switch {
	case in.Rects != nil:
		value, err = in.Rects.CheckPacking(greedyRects(in.Rects))
	case bare.Problem(args[0]) == bare.Stab:
		value, err = in.Intervals.CheckStabbing(greedyStabbing(in.Intervals))
	default:
		value, err = in.Intervals.CheckPacking(greedyPacking(in.Intervals))
	}
	if err == nil {
		fmt.Println(value)
	}
	return err
}

// bestFirst returns 0 to n-1 by falling score.
func bestFirst(n int, score func(int) float64) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(score(b), score(a)), a-b) })
	return order
}

func indexOf(rects []rect.Rect) *rect.Index {
	boxes := make([]rect.Box, len(rects))
	for i, r := range rects {
		boxes[i] = r.Box
	}
	return rect.NewIndex(boxes)
}

// greedyRects takes the heaviest that still fits, as web maps do.
func greedyRects(in *rect.Instance) []bool {
	chosen, covered, served := make([]bool, len(in.Rects)), make([]bool, len(in.Rects)), map[int]bool{}
	index := indexOf(in.Rects)
	for _, i := range bestFirst(len(in.Rects), func(i int) float64 { return in.Rects[i].Weight }) {
		if r := in.Rects[i]; !covered[i] && !served[r.Group] {
			chosen[i], served[r.Group] = true, r.Group != 0
			for j := range index.Meeting(r.Box) {
				covered[j] = true
			}
		}
	}
	return chosen
}

// greedyPacking takes the interval with the most weight per column that still fits.
func greedyPacking(in *ji.Instance) []int {
	counts, onColumn, onRow := make([]int, len(in.Intervals)), make([]float64, in.Columns), make([]float64, in.Rows)
	density := func(i int) float64 {
		return in.Intervals[i].Weight / float64(in.Intervals[i].Right-in.Intervals[i].Left+1)
	}
	for _, i := range bestFirst(len(counts), density) {
		iv := in.Intervals[i]
		room := min(iv.Capacity, in.RowCapacity.At(iv.Row)-onRow[iv.Row])
		for c := iv.Left; c <= iv.Right; c++ {
			room = min(room, in.ColumnCapacity.At(c)-onColumn[c])
		}
		for c := iv.Left; c <= iv.Right; c++ {
			onColumn[c] += room
		}
		counts[i], onRow[iv.Row] = int(room), onRow[iv.Row]+room
	}
	return counts
}

// greedyStabbing keeps buying the column or row that saves the most for its
// cost, against meeting the remaining demands directly.
func greedyStabbing(in *ji.Instance) ji.Hits {
	hit := make([][]int, in.Columns+in.Rows) // the intervals on each column, then on each row
	unmet, bought := make([]float64, len(in.Intervals)), make([]float64, len(hit))
	for i, iv := range in.Intervals {
		unmet[i], hit[in.Columns+iv.Row] = iv.Weight, append(hit[in.Columns+iv.Row], i)
		for c := iv.Left; c <= iv.Right; c++ {
			hit[c] = append(hit[c], i)
		}
	}
	for {
		best, bestReturn := -1, 1.0
		for line, intervals := range hit {
			var saving, cost float64
			for _, i := range intervals {
				saving += min(unmet[i], 1) * in.Intervals[i].Capacity
			}
			if line < in.Columns {
				cost = in.ColumnCapacity.At(line)
			} else {
				cost = in.RowCapacity.At(line - in.Columns)
			}
			if saving/cost > bestReturn {
				best, bestReturn = line, saving/cost
			}
		}
		if best < 0 {
			return ji.Hits{Columns: ji.SparseOf(bought[:in.Columns]), Rows: ji.SparseOf(bought[in.Columns:]), Intervals: unmet}
		}
		bought[best]++
		for _, i := range hit[best] {
			unmet[i] = max(0, unmet[i]-1)
		}
	}
}
