package alg2

import (
	"math"

	"github.com/snug/snug/solver/internal/compact"
)

// A slackTree lowers the slack of a span of columns, and finds the last column
// of least slack in a span, each in O(log t) time.
type slackTree struct {
	leaves int32
	nodes  []node // node k has children 2k and 2k+1
}

type node struct {
	bottleneck         // of the node's columns, apart from what its ancestors use
	used       float64 // taken from all the node's columns at once
}

type bottleneck struct {
	slack  float64
	column int32
}

var unlimited = bottleneck{slack: math.Inf(1)}

func tighter(left, right bottleneck) bottleneck {
	if left.slack < right.slack {
		return left
	}
	return right
}

func newSlackTree(slack []float64) *slackTree {
	t := &slackTree{leaves: 1}
	for int(t.leaves) < len(slack) {
		t.leaves *= 2
	}
	t.nodes = make([]node, 2*t.leaves)
	for c := range t.leaves {
		t.nodes[t.leaves+c].bottleneck = unlimited
		if int(c) < len(slack) {
			t.nodes[t.leaves+c].bottleneck = bottleneck{slack[c], c}
		}
	}
	for k := t.leaves - 1; k > 0; k-- {
		t.refresh(k)
	}
	return t
}

func (t *slackTree) refresh(k int32) {
	t.nodes[k].bottleneck = tighter(t.nodes[2*k].bottleneck, t.nodes[2*k+1].bottleneck)
	t.nodes[k].slack -= t.nodes[k].used
}

func (t *slackTree) least(span compact.Span) bottleneck { return t.leastUnder(1, 0, t.leaves, span) }

func (t *slackTree) leastUnder(k, first, end int32, span compact.Span) bottleneck {
	if span.End <= first || end <= span.First {
		return unlimited
	}
	if span.First <= first && end <= span.End {
		return t.nodes[k].bottleneck
	}
	middle := (first + end) / 2
	b := tighter(t.leastUnder(2*k, first, middle, span), t.leastUnder(2*k+1, middle, end, span))
	b.slack -= t.nodes[k].used
	return b
}

func (t *slackTree) use(span compact.Span, amount float64) { t.useUnder(1, 0, t.leaves, span, amount) }

func (t *slackTree) useUnder(k, first, end int32, span compact.Span, amount float64) {
	if span.End <= first || end <= span.First {
		return
	}
	if span.First <= first && end <= span.End {
		t.nodes[k].slack -= amount
		t.nodes[k].used += amount
		return
	}
	middle := (first + end) / 2
	t.useUnder(2*k, first, middle, span, amount)
	t.useUnder(2*k+1, middle, end, span, amount)
	t.refresh(k)
}
