package rect_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/internal/testcase"
)

func scan(boxes []rect.Box, query rect.Box) (found []int) {
	for i, b := range boxes {
		if b.Meets(query) {
			found = append(found, i)
		}
	}
	return found
}

func boxesOf(in *rect.Instance) (boxes []rect.Box) {
	for _, r := range in.Rects {
		boxes = append(boxes, r.Box)
	}
	return boxes
}

func TestIndexMatchesAScan(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Labels(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(0, 60).Draw(t, "points"), rapid.Float64Range(0, 300).Draw(t, "side"))
		boxes := append(boxesOf(in), boxesOf(testcase.Rects(t, 20, 3, false))...)
		index := rect.NewIndex(boxes)
		for _, query := range append(boxes[len(boxes)*9/10:], rect.Box{}) {
			want, got := scan(boxes, query), slices.Sorted(index.Meeting(query))
			if !slices.Equal(got, want) || len(index.AppendMeeting(nil, query)) != len(want) {
				t.Fatalf("%v meets %v, want %v", query, got, want)
			}
		}
	})
}

func TestChecksMatchComparingAllPairs(t *testing.T) {
	testcase.Check(t, func(t *rapid.T) {
		in := testcase.Rects(t, 6, 3, true)
		for i := range in.Rects { // large boxes and few groups make cliques likely
			in.Rects[i].X1, in.Rects[i].Group = in.Rects[i].X1+float64(rapid.IntRange(0, 9).Draw(t, "wider")), rapid.IntRange(0, 2).Draw(t, "group")
		}
		all, conflicts, pairs := rect.Clique{Price: 1}, 0, 0
		for i, r := range in.Rects {
			all.Members, pairs = append(all.Members, int32(i)), pairs+i
			for _, s := range in.Rects[:i] {
				if r.Conflicts(s) {
					conflicts++
				}
			}
		}
		if _, err := in.CheckPacking(slices.Repeat([]bool{true}, len(in.Rects))); (err == nil) != (conflicts == 0) {
			t.Fatalf("%d conflicts, but as a packing: %v", conflicts, err)
		}
		if _, err := in.PackingBound([]rect.Clique{all}); (err == nil) != (conflicts == pairs) {
			t.Fatalf("%d conflicts among %d pairs, but as a clique: %v", conflicts, pairs, err)
		}
	})
}

func TestMemberListedTwiceIsPaidOnce(t *testing.T) {
	in := &rect.Instance{Rects: []rect.Rect{{Weight: 10}}}
	if bound, err := in.PackingBound([]rect.Clique{{Members: []int32{0, 0}, Price: 5}}); bound != 10 || err != nil {
		t.Errorf("got %v, %v; want 10", bound, err)
	}
}

func BenchmarkMeeting(b *testing.B) {
	boxes := boxesOf(testcase.Labels(1, 25_000, 5000))
	index := rect.NewIndex(boxes)
	b.Run("index", func(b *testing.B) {
		for i, list := 0, []int32(nil); b.Loop(); i++ {
			list = index.AppendMeeting(list[:0], boxes[i%len(boxes)])
		}
	})
	b.Run("scan", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			scan(boxes, boxes[i%len(boxes)])
		}
	})
}
