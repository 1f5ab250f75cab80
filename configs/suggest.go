package configs

import (
	"fmt"
	"reflect"
	"strings"
)

// suggestKey says what to write in place of a key that the struct t lacks.
func suggestKey(unknown string, t reflect.Type) string {
	unknown = strings.ToLower(unknown[:min(len(unknown), 100)])
	var keys []string
	nearest, least := "", len(unknown)/2+1
	for _, f := range fieldsOf(t) {
		keys = append(keys, f.key)
		if d := editDistance(unknown, f.key); d < least {
			nearest, least = f.key, d
		}
	}
	for _, leaf := range leavesOf(t) {
		if dot := strings.LastIndex(leaf.key, "."); dot >= 0 && least > 1 {
			if section, key := leaf.key[:dot], leaf.key[dot+1:]; key == unknown || leaf.key == unknown {
				return fmt.Sprintf("did you mean %q, indented under %q?", key, section+":")
			}
		}
	}
	if nearest == "" {
		return "the keys here are " + strings.Join(keys, ", ")
	}
	return fmt.Sprintf("did you mean %q?", nearest)
}

// editDistance counts the insertions, deletions and changes that turn a into b.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
