package bare

import (
	"math"
	"strings"
	"testing"

	"github.com/snug/snug/domain/ji"
	"github.com/snug/snug/domain/proof"
)

// pair returns two intervals on one column, with their optimal packing and its proof.
func pair(heavy, light float64) (Instance, Result) {
	in := &ji.Instance{Columns: 1, Rows: 2, Intervals: []ji.Interval{{Weight: heavy, Capacity: 1}, {Row: 1, Weight: light, Capacity: 1}}}
	p := &ji.Packing{Summary: proof.Summarize(heavy, heavy), Counts: []int{1, 0}, Prices: ji.Prices{Columns: ji.Sparse{{Amount: heavy}}}}
	return Instance{Intervals: in}, Result{Packing: p, StatedPricedBound: &heavy}
}

func TestVerifyRejectsATamperedPacking(t *testing.T) {
	const big = 1e14 + 1 // one more or less is within any relative tolerance
	for want, tamper := range map[string]func(*ji.Packing){
		"value is":             func(p *ji.Packing) { p.Summary = proof.Summarize(big+1, big+1) },
		"over its capacity":    func(p *ji.Packing) { p.Counts[1] = 1 },
		"packed -1 times":      func(p *ji.Packing) { p.Counts[1] = -1 },
		"1 counts for 2":       func(p *ji.Packing) { p.Counts = p.Counts[:1] },
		"wrong side":           func(p *ji.Packing) { p.Bound-- },
		"NaN is on the wrong":  func(p *ji.Packing) { p.Bound = math.NaN() },
		"called optimal":       func(p *ji.Packing) { p.Bound++ },
		"the gap between":      func(p *ji.Packing) { p.Bound, p.Optimal = 2*big, false },
		"negative":             func(p *ji.Packing) { p.Prices.Rows = ji.Sparse{{Amount: -1}} },
		"prices prove a bound": func(p *ji.Packing) { p.Prices.Columns = nil },
		"companion stabbing":   func(p *ji.Packing) { p.Stabbing = &ji.Hits{Intervals: []float64{0, 0}} },
	} {
		in, r := pair(big, 2)
		if verdict, err := in.Verify(r); err != nil || !verdict.Priced.Optimal || verdict.BySearch != 0 {
			t.Fatalf("before tampering: %+v, %v", verdict, err)
		}
		tamper(r.Packing)
		if _, err := in.Verify(r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestVerifyReadsAStabbingsBoundFromBelow(t *testing.T) {
	in, _ := pair(2, 2)
	s := &ji.Stabbing{Hits: ji.Hits{Columns: ji.Sparse{{Amount: 2}}, Intervals: []float64{0, 0}}, Prices: []float64{0.5, 0}}
	s.Summary = proof.Summarize(2, 2)
	if verdict, err := in.Verify(Result{Stabbing: s}); err != nil || verdict.BySearch != 1 || verdict.Priced != proof.Summarize(2, 1) {
		t.Errorf("got %+v, %v", verdict, err)
	}
	s.Summary = proof.Summarize(2, 3)
	if _, err := in.Verify(Result{Stabbing: s}); err == nil || !strings.Contains(err.Error(), "wrong side") {
		t.Errorf("got %v", err)
	}
}

func TestToleranceAppliesOnlyWithoutAUnit(t *testing.T) {
	for _, c := range []struct {
		heavy, gap float64
		optimal    bool
	}{{math.Pi, proof.Tolerance / 2, true}, {math.Pi, proof.Tolerance * 2, false}, {1e9 + 0.5, proof.Tolerance / 2, false}} {
		in, r := pair(c.heavy, 1)
		r.Packing.Bound *= 1 + c.gap
		if _, err := in.Verify(r); (err == nil) != c.optimal {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestVerifyRefusesAResultOfAnotherKind(t *testing.T) {
	in, _ := pair(2, 1)
	if _, err := in.Verify(Result{}); err == nil {
		t.Error("an empty result passed")
	}
}
