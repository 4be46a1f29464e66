package workbench

import (
	"bytes"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"

	"github.com/netadjust/netadjust/internal/job"
	"github.com/netadjust/netadjust/network"
)

// settingsName is the file in the job's folder that holds every choice.
const settingsName = "netadjust.yaml"

// A task is the command that the workbench stands in for.
type task string

const (
	adjusting task = "run"
	comparing task = "compare"
	deforming task = "deform"
	planning  task = "plan"
)

var tasks = []task{adjusting, comparing, deforming, planning}

// choices are a job's task and settings. They are never changed in place, so
// the earlier ones can be kept for undoing.
type choices struct {
	task   task
	values map[string][]string
	nested map[string]*yaml.Node // tables and sigma models, kept as they were written
}

// A change is what one click does. To add to a setting that is no list replaces its
// value, and to remove one with no value removes all.
type change struct {
	Task        task
	Remove, Add []network.Setting
}

// choosable returns the settings that the window may change: all but those
// that say where a command's output goes.
func choosable() map[string]*pflag.Flag {
	all := map[string]*pflag.Flag{}
	job.AllFlags().VisitAll(func(f *pflag.Flag) {
		if !slices.Contains([]string{"output", "report", "fill-in", "config", "json", "strict", "dry-run"}, f.Name) {
			all[f.Name] = f
		}
	})
	return all
}

func (c choices) clone() choices {
	copied := choices{c.task, map[string][]string{}, maps.Clone(c.nested)}
	for name, values := range c.values {
		copied.values[name] = slices.Clone(values)
	}
	return copied
}

func (c choices) with(change change) (choices, error) {
	c, known := c.clone(), choosable()
	if change.Task != "" {
		if c.task = change.Task; !slices.Contains(tasks, c.task) {
			return c, fmt.Errorf("there is no task %q", c.task)
		}
	}
	for _, s := range change.Remove {
		c.remove(s)
	}
	for _, s := range change.Add {
		f, values := known[s.Name], []string{s.Value}
		switch {
		case f == nil && s.Name != "inputs":
			return c, fmt.Errorf("there is no setting %q to choose here", s.Name)
		case s.Value == "":
			return c, fmt.Errorf("the setting %s needs a value", s.Name)
		case s.Name == "epoch": // its files are then no longer shared by all
			job.MapEpoch(s.Value, func(file string) string {
				c.remove(network.Setting{Name: "inputs", Value: file})
				return file
			})
		case f != nil && f.Value.Type() == "float64":
			c.values[s.Name], values = nil, []string{strings.Replace(s.Value, ",", ".", 1)}
		case f != nil && !job.IsList(f):
			c.values[s.Name] = nil
		case f != nil && f.Value.Type() == "stringSlice":
			values = strings.Split(s.Value, ",")
		}
		for _, value := range values {
			if !slices.Contains(c.values[s.Name], value) {
				c.values[s.Name] = append(c.values[s.Name], value)
			}
		}
	}
	return c, nil
}

func (c choices) remove(s network.Setting) {
	delete(c.nested, s.Name)
	if c.values[s.Name] = slices.DeleteFunc(c.values[s.Name], func(v string) bool { return s.Value == "" || v == s.Value }); len(c.values[s.Name]) == 0 {
		delete(c.values, s.Name)
	}
}

// eachFile replaces the name of every file that the job reads.
func (c choices) eachFile(replace func(string) string) {
	for _, name := range []string{"inputs", "geoid", "epoch"} {
		for k, value := range c.values[name] {
			switch {
			case name == "epoch":
				c.values[name][k] = job.MapEpoch(value, replace)
			case name == "inputs" || !strings.EqualFold(value, "plane"):
				c.values[name][k] = replace(value)
			}
		}
	}
}

// rename replaces an input's name, also in the settings that speak of its rows.
func (c choices) rename(old, name string) {
	for _, setting := range []string{"inputs", "off", "correct", "layout", "column"} {
		for k, value := range c.values[setting] {
			if rest, found := strings.CutPrefix(value, old); found && (rest == "" || rest[0] == ':' || rest[0] == '=') {
				c.values[setting][k] = name + rest
			}
		}
	}
}

func (c choices) files() (files []string) {
	c.clone().eachFile(func(file string) string {
		if !slices.Contains(files, file) {
			files = append(files, file)
		}
		return file
	})
	return files
}

// parted returns the campaign among the inputs, if any, and the others.
func (c choices) parted() (campaign string, others []string) {
	for _, file := range c.values["inputs"] {
		if campaign == "" && job.IsCampaign(file) {
			campaign = file
		} else {
			others = append(others, file)
		}
	}
	return campaign, others
}

const heading = `# The workbench keeps its choices here. In this folder, the same job is:
#   adjust %s %v
`

var headingTask = regexp.MustCompile(`(?m)^#\s+adjust (\w+) -`)

func (c choices) encode() ([]byte, error) {
	text := func(value string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: value} }
	nodes, flags := map[string]*yaml.Node{}, job.AllFlags()
	maps.Copy(nodes, c.nested)
	for name, values := range c.values {
		nodes[name] = text(values[0])
		if f := flags.Lookup(name); f == nil || job.IsList(f) || len(values) > 1 {
			nodes[name] = &yaml.Node{Kind: yaml.SequenceNode}
			for _, value := range values {
				nodes[name].Content = append(nodes[name].Content, text(value))
			}
		}
	}
	body, err := yaml.Marshal(nodes)
	return append(fmt.Appendf(nil, heading, c.task, network.Setting{Name: "config", Value: settingsName}), body...), err
}

// decode reads a settings file that lies in a folder within the job's.
func decode(data []byte, folder string) (choices, error) {
	c := choices{adjusting, map[string][]string{}, map[string]*yaml.Node{}}
	var nodes map[string]yaml.Node
	if err := yaml.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &nodes); err != nil {
		return c, fmt.Errorf("it is not a list of settings in YAML (%w)", err)
	}
	for key, node := range nodes {
		name, items := strings.ToLower(key), []*yaml.Node{&node}
		if node.Kind == yaml.SequenceNode {
			items = node.Content
		}
		if slices.ContainsFunc(items, func(item *yaml.Node) bool { return item.Kind != yaml.ScalarNode }) {
			if name == "inputs" || name == "geoid" || name == "epoch" {
				return c, fmt.Errorf("%s must be the names of files", name)
			}
			c.nested[name] = &node
			continue
		}
		for _, item := range items {
			if item.Tag != "!!null" {
				c.values[name] = append(c.values[name], item.Value)
			}
		}
	}
	c.eachFile(func(file string) string {
		if filepath.IsAbs(file) {
			return file
		}
		return path.Join(folder, filepath.ToSlash(file))
	})
	if named := headingTask.FindSubmatch(data); named != nil && slices.Contains(tasks, task(named[1])) {
		c.task = task(named[1])
	} else if c.values["epoch"] != nil {
		c.task = deforming
	} else if c.values["target-sigma"] != nil || c.values["target-redundancy"] != nil {
		c.task = planning
	}
	return c, nil
}
