package smt

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/snug/snug/configs"
	"github.com/snug/snug/domain/feeder"
)

// A packageTable says how parts are supplied. The first rule that matches counts.
type packageTable []packageRule

type packageRule struct {
	configs.Package
	packages, parts, pattern *regexp.Regexp
	certainty                feeder.Certainty
}

var supplies = map[string]feeder.Supply{"tray": feeder.Tray, "hand": feeder.Hand}

// newPackageTable puts the user's rules ahead of the built-in guesses.
func newPackageTable(own []configs.Package) (packageTable, error) {
	var t packageTable
	for i, p := range append(own[:len(own):len(own)], configs.BuiltinPackages()...) {
		rule := packageRule{Package: p, packages: wildcards(p.Package), parts: wildcards(p.Part)}
		if i >= len(own) {
			rule.certainty = feeder.Guessed
		}
		var err error
		switch {
		case p.Width == 0 && supplies[p.Supply] == feeder.Tape:
			return nil, fmt.Errorf("feeders.packages, item %d: give a width, or a supply of tray or hand", i+1)
		case p.Pattern != "":
			rule.pattern, err = regexp.Compile(p.Pattern)
		case rule.packages == nil && rule.parts == nil:
			return nil, fmt.Errorf("feeders.packages, item %d: give a package, a part or a pattern to match", i+1)
		}
		if err != nil {
			return nil, fmt.Errorf("feeders.packages, item %d: %w", i+1, err)
		}
		t = append(t, rule)
	}
	return t, nil
}

// wildcards returns an expression for whole names in which * is any text, or nil.
func wildcards(names []string) *regexp.Regexp {
	if len(names) == 0 {
		return nil
	}
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strings.ReplaceAll(regexp.QuoteMeta(strings.ToValidUTF8(name, "?")), `\*`, ".*")
	}
	return regexp.MustCompile("(?i)^(" + strings.Join(quoted, "|") + ")$")
}

var dashes = strings.NewReplacer("_", "-", " ", "-")

// find returns the rule for a package, or for a part with any of these names, or nil.
func (t packageTable) find(pkg string, names ...string) *packageRule {
	plain := dashes.Replace(strings.ToLower(pkg))
	for i := range t {
		rule := &t[i]
		matches := pkg != "" && (rule.packages != nil && rule.packages.MatchString(pkg) || rule.pattern != nil && rule.pattern.MatchString(plain))
		for _, name := range names {
			matches = matches || name != "" && rule.parts != nil && rule.parts.MatchString(name)
		}
		if matches {
			return rule
		}
	}
	return nil
}

// supply fills in how a feeder is supplied, unless its row said so.
func (r *reader) supply(f *feeder.Feeder) {
	if f.Width > 0 || f.Slots > 0 || f.Supply != feeder.Tape {
		return
	}
	f.Width, f.Certainty = r.UnknownWidth, feeder.Unknown
	if rule := r.packages.find(f.Package, f.Part, f.Value, f.Number); rule != nil {
		f.Width, f.Supply, f.Why, f.Certainty = rule.Width, supplies[rule.Supply], rule.Why, rule.certainty
	}
}

// withoutLibrary turns KiCad's "Resistor_SMD:R_0402" into "R_0402".
func withoutLibrary(footprint string) string {
	if library, name, ok := strings.Cut(footprint, ":"); ok && name != "" && !strings.Contains(library, " ") {
		return strings.TrimSpace(name)
	}
	return footprint
}
