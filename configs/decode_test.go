package configs

import (
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode/utf16"
)

type testBank struct {
	Name  string `yaml:"name"`
	Slots int    `yaml:"slots" min:"1"`
}

type testRack struct {
	Rack struct {
		Widths map[float64]int `yaml:"slots_by_width"`
		Banks  []testBank      `yaml:"banks"`
		Pitch  *float64        `yaml:"pitch"`
		Warmup time.Duration   `yaml:"warmup"`
		Side   string          `yaml:"side" oneof:"top bottom"`
	} `yaml:"rack"`
}

const rackYAML = `version: 1
rack:
  slots_by_width: {8: 1, 12.5: 2}
  banks:
    - &first {name: 0402, slots: "010"}
    - {<<: *first, name: Süd.2}
  warmup: 1.5
  side: Top
`

func TestDecodeReadsTextAsPeopleSaveIt(t *testing.T) {
	var want testRack
	want.Rack.Widths = map[float64]int{8: 1, 12.5: 2}
	want.Rack.Banks = []testBank{{"0402", 10}, {"Süd.2", 10}}
	want.Rack.Warmup, want.Rack.Side = 1500*time.Millisecond, "top"

	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(rackYAML)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, text := range map[string]string{
		"clean":        rackYAML,
		"BOM":          "\ufeff" + rackYAML,
		"CRLF":         strings.ReplaceAll(rackYAML, "\n", "\r\n"),
		"CR":           strings.ReplaceAll(rackYAML, "\n", "\r"),
		"UTF-16":       string(wide),
		"Windows-1252": strings.ReplaceAll(rackYAML, "ü", "\xfc"),
		"markers":      "---\n" + rackYAML + "---\n",
	} {
		var got testRack
		if err := Decode(name, []byte(text), &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestDecodeLocatesFaults(t *testing.T) {
	bomb := "a0: &a0 [x,x,x,x,x,x,x,x,x]\n"
	for i := '1'; i <= '9'; i++ {
		bomb += "a" + string(i) + ": &a" + string(i) + " [" + strings.Repeat("*a"+string(i-1)+",", 9) + "]\n"
	}
	for text, want := range map[string]string{
		"rack:\n  bank: []":                    `r.yaml:2: rack: unknown key "bank"; did you mean "banks"?`,
		"banks: []":                            `r.yaml:1: unknown key "banks"; did you mean "banks", indented under "rack:"?`,
		"rack:\n  banks:\n  - {zzzz: 1}":       `r.yaml:3: rack.banks: unknown key "zzzz"; the keys here are name, slots`,
		"rack:\n  banks:\n  - {slots: 1.5}":    `r.yaml:3: rack.banks.slots: "1.5" is not a whole number`,
		"rack:\n  banks:\n  - {slots: 0}":      `0 is too small; the least is 1`,
		"rack:\n  pitch: 1,5":                  `r.yaml:2: rack.pitch: "1,5" is not a number`,
		"rack:\n  pitch: NaN":                  `"NaN" is not a number`,
		"rack:\n  pitch: [1]":                  `give a single value`,
		"rack:\n  side: left":                  `"left" is not one of top, bottom`,
		"rack:\n  pitch: 1\n  pitch: 2":        `r.yaml:3: "pitch" is already set on line 2`,
		"rack: {slots_by_width: {8:1, 12: 2}}": `"8:1" is not a number`,
		"rack:\n\tpitch: 1":                    `indent with spaces, not tabs`,
		"rack:\n  side: #ff0000\n  pitch: 1":   `r.yaml:2: YAML takes #ff0000 for a comment`,
		"rack:\n  side: #ff0000":               `r.yaml:2: YAML takes #ff0000 for a comment`,
		"rack: 3":                              `r.yaml:1: rack: give keys with values`,
		"version: 2":                           `r.yaml:1: this snug reads version 1, not "2"`,
		"rack: {}\n---\nrack: {}":              `r.yaml:2: a second document`,
		"rack: &a {banks: *a}":                 `past the limit`,
		bomb:                                   `past the limit`,
	} {
		if err := Decode("r.yaml", []byte(text), new(testRack)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(rackYAML))
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := Decode("r.yaml", data, new(testRack)); err != nil && !strings.HasPrefix(err.Error(), "r.yaml") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
