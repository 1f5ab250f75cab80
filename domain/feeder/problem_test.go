package feeder_test

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/snug/snug/domain/feeder"
	"github.com/snug/snug/solver"
)

func onSlots(n int, boards ...[]feeder.Feeder) *feeder.Problem {
	bank, _ := feeder.NewBank("main", feeder.Range{First: 1, Last: n}, feeder.Point{Y: -100}, 10)
	p := &feeder.Problem{Rack: feeder.Rack{Banks: []feeder.Bank{bank}, SlotsByWidth: map[int]int{8: 1, 12: 2, 24: 3}}}
	for i, feeders := range boards {
		p.Boards = append(p.Boards, feeder.Board{Name: fmt.Sprint(i + 1), Feeders: feeders})
	}
	return p
}

// parts makes a narrow feeder of each letter.
func parts(letters string) (feeders []feeder.Feeder) {
	for _, r := range letters {
		feeders = append(feeders, feeder.Feeder{Part: string(r), Width: 8, Picks: 1, Priority: 5})
	}
	return feeders
}

func solve(t *testing.T, p *feeder.Problem) *feeder.Plan {
	t.Helper()
	plan, err := p.Solve(t.Context(), solver.Options{}.Packer())
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestReasonsAndBottlenecks(t *testing.T) {
	first := feeder.Ranges{{First: 1, Last: 2}}
	p := onSlots(8, []feeder.Feeder{
		{Part: "a", Priority: 9, Allowed: first}, {Part: "b", Priority: 9, Allowed: first}, {Part: "crowded", Priority: 1, Allowed: first},
		{Part: "fixed", Fixed: []int{8}}, {Part: "shut out", Allowed: feeder.Ranges{{First: 8, Last: 8}}},
		{Part: "c", Width: 12, Priority: 3}, {Part: "no feeder", Width: 12, Priority: 2},
		{Part: "too wide", Width: 44}, {Part: "no run", Width: 24, Allowed: first}, {Part: "tray", Supply: feeder.Tray},
	})
	p.Rack.Stock = map[int]int{12: 1}
	plan := solve(t, p)
	got := plan.Bottlenecks
	for _, u := range plan.Unplaced {
		got = append(got, u.Feeder.Part+": "+u.Reason)
	}
	want := []string{
		"12 mm feeders: 2 wanted, 1 in stock",
		"slots 1–2 are wanted by 3 feeders, which need 3 slots and have 2",
		"crowded: no slot is left in slots 1–2",
		"shut out: fixed feeders take all the room for it in slot 8",
		"no feeder: no 12 mm feeder is left of the 1 in stock",
		"too wide: the rack has no feeder for 44 mm tape",
		"no run: it needs 3 usable slots side by side, and there are none in slots 1–2",
		"tray: supplied in a tray",
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestCurrentSetupMatchesWholeNamesOnly(t *testing.T) {
	want := feeder.Feeder{Part: "10k R0402", Value: "10k", Package: "R0402", Number: "C25744", Priority: 1}
	for _, c := range []struct {
		loaded feeder.Loaded
		kept   bool
	}{
		{feeder.Loaded{Part: "10k R0402"}, true},
		{feeder.Loaded{Part: "R0402-10k"}, true},
		{feeder.Loaded{Part: "C25744"}, true},
		{feeder.Loaded{Part: "10K 0402", Number: "C25744"}, true},
		{feeder.Loaded{Part: "10k"}, true},
		{feeder.Loaded{Part: "110k R0402"}, false},
		{feeder.Loaded{Part: "10k R0402", Number: "C1"}, false},
		{feeder.Loaded{Part: "10k R0805", Aliases: []string{"10k", ""}, Package: "R0805"}, false},
	} {
		p := onSlots(3, []feeder.Feeder{want})
		c.loaded.Slot = 1
		p.Current = []feeder.Loaded{c.loaded}
		plan := solve(t, p)
		if kept := plan.Changes.Value == 0; kept != c.kept || (len(plan.Warnings) > 0) != (c.loaded.Part == "10k") {
			t.Errorf("%+v: kept is %v, with warnings %q", c.loaded, kept, plan.Warnings)
		}
	}
}

func TestTheMachineOverrulesAGuess(t *testing.T) {
	p := onSlots(4, []feeder.Feeder{{Part: "a", Width: 8, Certainty: feeder.Unknown, Priority: 1}})
	p.Current = []feeder.Loaded{{Slot: 1, Part: "a", Width: 12}, {Slot: 2, Part: "a", Width: 12}}
	s := solve(t, p).Setups[0]
	if got := s.Feeders[0]; got.Slots.String() != "1–2" || got.Feeder.Certainty != feeder.Stated || s.Changes+len(s.Idle) != 0 {
		t.Errorf("got %+v", s)
	}
}

func TestFamilies(t *testing.T) {
	if plan := solve(t, onSlots(4, parts("abc"), parts("bcd"))); len(plan.Setups) != 1 || plan.Placed != 4 {
		t.Errorf("a common setup fits, but got %+v", plan.Setups)
	}
	// Going by the second board alone, b could come off as well as a.
	if plan := solve(t, onSlots(3, parts("abc"), parts("cd"), parts("bcd"))); plan.Changes.Value != 5 || !plan.Changes.Optimal {
		t.Errorf("looking ahead takes 5 changes, but got %+v", plan.Changes)
	}
	p := onSlots(2, parts("ab"), parts("cd"), parts("ab"), parts("cd"))
	given := solve(t, p)
	p.Reorder = true
	if best := solve(t, p); given.Changes.Value != 14 || best.Changes.Value != 6 || !best.Changes.Optimal {
		t.Errorf("got %+v in the given order and %+v in the best", given.Changes, best.Changes)
	}
}

func TestFaults(t *testing.T) {
	for want, feeders := range map[string][]feeder.Feeder{
		`"a" (row 2) is fixed at slots 1–2 and "b" (row 3) at slot 2`: {{Part: "a", Width: 12, Fixed: []int{1}, Source: "row 2"}, {Part: "b", Fixed: []int{2}, Source: "row 3"}},
		"but the rack has slots 1–4":                                  {{Part: "a", Fixed: []int{9}}},
		"would run past the end":                                      {{Part: "a", Width: 12, Fixed: []int{4}}},
		"listed again":                                                {{Part: "a"}, {Part: "a"}},
		"priority NaN":                                                {{Part: "a", Priority: math.NaN()}},
		"too many digits":                                             {{Part: "a", Priority: 1e9}, {Part: "b", Priority: 1e-6}},
		"more than 20000 feeders":                                     {{Part: "a", Copies: 20000}, {Part: "b"}},
	} {
		if _, err := onSlots(4, feeders).Solve(t.Context(), idle); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestPrioritiesFromFormulasAreProved(t *testing.T) {
	plan := solve(t, onSlots(2, []feeder.Feeder{{Part: "a", Priority: 1.0 / 3}, {Part: "b", Priority: 2.0 / 3}, {Part: "c", Priority: 0.1 + 0.2}}))
	if plan.Value != 1 || !plan.Optimal {
		t.Errorf("got %+v", plan.Summary)
	}
}

func TestAnInterruptedSolveStillPlans(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	plan, err := workload{feeders: 90, slots: 70, boards: 3, confined: true}.problem(1).Solve(ctx, solver.Options{}.Packer())
	if err != nil || len(plan.Setups) != 3 || plan.Value == 0 || plan.Bound < plan.Value {
		t.Errorf("got %+v, %v", plan, err)
	}
}

func TestNinetyFeedersOnSeventySlotsAreProved(t *testing.T) {
	if plan := solve(t, workload{feeders: 90, slots: 70, boards: 1, confined: true}.problem(11)); !plan.Optimal || plan.Value <= plan.ListOrder.Priority {
		t.Errorf("got %+v against %+v", plan.Summary, plan.ListOrder)
	}
}

func TestNearMissesInTheCurrentSetupAreOtherParts(t *testing.T) {
	bank, err := feeder.NewBank("front", feeder.Range{First: 1, Last: 4}, feeder.Point{}, 10)
	if err != nil {
		t.Fatal(err)
	}
	p := feeder.Problem{
		Rack:    feeder.Rack{Banks: []feeder.Bank{bank}},
		Boards:  []feeder.Board{{Feeders: []feeder.Feeder{{Part: "1M"}, {Part: "capacitor", Value: "100n"}}}},
		Current: []feeder.Loaded{{Slot: 1, Part: "1m"}, {Slot: 2, Part: "capacitor", Value: "1u"}},
	}
	plan, err := p.Solve(t.Context(), idle)
	if err != nil {
		t.Fatal(err)
	}
	if plan.Changes.Value != 2 || len(plan.Warnings) != 1 || !strings.Contains(plan.Warnings[0], `"1m" in slot 1 is not taken to be "1M"`) {
		t.Errorf("got %v changes and the warnings %q", plan.Changes.Value, plan.Warnings)
	}
}
