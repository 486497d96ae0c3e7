package cli

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/config"
	"github.com/pcepdump/pcepdump/internal/output/filter"
)

// configure reads the configuration file, and checks the flags that had to wait for it.
func (in *invocation) configure() error {
	if in.configPath != "" {
		if err := in.readConfiguration(); err != nil {
			return err
		}
	}
	if err := checkRequired(in.policy.Require, in.ownRules()); err != nil {
		return fmt.Errorf("--require: %w", err)
	}
	if in.filterText != "" {
		compiled, err := filter.Compile(in.filterText, in.options.CustomRules...)
		if err != nil {
			return fmt.Errorf("-Y: %w", err)
		}
		in.listing.Match = compiled.Match
	}
	return in.checkBaselineKept()
}

// readConfiguration fills in what no flag has set.
func (in *invocation) readConfiguration() error {
	flags := map[string]*Flag{}
	var keys []config.Key
	for _, f := range Flags() {
		if f.Configurable {
			flags[f.Name] = f
			keys = append(keys, config.Key{Name: f.Name, List: f.Repeatable})
		}
	}
	file, err := config.Load(in.configPath, keys)
	if err != nil {
		return err
	}
	for _, own := range file.Rules {
		rule, err := filter.CompileRule(own.Rule, own.When)
		if err != nil {
			return fmt.Errorf("%s, line %d: when: %w", in.configPath, own.Line, err)
		}
		in.options.CustomRules = append(in.options.CustomRules, rule)
	}
	for _, s := range file.Settings {
		f, target := flags[s.Key], in
		// A setting that this run does not use must still be valid.
		if f.commands&in.command.bit == 0 || in.has(f.Name) {
			target = &invocation{command: in.command}
		}
		if f.Completes == Files && !filepath.IsAbs(s.Value) {
			s.Value = filepath.Join(filepath.Dir(in.configPath), s.Value)
		}
		err := f.set(target, s.Value)
		if err == nil && f.Completes == Rules {
			err = checkRequired(target.policy.Require, in.ownRules())
		}
		if err != nil {
			return fmt.Errorf("%s, line %d: %s: %w", in.configPath, s.Line, s.Key, err)
		}
	}
	in.options.Severities, in.policy.Waivers = file.Severities, file.Waivers
	in.options.Waivers = in.policy.ActiveWaivers()
	return nil
}

// ownRules returns those of the configuration.
func (in *invocation) ownRules() (rules []*analyze.Rule) {
	for _, own := range in.options.CustomRules {
		rules = append(rules, own.Rule)
	}
	return rules
}

// has reports whether the command line has the flag.
func (in *invocation) has(name string) bool {
	return slices.ContainsFunc(in.given, func(f *Flag) bool { return f.Name == name })
}
