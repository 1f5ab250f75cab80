package conflict

// Thin goes through rectangles in the given order and keeps each that has fewer
// than depth conflicts with those kept before. So the graph of what it keeps
// is sparse however crowded the rectangles are, and depth 1 gives the greedy packing.
func (f *Finder) Thin(order []int32, depth int32) (kept []int32) {
	var list []int32
	before := make([]int32, len(f.rects))
	for _, i := range order {
		if before[i] >= depth {
			continue
		}
		kept, list = append(kept, i), f.AppendConflicts(list[:0], i)
		for _, j := range list {
			before[j]++
		}
	}
	return kept
}
