package configs

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"reflect"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"
)

// FileName is the settings file that Load looks for in the working folder.
const FileName = "snug.yaml"

const (
	variablePrefix = "SNUG_"
	configVariable = variablePrefix + "CONFIG"
)

// Loaded is Settings along with where they came from.
type Loaded struct {
	Settings
	// File is the settings file that was read, or empty.
	File string
	// Warnings name the SNUG_* variables that are set but stand for no setting.
	Warnings []string

	origins map[string]string
}

// Origin says where the setting with this dotted key was given, in a form that
// can start an error message: "--threads", "SNUG_THREADS" or
// "snug.yaml:3: threads". It is empty if the default applies.
func (l *Loaded) Origin(key string) string { return l.origins[key] }

// Load takes each setting from the first of these that gives it: a flag made
// by AddFlag, its SNUG_* variable, the settings file, and the defaults. The
// file is path, else $SNUG_CONFIG, else snug.yaml if that exists. flags may be nil.
func Load(path string, flags *pflag.FlagSet) (*Loaded, error) {
	path = cmp.Or(path, os.Getenv(configVariable))
	doc, err := parseFile(cmp.Or(path, FileName))
	if path == "" && errors.Is(err, fs.ErrNotExist) {
		doc = &document{root: &yaml.Node{Kind: yaml.MappingNode}}
	} else if err != nil {
		return nil, err
	}
	// A fault in the file is one even where a flag overrides the value.
	if err := doc.decodeInto(new(Settings)); err != nil {
		return nil, err
	}
	bound := settingFlags(flags)
	layers, err := layer(doc, bound)
	if err != nil {
		return nil, err
	}
	loaded := &Loaded{Settings: Defaults(), File: doc.name, Warnings: unknownVariables(), origins: map[string]string{}}
	for _, leaf := range leavesOf(reflect.TypeFor[Settings]()) {
		if !layers.IsSet(leaf.key) {
			continue
		}
		var (
			node *yaml.Node
			from source
		)
		switch value := layers.Get(leaf.key).(type) {
		case *yaml.Node:
			node, from = value, source{file: doc.name}
		case string:
			node, from = textNode(value), source{name: variableName(leaf.key)}
			if flag := bound[leaf.key]; flag != nil && flag.HasChanged() {
				node, from = flag.node, source{name: "--" + flag.name}
			}
		}
		v := reflect.ValueOf(&loaded.Settings).Elem().FieldByIndex(leaf.Index)
		if err := from.decode(node, v, leaf.key, leaf.Tag); err != nil {
			return nil, err
		}
		loaded.origins[leaf.key] = from.locate(node, leaf.key)
	}
	return loaded, nil
}

// layer has viper rank the sources of each setting. The file's values go in as
// YAML nodes, which viper leaves alone, so they keep their case and line numbers.
func layer(doc *document, flags map[string]*flagValue) (*viper.Viper, error) {
	layers := viper.NewWithOptions(viper.KeyDelimiter("\x00")) // a dotted key is one name
	inFile := map[string]any{}
	for _, leaf := range leavesOf(reflect.TypeFor[Settings]()) {
		if node := doc.find(leaf.key); node != nil && !isNull(node) {
			inFile[leaf.key] = node
		}
		if err := layers.BindEnv(leaf.key, variableName(leaf.key)); err != nil {
			return nil, err
		}
		if flag := flags[leaf.key]; flag != nil {
			if err := layers.BindFlagValue(leaf.key, flag); err != nil {
				return nil, err
			}
		}
	}
	return layers, layers.MergeConfigMap(inFile)
}

// find returns the value at a dotted key, or nil.
func (d *document) find(key string) *yaml.Node {
	node := d.root
	for part := range strings.SplitSeq(key, ".") {
		var child *yaml.Node
		for name, value := range pairs(node) {
			if name.Value == part {
				child = value
			}
		}
		if node = child; node == nil {
			break
		}
	}
	return node
}

func variableName(key string) string {
	return variablePrefix + strings.ToUpper(strings.ReplaceAll(key, ".", "_"))
}

func textNode(text string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Value: text}
}
