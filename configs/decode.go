package configs

import (
	"encoding"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// A source is where values come from: a file, or else a flag or variable.
type source struct {
	file, name string
}

func (s source) locate(n *yaml.Node, key string) string {
	switch {
	case s.file == "":
		return s.name
	case key == "":
		return fmt.Sprintf("%s:%d", s.file, n.Line)
	}
	return fmt.Sprintf("%s:%d: %s", s.file, n.Line, key)
}

// decode stores n in v. The tag restricts v, or its elements if it has any.
func (s source) decode(n *yaml.Node, v reflect.Value, key string, tag reflect.StructTag) error {
	if isNull(n) {
		return nil
	}
	var err error
	switch self := v.Addr().Interface().(type) {
	case yaml.Unmarshaler:
		err = self.UnmarshalYAML(n)
		if e, ok := errors.AsType[*yaml.TypeError](err); ok {
			err = errors.New(strings.Join(e.Errors, "; "))
		}
	case encoding.TextUnmarshaler:
		if err = wantScalar(n); err == nil {
			err = self.UnmarshalText([]byte(n.Value))
		}
	default:
		switch v.Kind() {
		case reflect.Pointer:
			if v.IsNil() {
				v.Set(reflect.New(v.Type().Elem()))
			}
			return s.decode(n, v.Elem(), key, tag)
		case reflect.Slice:
			return s.decodeList(n, v, key, tag)
		case reflect.Struct, reflect.Map:
			return s.decodeMapping(n, v, key, tag)
		}
		if err = wantScalar(n); err == nil {
			err = setScalar(v, n.Value, tag)
		}
		if path, ok := self.(*Path); ok && *path != "" && s.file != "" && !filepath.IsAbs(n.Value) {
			*path = Path(filepath.Join(filepath.Dir(s.file), n.Value))
		}
	}
	if err != nil {
		return fmt.Errorf("%s: %w", s.locate(n, key), err)
	}
	return nil
}

func wantScalar(n *yaml.Node) error {
	if n.Kind != yaml.ScalarNode {
		return errors.New("give a single value, not a list or keys")
	}
	return nil
}

// decodeList reads a single value as a list of one.
func (s source) decodeList(n *yaml.Node, v reflect.Value, key string, tag reflect.StructTag) error {
	items := n.Content
	if n.Kind != yaml.SequenceNode {
		items = []*yaml.Node{n}
	}
	v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	for i, item := range items {
		if isNull(item) {
			return fmt.Errorf("%s: an item of the list is empty; fill it in or remove it", s.locate(item, key))
		}
		if err := s.decode(item, v.Index(i), key, tag); err != nil {
			return err
		}
	}
	return nil
}

func (s source) decodeMapping(n *yaml.Node, v reflect.Value, key string, tag reflect.StructTag) error {
	if n.Kind != yaml.MappingNode {
		return fmt.Errorf("%s: give keys with values, as in \"key: value\"", s.locate(n, key))
	}
	if v.Kind() == reflect.Map {
		return s.decodeMap(n, v, key, tag)
	}
	fields := fieldsOf(v.Type())
	for name, value := range pairs(n) {
		at := slices.IndexFunc(fields, func(f field) bool { return f.key == name.Value })
		if at < 0 {
			return fmt.Errorf("%s: unknown key %q; %s", s.locate(name, key), name.Value, suggestKey(name.Value, v.Type()))
		}
		if err := s.decode(value, v.FieldByIndex(fields[at].Index), join(key, name.Value), fields[at].Tag); err != nil {
			return err
		}
	}
	return nil
}

func (s source) decodeMap(n *yaml.Node, v reflect.Value, key string, tag reflect.StructTag) error {
	v.Set(reflect.MakeMap(v.Type()))
	for name, value := range pairs(n) {
		k, element := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		if err := s.decode(name, k, key, ""); err != nil {
			return err
		}
		if isNull(value) || v.MapIndex(k).IsValid() {
			return fmt.Errorf("%s: give %q exactly one value", s.locate(name, key), name.Value)
		}
		if err := s.decode(value, element, join(key, name.Value), tag); err != nil {
			return err
		}
		v.SetMapIndex(k, element)
	}
	return nil
}

// A field is a struct field under its YAML key.
type field struct {
	key string
	reflect.StructField
}

// fieldsOf lists the fields of a struct, with those tagged ",inline" spread out.
func fieldsOf(t reflect.Type) []field {
	var fields []field
	for f := range t.Fields() {
		name, options, _ := strings.Cut(f.Tag.Get("yaml"), ",")
		switch {
		case strings.Contains(options, "inline"):
			for _, inner := range fieldsOf(f.Type) {
				inner.Index = slices.Concat(f.Index, inner.Index)
				fields = append(fields, inner)
			}
		case !f.IsExported() || name == "-":
		case name == "":
			fields = append(fields, field{strings.ToLower(f.Name), f})
		default:
			fields = append(fields, field{name, f})
		}
	}
	return fields
}

// leavesOf lists under dotted keys the fields that are set as a whole, looking
// inside the structs that only group others.
func leavesOf(t reflect.Type) []field {
	var leaves []field
	for _, f := range fieldsOf(t) {
		if f.Type.Kind() != reflect.Struct || readsItself(f.Type) {
			leaves = append(leaves, f)
			continue
		}
		for _, inner := range leavesOf(f.Type) {
			inner.key, inner.Index = join(f.key, inner.key), slices.Concat(f.Index, inner.Index)
			leaves = append(leaves, inner)
		}
	}
	return leaves
}

func readsItself(t reflect.Type) bool {
	pointer := reflect.PointerTo(t)
	return pointer.Implements(reflect.TypeFor[yaml.Unmarshaler]()) || pointer.Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
}

func join(section, key string) string {
	if section == "" {
		return key
	}
	return section + "." + key
}
