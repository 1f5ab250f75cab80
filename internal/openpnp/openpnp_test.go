package openpnp

import (
	"fmt"
	"strings"
	"testing"
)

const machine = "\ufeff<openpnp-machine>\r\n<machine><feeders>\r\n" +
	`<feeder class="a.b.ReferenceStripFeeder" name=' part-id="no"' enabled="true" part-id = 'old'>` +
	`<location units="Millimeters" x="0" y="0"/><reference-hole-location units="Inches" x="1" y="2"/><tape-width value="12.0" units="Millimeters"/></feeder>` +
	`<feeder class="ReferenceTrayFeeder" name="tray" enabled="false"/>` +
	`</feeders><properties><feeders><feeder name="nested"/></feeders></properties></machine></openpnp-machine>`

func TestFeedersAndAssign(t *testing.T) {
	feeders, err := Feeders([]byte(machine))
	if err != nil || len(feeders) != 2 {
		t.Fatal(feeders, err)
	}
	if f := feeders[0]; fmt.Sprint(f.Class, f.Part, f.Enabled, f.X, f.Y, f.TapeWidth) != "ReferenceStripFeederoldtrue 25.4 50.8 12" {
		t.Errorf("got %+v", f)
	}
	want := strings.NewReplacer(`'old'`, `"a&lt;&#34;&amp;"`, `<feeder class="ReferenceTray`, `<feeder part-id="new" class="ReferenceTray`).Replace(machine)
	if got := string(Assign([]byte(machine), feeders, []string{`a<"&`, "new"})); got != want {
		t.Errorf("got %s", got)
	}
}

func FuzzAssign(f *testing.F) {
	f.Add([]byte(machine))
	f.Fuzz(func(t *testing.T, data []byte) {
		feeders, err := Feeders(data)
		if err != nil {
			return
		}
		parts := make([]string, len(feeders))
		for i := range parts {
			parts[i] = fmt.Sprint("<", i)
		}
		again, err := Feeders(Assign(data, feeders, parts))
		if err != nil || len(again) != len(feeders) {
			t.Fatalf("%d feeders became %d: %v", len(feeders), len(again), err)
		}
		for i, f := range again {
			if f.Part != parts[i] {
				t.Errorf("feeder %d has %q", i+1, f.Part)
			}
		}
	})
}
