package labelmap_test

import (
	"bytes"
	"context"
	"io"
	"strings"
	"testing"

	"github.com/snug/snug/domain/label"
	"github.com/snug/snug/domain/rect"
	"github.com/snug/snug/exporters/labelmap"
	"github.com/snug/snug/importers/places"
	"github.com/snug/snug/solver"
)

func read(t testing.TB, text string, opts places.Options) *label.Problem {
	t.Helper()
	p := &label.Problem{Padding: label.DefaultPadding}
	if err := places.AddLayer(p, "test.geojson", strings.NewReader(text), opts); err != nil {
		t.Fatal(err)
	}
	return p
}

func solve(t testing.TB, p *label.Problem) (*label.Plan, *labelmap.Fonts) {
	t.Helper()
	fonts, err := labelmap.LoadFonts(p)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := p.Solve(context.Background(), solver.Options{}.RectPacker(), fonts.Measure)
	if err != nil {
		t.Fatal(err)
	}
	return plan, fonts
}

func written(t testing.TB, write func(io.Writer, *label.Plan) error, plan *label.Plan) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, plan); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func withEffort(effort float64, pack rect.Packer) rect.Packer {
	return func(ctx context.Context, in *rect.Instance, hint rect.Hint) (*rect.Packing, error) {
		hint.Effort = effort
		return pack(ctx, in, hint)
	}
}
