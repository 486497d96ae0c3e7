package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// A setting is one use of a flag.
type setting struct {
	flag  *Flag
	value string
	// position counts the arguments before it.
	position int
}

// A commandLine is the words sorted into flags and arguments. Their meaning
// waits until the command is known, so flags may stand on either side of it.
type commandLine struct {
	settings []setting
	args     []string
	dash     int // how many of args precede --; all of them if there is none
}

func parse(words []string) (*invocation, error) {
	line, splitErr := split(words)
	in := &invocation{command: findCommand(""), options: analyze.DefaultOptions(), format: "text"}
	named := 0
	if line.dash > 0 && line.args[0] != "" && findCommand(line.args[0]) != nil {
		in.command, named = findCommand(line.args[0]), 1
	}
	if splitErr != nil {
		return nil, in.explainFlagError(splitErr)
	}
	if named == 0 && line.dash > 0 {
		if err := checkNotMistyped(line.args[0]); err != nil {
			return nil, err
		}
	}
	if slices.ContainsFunc(line.settings, func(s setting) bool { return s.flag.Name == "help" }) {
		in.help = true
		return in, nil
	}

	in.args = slices.Clone(line.args[named:])
	for _, s := range line.settings {
		if err := in.apply(s); err != nil {
			return nil, err
		}
	}
	if in.input.Interface != "" && line.dash < len(line.args) {
		in.args, in.child = in.args[:line.dash-named], line.args[line.dash:]
	}
	for _, s := range slices.Backward(line.settings) {
		if s.flag.Name == "read" {
			in.args = slices.Insert(in.args, max(s.position-named, 0), s.value)
		}
	}
	if in.input.Interface == "" && line.dash < len(line.args) && isProgram(line.args[line.dash]) && in.command.bit&forInputs != 0 {
		return nil, fmt.Errorf("a command needs a live capture to watch it, as in: pcepdump check -i lo -- %s", line.args[line.dash])
	}
	in.policy.Today = time.Now()
	if err := in.adoptStoredSettings(); err != nil {
		return nil, err
	}
	if err := in.configure(); err != nil {
		return nil, err
	}
	return in, in.resolveHosts()
}

func split(words []string) (commandLine, error) {
	set := pflag.NewFlagSet("pcepdump", pflag.ContinueOnError)
	set.Usage = func() {}
	flags := map[string]*Flag{}
	for _, f := range Flags() {
		flags[f.Name] = f
		if f.Value == "" {
			set.BoolP(f.Name, f.Short, false, "")
		} else {
			set.StringP(f.Name, f.Short, "", "")
		}
	}
	var line commandLine
	err := set.ParseAll(words, func(f *pflag.Flag, value string) error {
		line.settings = append(line.settings, setting{flags[f.Name], value, set.NArg()})
		return nil
	})
	if line.args, line.dash = set.Args(), set.ArgsLenAtDash(); line.dash < 0 {
		line.dash = len(line.args)
	}
	// Else -output would be read as -o utput.
	for _, word := range words {
		name, _, _ := strings.Cut(word, "=")
		if word == "--" {
			break
		}
		if strings.HasPrefix(name, "-") && flags[name[1:]] != nil {
			return line, fmt.Errorf("%s needs two dashes: -%s", name, name)
		}
	}
	return line, err
}

func (in *invocation) apply(s setting) error {
	f := s.flag
	switch {
	case f.commands&in.command.bit == 0:
		var names []string
		for _, c := range f.Commands() {
			if c.Name != "" {
				names = append(names, c.Name)
			}
		}
		return fmt.Errorf("%s does not apply to %s; it is for %s\n%s", f.name(), in.command.Title(), strings.Join(names, ", "), in.seeHelp())
	case f.Value != "" && (s.value == "" || isFlag(s.value)):
		return f.lacksValue()
	}
	in.given = append(in.given, f)
	if err := f.set(in, s.value); err != nil {
		return fmt.Errorf("%s: %w", f.name(), err)
	}
	return nil
}

// isFlag spots a flag that was taken as the value of the one before it.
func isFlag(value string) bool {
	name, _, _ := strings.Cut(value, "=")
	return value == "--" || slices.ContainsFunc(Flags(), func(f *Flag) bool {
		return name == "--"+f.Name || f.Short != "" && name == "-"+f.Short
	})
}

// name returns the form of the flag that people usually type.
func (f *Flag) name() string {
	if f.Short != "" {
		return "-" + f.Short
	}
	return "--" + f.Name
}

func (f *Flag) lacksValue() error {
	return fmt.Errorf("%s needs a value\n  %s: %s", f.name(), f.Synopsis(), f.Help)
}

func (in *invocation) seeHelp() string {
	return fmt.Sprintf("Run '%s --help' for its flags and examples", in.command.Title())
}

func (in *invocation) explainFlagError(err error) error {
	var unknown *pflag.NotExistError
	var lacking *pflag.ValueRequiredError
	switch {
	case errors.As(err, &unknown) && unknown.GetSpecifiedShortnames() != "":
		return fmt.Errorf("unknown flag -%s\n%s", unknown.GetSpecifiedName(), in.seeHelp())
	case errors.As(err, &unknown):
		var names []string
		for _, f := range in.command.Flags() {
			names = append(names, "--"+f.Name)
		}
		name := "--" + unknown.GetSpecifiedName()
		hint := readable.DidYouMean(name, names)
		if format := unknown.GetSpecifiedName(); slices.Contains(in.command.Formats, format) {
			hint = "; did you mean --format " + format + "?"
		}
		return fmt.Errorf("unknown flag %s%s\n%s", name, hint, in.seeHelp())
	case errors.As(err, &lacking):
		for _, f := range Flags() {
			if f.Name == lacking.GetFlag().Name {
				return f.lacksValue()
			}
		}
	}
	return err
}

// checkNotMistyped refuses a first argument that is no file, and looks like a command.
func checkNotMistyped(word string) error {
	if _, err := os.Lstat(word); err == nil || word == "" || isStandard(word) || strings.ContainsAny(word, `./\*`) {
		return nil
	}
	return fmt.Errorf("%q is neither a command nor a file%s\nThe commands are %s",
		word, readable.DidYouMean(word, Names()), strings.Join(Names(), ", "))
}
