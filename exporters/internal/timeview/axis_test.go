package timeview

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/snug/snug/domain/timeline"
	"github.com/snug/snug/internal/testcase"
)

func TestMarksAreApartAtEveryMagnitude(t *testing.T) {
	scales := []timeline.Scale{
		{}, {PerUnit: 1000}, {PerUnit: 3600}, {Kind: timeline.Clock}, {Kind: timeline.Days},
		{Kind: timeline.Moments}, {Kind: timeline.Moments, Zone: time.FixedZone("", 20700)},
	}
	testcase.Check(t, func(t *rapid.T) {
		a := Axis{Scale: rapid.SampledFrom(scales).Draw(t, "scale"), From: rapid.Int64Range(0, 2_000_000).Draw(t, "from"), Right: 900}
		bits := 45
		if a.Scale.Kind == timeline.Days {
			bits = 21
		}
		a.To = a.From + 1<<rapid.IntRange(0, bits).Draw(t, "length")
		marks := a.marks()
		if len(marks) < 2 && a.To-a.From > 64 { // a shorter stretch may hold no round number
			t.Fatalf("got the marks %v", marks)
		}
		for i := 1; i < len(marks); i++ {
			if a.X(marks[i].ticks)-a.X(marks[i-1].ticks) < 24 {
				t.Fatalf("%v and %v are too close", marks[i-1], marks[i])
			}
		}
	})
}
