package typeset_test

import (
	"fmt"

	"github.com/snug/snug/internal/typeset"
)

func Example() {
	fonts, err := typeset.New(typeset.Options{NoSystemFonts: true})
	if err != nil {
		panic(err)
	}
	style := typeset.Style{Size: 12, Align: typeset.Center}
	stacked, _ := fonts.Stack("Rio de Janeiro", style)
	for _, text := range []string{"Rio de Janeiro", stacked, "東京"} {
		m := fonts.Measure(text, style)
		fmt.Printf("%q %.0f×%.0f, missing %q\n", text, m.Width, m.Height, string(m.Missing))
	}
	// Output:
	// "Rio de Janeiro" 77×12, missing ""
	// "Rio de\nJaneiro" 40×26, missing ""
	// "東京" 14×12, missing "京東"
}
