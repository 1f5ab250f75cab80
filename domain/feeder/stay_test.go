package feeder

import (
	"reflect"
	"testing"
)

func TestShortenSwapsALongStayForTwoShortOnes(t *testing.T) {
	bank, err := NewBank("front", Range{1, 2}, Point{X: 150}, 100)
	if err != nil {
		t.Fatal(err)
	}
	shared := Feeder{Part: "shared", Picks: 10, Priority: 1}
	p := &Problem{Rack: Rack{Banks: []Bank{bank}}, Boards: []Board{
		{Feeders: []Feeder{shared, {Part: "x", Picks: 11, Priority: 1}}},
		{Feeders: []Feeder{shared, {Part: "y", Picks: 1, Priority: 1}}},
	}}
	pl, err := p.prepare()
	if err != nil {
		t.Fatal(err)
	}
	pl.run = &run{ctx: t.Context()}
	var stops []*stop
	for _, j := range pl.jobs {
		m, err := newModel(pl.grid, j.tape)
		if err != nil {
			t.Fatal(err)
		}
		stops = append(stops, &stop{model: m})
	}
	near, far := place{0, 0, 100}, place{1, 1, 200}
	sharedFar, sharedNear := layout{{0, far}, {1, near}}, layout{{0, near}, {1, far}}
	got := pl.shorten(pl.measure(stops, []layout{sharedFar, sharedFar}))
	if want := (tour{stops, []layout{sharedNear, sharedNear}, 4, 20*100 + 12*200}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
