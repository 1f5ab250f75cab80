package plain

import "testing"

func TestLine(t *testing.T) {
	for in, want := range map[string]string{
		"10 µF 東京 می\u200cخواهم": "10 µF 東京 می\u200cخواهم",
		"a\r\nb\tc":              "a  b c",
		"\x1b[2Jx\a":             "\ufffd[2Jx\ufffd",
		"\u009b31m":              "\ufffd31m",
		"\x9b31m":                "\ufffd31m",
		"abc\u202edef":           "abc\ufffddef",
	} {
		if got := Line(in); got != want {
			t.Errorf("Line(%q) = %q, want %q", in, got, want)
		}
	}
}
