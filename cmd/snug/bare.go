package main

import (
	"context"
	"errors"
	"slices"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
	"github.com/snug/snug/domain/rect"
)

// The extensions that a bare instance can be saved under.
var (
	intervalFiles  = []string{".json", ".lp", ".mps"}
	rectangleFiles = []string{".csv", ".lp", ".mps"}
)

// A bareAnswer is an instance and its answer, whichever of the three kinds.
type bareAnswer struct {
	intervals *ji.Instance
	packing   *ji.Packing
	stabbing  *ji.Stabbing

	rects       *rect.Instance
	rectPacking *rect.Packing
}

// packer returns the solver for packing intervals and starts the time limit, so
// call it once, when the input has been read. The first solve is the one that
// --save-instance and --save-result write.
func (s *session) packer() ji.Packer {
	pack := s.options().Packer()
	return func(ctx context.Context, in *ji.Instance, hint ji.Hint) (*ji.Packing, error) {
		p, err := pack(ctx, in, hint)
		if err == nil && s.wantsBare() {
			kept := *p
			kept.Counts = slices.Clone(p.Counts)
			s.bare = bareAnswer{intervals: cloneIntervals(in), packing: &kept}
		}
		return p, err
	}
}

// stabber is like packer, for stabbing intervals.
func (s *session) stabber() ji.Stabber {
	stab := s.options().Stabber()
	return func(ctx context.Context, in *ji.Instance, budget proof.Budget) (*ji.Stabbing, error) {
		st, err := stab(ctx, in, budget)
		if err == nil && s.wantsBare() {
			kept := *st
			kept.Columns, kept.Rows, kept.Intervals = slices.Clone(st.Columns), slices.Clone(st.Rows), slices.Clone(st.Intervals)
			s.bare = bareAnswer{intervals: cloneIntervals(in), stabbing: &kept}
		}
		return st, err
	}
}

// rectPacker is like packer, for rectangles.
func (s *session) rectPacker() rect.Packer {
	pack := s.options().RectPacker()
	return func(ctx context.Context, in *rect.Instance, hint rect.Hint) (*rect.Packing, error) {
		p, err := pack(ctx, in, hint)
		if err == nil && s.wantsBare() {
			kept := *p
			kept.Chosen = slices.Clone(p.Chosen)
			s.bare = bareAnswer{rects: &rect.Instance{Rects: slices.Clone(in.Rects)}, rectPacking: &kept}
		}
		return p, err
	}
}

// cloneIntervals guards against an application that changes its instance for the next solve.
func cloneIntervals(in *ji.Instance) *ji.Instance {
	clone := *in
	clone.Intervals = slices.Clone(in.Intervals)
	for _, c := range []*ji.Capacity{&clone.ColumnCapacity, &clone.RowCapacity} {
		if list := c.List(); list != nil {
			*c = ji.Each(slices.Clone(list))
		}
	}
	return &clone
}

func (s *session) wantsBare() bool {
	return s.bare == bareAnswer{} && (len(s.files.instances) > 0 || s.files.result != "")
}

func (s *session) addBareFiles() error {
	if len(s.files.instances) > 0 || s.files.result != "" {
		return errors.ErrUnsupported
	}
	return nil
}
