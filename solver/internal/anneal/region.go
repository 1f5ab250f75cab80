package anneal

import "slices"

// A region is a small graph cut from the whole, with the choices around it held fixed.
type region struct {
	vertices   []int32 // in the whole graph
	weights    []float64
	chosen     []bool
	neighbours [][]int32

	place []int32 // per vertex of the whole graph: 1 + its index here, or 0; all 0 between jobs
	edges []int32
	ends  []int
}

// grow collects the usable vertices nearest to the seed that no chosen vertex
// outside blocks, and returns the ticks used.
func (r *region) grow(job Job) (ticks float64) {
	g := job.Graph
	if len(r.place) < len(g.Rects) {
		r.place = make([]int32, len(g.Rects))
	}
	place := r.place
	reached := append(r.vertices[:0], job.Seed)
	place[job.Seed] = 1
	inner := 0
	for ; inner < len(reached) && len(reached) < job.Size; inner++ {
		for _, u := range g.Neighbours[reached[inner]] {
			if place[u] == 0 && (job.Usable[u] || job.Chosen[u]) {
				place[u], reached = 1, append(reached, u)
			}
		}
		ticks += 4 * float64(len(g.Neighbours[reached[inner]]))
	}
	// Only the outermost vertices can have a chosen neighbour that was not reached.
	var blocked []int32
	kept := reached[:inner]
	for _, v := range reached[inner:] {
		if slices.ContainsFunc(g.Neighbours[v], func(u int32) bool { return job.Chosen[u] && place[u] == 0 }) {
			blocked = append(blocked, v)
		} else {
			kept = append(kept, v)
		}
		ticks += 2 * float64(len(g.Neighbours[v]))
	}
	for _, v := range blocked {
		place[v] = 0
	}
	slices.Sort(kept)
	r.vertices, r.weights, r.chosen = kept, resize(r.weights, len(kept)), resize(r.chosen, len(kept))
	for k, v := range kept {
		place[v], r.weights[k], r.chosen[k] = int32(k+1), g.Rects[v].Weight, job.Chosen[v]
	}

	r.edges, r.ends = r.edges[:0], r.ends[:0]
	for _, v := range kept {
		count := len(r.edges)
		edges := slices.Grow(r.edges, len(g.Neighbours[v]))[:count+len(g.Neighbours[v])]
		for _, u := range g.Neighbours[v] {
			edges[count] = place[u] - 1
			if place[u] != 0 {
				count++
			}
		}
		r.edges, r.ends = edges[:count], append(r.ends, count)
		ticks += 150 + 3*float64(len(g.Neighbours[v]))
	}
	r.neighbours = r.neighbours[:0]
	start := 0
	for k, end := range r.ends {
		r.neighbours, start = append(r.neighbours, r.edges[start:end]), end
		place[kept[k]] = 0
	}
	return ticks
}
