package cli

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/pcepdump/pcepdump/internal/config"
)

// configure fills in, from the configuration file, what no flag has set.
func (in *invocation) configure() error {
	if in.configPath == "" {
		return nil
	}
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
	for _, s := range file.Settings {
		f, target := flags[s.Key], in
		// A setting that this run does not use must still be valid.
		if f.commands&in.command.bit == 0 || in.has(f.Name) {
			target = &invocation{command: in.command}
		}
		if f.Completes == Files && !filepath.IsAbs(s.Value) {
			s.Value = filepath.Join(filepath.Dir(in.configPath), s.Value)
		}
		if err := f.set(target, s.Value); err != nil {
			return fmt.Errorf("%s, line %d: %s: %w", in.configPath, s.Line, s.Key, err)
		}
	}
	in.options.Severities, in.policy.Waivers = file.Severities, file.Waivers
	in.options.Waivers = in.policy.ActiveWaivers()
	return nil
}

// has reports whether the command line has the flag.
func (in *invocation) has(name string) bool {
	return slices.ContainsFunc(in.given, func(f *Flag) bool { return f.Name == name })
}
