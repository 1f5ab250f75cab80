package configs

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

// setScalar reads text by the type of v, not by YAML's guess at its type, so
// that 0402 stays a name and "10" is still a number.
func setScalar(v reflect.Value, text string, tag reflect.StructTag) error {
	if v.Kind() == reflect.String {
		return setString(v, text, strings.Fields(tag.Get("oneof")))
	}
	text = strings.TrimSpace(text)
	switch {
	case v.Type() == reflect.TypeFor[time.Duration]():
		d, err := time.ParseDuration(strings.ReplaceAll(text, " ", ""))
		if _, notNumber := strconv.ParseFloat(text, 64); notNumber == nil {
			d, err = time.ParseDuration(text + "s")
		}
		if err != nil {
			return fmt.Errorf("%q is not a length of time; write it like 10s, 2m or 1h30m", text)
		}
		v.SetInt(int64(d))
		return checkRange(d.Seconds(), text, tag)
	case v.Kind() == reflect.Bool:
		at := slices.Index([]string{"true", "false", "yes", "no", "on", "off", "1", "0"}, strings.ToLower(text))
		if at < 0 {
			return fmt.Errorf("%q is neither true nor false", text)
		}
		v.SetBool(at%2 == 0)
		return nil
	case v.CanInt():
		n, err := strconv.ParseInt(text, 10, v.Type().Bits())
		if err != nil {
			return fmt.Errorf("%q is not a whole number in range", text)
		}
		v.SetInt(n)
		return checkRange(float64(n), text, tag)
	case v.CanUint():
		n, err := strconv.ParseUint(text, 10, v.Type().Bits())
		if err != nil {
			return fmt.Errorf("%q is not a whole number from 0 up", text)
		}
		v.SetUint(n)
		return checkRange(float64(n), text, tag)
	case v.CanFloat():
		x, err := strconv.ParseFloat(text, v.Type().Bits())
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return fmt.Errorf("%q is not a number; write it like 12 or 1.5", text)
		}
		v.SetFloat(x)
		return checkRange(x, text, tag)
	}
	return fmt.Errorf("a %s cannot be read from YAML", v.Type())
}

func setString(v reflect.Value, text string, choices []string) error {
	if len(choices) > 0 {
		at := slices.IndexFunc(choices, func(c string) bool { return strings.EqualFold(c, strings.TrimSpace(text)) })
		if at < 0 {
			return fmt.Errorf("%q is not one of %s", text, strings.Join(choices, ", "))
		}
		text = choices[at]
	}
	v.SetString(text)
	return nil
}

func checkRange(x float64, text string, tag reflect.StructTag) error {
	if least, err := strconv.ParseFloat(tag.Get("min"), 64); err == nil && x < least {
		return fmt.Errorf("%s is too small; the least is %s", text, tag.Get("min"))
	}
	if most, err := strconv.ParseFloat(tag.Get("max"), 64); err == nil && x > most {
		return fmt.Errorf("%s is too large; the most is %s", text, tag.Get("max"))
	}
	return nil
}
