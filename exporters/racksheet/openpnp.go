package racksheet

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/snug/snug/domain/feeder"
	"github.com/snug/snug/internal/openpnp"
)

// WriteOpenPnP writes a copy of machine, the machine.xml that the plan's rack
// was read from, in which only the feeders' parts differ: they are those of the
// first setup. partIDs are the parts that OpenPnP knows, and it returns those it
// assigned that are not among them.
func WriteOpenPnP(w io.Writer, plan *feeder.Plan, machine []byte, partIDs []string) (unknown []string, err error) {
	holders, err := openpnp.Feeders(machine)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(plan.Problem.Rack.Numbers(), feeder.Ranges{{First: 1, Last: len(holders)}}) {
		return nil, errors.New("the plan's rack is not that of this machine.xml")
	}
	parts := make([]string, len(holders))
	for i, h := range holders {
		parts[i] = h.Part
	}
	partIDs = slices.Concat(partIDs, parts)
	setup := &plan.Setups[0]
	for _, p := range steps(setup) {
		switch p.Action {
		case feeder.Remove:
			parts[p.Slots.First-1] = ""
		case feeder.Move:
			parts[p.From.First-1] = ""
		}
	}
	// Holders keep the id that they have for a part only if they were the current setup.
	was := func(slot int) (string, bool) {
		id := holders[slot-1].Part
		return id, slices.ContainsFunc(plan.Problem.Current, func(l feeder.Loaded) bool { return l.Slot == slot && l.Part == id })
	}
	owners := map[string]string{}
	for _, p := range setup.Feeders {
		id, ok := "", false
		switch p.Action {
		case feeder.Keep:
			id, ok = was(p.Slots.First)
		case feeder.Move:
			id, ok = was(p.From.First)
		}
		if !ok {
			if id, ok = partID(p.Feeder, partIDs); !ok && !slices.Contains(unknown, id) {
				unknown = append(unknown, id)
			}
		}
		if other, taken := owners[id]; taken && other != p.Feeder.Part {
			return nil, fmt.Errorf("%s and %s would both be %q in OpenPnP; give them different values", other, p.Feeder.Part, id)
		}
		parts[p.Slots.First-1], owners[id] = id, p.Feeder.Part
	}
	_, err = w.Write(openpnp.Assign(machine, holders, parts))
	return unknown, err
}

// partID returns the known id that names f, or else the one that OpenPnP gives
// such a part when it imports a board.
func partID(f *feeder.Feeder, known []string) (id string, ok bool) {
	id = f.Part
	if f.Value != "" && f.Package != "" {
		id = f.Package + "-" + f.Value
	}
	for _, name := range []string{id, f.Part, f.Number} {
		if name != "" && slices.Contains(known, name) {
			return name, true
		}
	}
	return id, false
}
