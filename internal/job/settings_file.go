package job

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// readSettingsFile reads and checks a settings file. Paths in it are taken from
// its own folder.
func readSettingsFile(path string) (*viper.Viper, error) {
	kind := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if !slices.Contains([]string{"yaml", "yml", "toml", "json"}, kind) {
		return nil, errors.New("a settings file must end in .yaml, .toml or .json")
	}
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("there is no such file")
	} else if err != nil {
		return nil, err
	}
	if data, _, err = transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), data); err != nil || !utf8.Valid(data) {
		return nil, errors.New("it is not Unicode text; save it as UTF-8")
	}
	if kind[0] == 'y' {
		if data, err = quoteScalars(data); err != nil {
			return nil, err
		}
	}
	file := viper.New()
	file.SetConfigType(kind)
	if err := file.ReadConfig(bytes.NewReader(data)); err != nil {
		return nil, cmp.Or(errors.Unwrap(err), err)
	}
	checked, known := viper.New(), AllFlags()
	var errs []error
	for _, key := range slices.Compact(topKeys(file)) {
		switch {
		case key == "inputs":
			checked.Set(key, pathsFrom(path, file, key))
		case (key == "report" || key == "fill-in") && file.GetString(key) != "",
			key == "geoid" && file.GetString(key) != "" && !strings.EqualFold(file.GetString(key), "plane"):
			checked.Set(key, pathsFrom(path, file, key)[0])
		case key == "epoch":
			checked.Set(key, epochsFrom(path, listFrom(file, key)))
		case key == "outputs" || key == "output":
			checked.Set("output", append(checked.GetStringSlice("output"), pathsFrom(path, file, key)...))
		case key != "config" && known.Lookup(key) != nil || slices.Contains(nestedKeys, key):
			checked.Set(key, file.Get(key))
		default:
			errs = append(errs, fmt.Errorf("there is no setting %q%s", key, nearestKey(key)))
		}
	}
	return checked, errors.Join(errs...)
}

func topKeys(v *viper.Viper) []string {
	keys := v.AllKeys()
	for i, key := range keys {
		keys[i], _, _ = strings.Cut(key, ".")
	}
	slices.Sort(keys)
	return keys
}

// listFrom takes a single text as a list of one, whatever spaces it holds.
func listFrom(file *viper.Viper, key string) []string {
	if one, isText := file.Get(key).(string); isText {
		return []string{one}
	}
	return file.GetStringSlice(key)
}

func pathsFrom(settingsPath string, file *viper.Viper, key string) []string {
	paths := listFrom(file, key)
	for i, path := range paths {
		if !filepath.IsAbs(path) {
			paths[i] = filepath.Join(filepath.Dir(settingsPath), path)
		}
	}
	return paths
}

// nearestKey borrows cobra's suggestions for commands.
func nearestKey(key string) string {
	keys := &cobra.Command{SuggestionsMinimumDistance: 2}
	add := func(name string) { keys.AddCommand(&cobra.Command{Use: name, Run: func(*cobra.Command, []string) {}}) }
	AllFlags().VisitAll(func(f *pflag.Flag) { add(f.Name) })
	for _, name := range nestedKeys {
		add(name)
	}
	if near := keys.SuggestionsFor(key); len(near) > 0 && near[0] != key {
		return fmt.Sprintf("; did you mean %q?", near[0])
	}
	return ""
}

// quoteScalars makes every value of a YAML file text, so that the point 007
// does not become 7, nor 10.10 become 10.1. Numbers are parsed where a setting
// wants one.
func quoteScalars(data []byte) ([]byte, error) {
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil || document.IsZero() {
		return nil, err
	}
	var walk func(*yaml.Node)
	walk = func(node *yaml.Node) {
		if node.Kind == yaml.ScalarNode && node.Tag != "!!null" && node.Tag != "!!merge" {
			node.Tag, node.Style = "!!str", yaml.DoubleQuotedStyle
		}
		for _, child := range node.Content {
			walk(child)
		}
	}
	walk(&document)
	return yaml.Marshal(&document)
}

// decodeLoosely is a mapstructure hook, whose signature it must have. It accepts
// yes and no for a switch, and a TOML date or a switch where text is wanted.
func decodeLoosely(_, to reflect.Type, value any) (any, error) {
	switch v := value.(type) {
	case string:
		if on, isSwitch := map[string]bool{"yes": true, "on": true, "no": false, "off": false}[strings.ToLower(v)]; isSwitch && to.Kind() == reflect.Bool {
			return on, nil
		}
		if _, err := strconv.ParseFloat(v, 64); err != nil && v != "" && to.Kind() == reflect.Float64 {
			return nil, fmt.Errorf("is %q, but must be a number with no unit, such as 0.7", v)
		}
	case bool:
		if to.Kind() == reflect.String {
			return map[bool]string{true: "on", false: "off"}[v], nil
		}
	case fmt.Stringer:
		if to.Kind() == reflect.String {
			return v.String(), nil
		}
	}
	return value, nil
}
