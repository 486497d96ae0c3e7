package cli

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/internal/output/metrics"
)

// A Flag is one option of the command line.
type Flag struct {
	Name, Short string
	// Value names the flag's value; it is empty for a switch.
	Value string
	Help  string
	Group string
	// Choices and Completes say what a shell should offer for the value.
	Choices    []string
	Completes  Completion
	Repeatable bool
	// Configurable flags are also keys of the configuration file.
	Configurable bool

	commands commandSet
	// set is given "true" or "false" for a switch.
	set func(in *invocation, value string) error
}

// Synopsis returns the flag as "-o, --output FILE".
func (f *Flag) Synopsis() string {
	text := "--" + f.Name
	if f.Short != "" {
		text = "-" + f.Short + ", " + text
	}
	if f.Value != "" {
		text += " " + f.Value
	}
	return text
}

// Commands returns the commands that the flag applies to.
func (f *Flag) Commands() []*Command {
	return slices.DeleteFunc(Commands(), func(c *Command) bool { return f.commands&c.bit == 0 })
}

// Flags returns every flag, group by group.
func Flags() []*Flag {
	return slices.Concat(
		group("Input", inputFlags()), group("Extract", extractFlags()), group("Lab", labFlags()),
		group("Output", outputFlags()), group("Judging", judgingFlags()),
		group("Verdict", verdictFlags()), group("General", generalFlags()))
}

func group(name string, flags []*Flag) []*Flag {
	for _, f := range flags {
		f.Group = name
	}
	return flags
}

func inputFlags() []*Flag {
	return []*Flag{{
		Name: "read", Short: "r", Value: "FILE", Completes: Files, Repeatable: true, commands: forInputs | forDecode,
		Help: "read FILE, as if it were an argument",
		set:  func(*invocation, string) error { return nil }, // parse keeps it in order with the arguments
	}, {
		Name: "interface", Short: "i", Value: "INTERFACE", Completes: Interfaces, commands: forInputs,
		Help: `capture live on INTERFACE, or on "any"`,
		set:  (*invocation).setInterface,
	}, {
		Name: "list-interfaces", Short: "D", commands: forInputs,
		Help: "list the interfaces, and exit",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.listInterfaces, v) },
	}, {
		Name: "port", Value: "N", Repeatable: true, Configurable: true, commands: forInputs | forDiff,
		Help: "a PCEP port besides 4189. In files, a stream that begins with an Open is found on any port",
		set:  func(in *invocation, v string) error { return appendEach(&in.input.Ports, v, parsePort) },
	}, {
		Name: "host", Value: "ADDRESS", Repeatable: true, Configurable: true, commands: forCaptures | forDiff,
		Help: "read only the connections of this IP address, or of this name from --names",
		set:  (*invocation).addHosts,
	}, {
		Name: "count", Short: "c", Value: "N", commands: forCaptures,
		Help: "stop after N messages",
		set:  func(in *invocation, v string) error { return parseCount(&in.input.MaxMessages, v) },
	}, {
		Name: "duration", Value: "DURATION", commands: forCaptures,
		Help: "stop after this much capture time, such as 90s or 1h30m",
		set:  func(in *invocation, v string) error { return parsePositiveDuration(&in.input.Duration, v) },
	}, {
		Name: "at-frame", Value: "N", commands: forWhy | forShow,
		Help: "stop after frame N of the last file, to see the state then",
		set:  func(in *invocation, v string) error { return parseCount(&in.input.LastFrame, v) },
	}, {
		Name: "keylog", Value: "FILE", Completes: Files, Configurable: true, commands: forInputs | forDiff,
		Help: "decrypt PCEPS with these TLS secrets, in the SSLKEYLOGFILE format",
		set:  func(in *invocation, v string) error { in.input.KeyLog = v; return nil },
	}, {
		Name: "write", Short: "w", Value: "FILE", Completes: Files, commands: forCaptures&^forExtract | forTest,
		Help: "save the packets, as pcapng; with --host, only those of that address",
		set:  (*invocation).setSavePath,
	}, {
		Name: "rotate-size", Value: "SIZE", commands: forInputs &^ forExtract,
		Help: "with -w, start a new numbered file past SIZE, such as 100MB or 1GiB",
		set:  func(in *invocation, v string) error { return parseSize(&in.input.Save.RotateBytes, v) },
	}, {
		Name: "rotate-keep", Value: "N", commands: forInputs &^ forExtract,
		Help: "with --rotate-size, keep only the last N files",
		set:  func(in *invocation, v string) error { return parseCount(&in.input.Save.Keep, v) },
	}}
}

func outputFlags() []*Flag {
	return []*Flag{{
		Name: "format", Value: "FORMAT", Completes: Formats, commands: forResults &^ forExtract,
		Help: "text (the default) or json; for show also csv; for check and test also junit, markdown or html; for check also sarif or pcapng",
		set:  (*invocation).setFormat,
	}, {
		Name: "output", Short: "o", Value: "FILE", Completes: Files, commands: forResults,
		Help: "write to FILE instead of standard output",
		set:  func(in *invocation, v string) error { in.output = v; return nil },
	}, {
		Name: "report", Value: "FORMAT=FILE", Completes: Reports, Repeatable: true, commands: forCheck | forTest,
		Help: "write a further report from the same run",
		set:  (*invocation).addReport,
	}, {
		Name: "full", commands: forCheck | forWhy | forShow | forTest,
		Help: "leave nothing out of the text to keep it short",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.full, v) },
	}, {
		Name: "sort", Value: "COLUMN", Repeatable: true, commands: forShow,
		Help: "sort by COLUMN, or by -COLUMN in descending order. Later columns break ties",
		set:  func(in *invocation, v string) error { in.sortBy = append(in.sortBy, v); return nil },
	}, {
		Name: "where", Value: "CONDITION", Repeatable: true, commands: forShow,
		Help: "show only the rows that meet every CONDITION, such as state=down, state!=up, name~gold or 'color>100'",
		set:  func(in *invocation, v string) error { in.where = append(in.where, v); return nil },
	}, {
		Name: "names", Value: "FILE", Completes: Files, Configurable: true, commands: forMessages | forDiff | forTest,
		Help: "show addresses by their names in this file, which has the format of /etc/hosts",
		set:  (*invocation).readNames,
	}, {
		Name: "verbose", Short: "v", commands: forListings | forDecode,
		Help: "add the field tree, which decode and JSON always have",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.listing.Tree, v) },
	}, {
		Name: "hex", Short: "x", commands: forListings | forDecode,
		Help: "add the bytes of each message",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.listing.Hex, v) },
	}, {
		Name: "filter", Short: "Y", Value: "EXPR", commands: forListings,
		Help: "show only the messages that match this display filter. All are still judged",
		set:  func(in *invocation, v string) error { in.filterText = v; return nil }, // configure compiles it
	}, {
		Name: "findings-only", commands: forListings,
		Help: "print the findings and not the messages",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.listing.FindingsOnly, v) },
	}, {
		Name: "metrics-listen", Value: "ADDRESS", commands: forUI | forCheck | forDump,
		Help: "serve Prometheus metrics at /metrics on ADDRESS, such as 127.0.0.1:9189",
		set:  (*invocation).setMetricsAddress,
	}, {
		Name: "metrics-routers", Value: "N", Configurable: true, commands: forUI | forCheck | forDump,
		Help: fmt.Sprintf("with --metrics-listen, add series for each of N routers, at most %d, and sum the rest", metrics.MaxRouters),
		set:  (*invocation).setMetricsRouters,
	}}
}

func judgingFlags() []*Flag {
	return []*Flag{{
		Name: "config", Value: "FILE", Completes: Files, commands: forMessages | forDiff | forRules | forExplain | forTest,
		Help: "read settings, severities, waivers and your own rules from this YAML file. Flags override it",
		set:  func(in *invocation, v string) error { in.configPath = v; return nil },
	}, {
		Name: "strict", Configurable: true, commands: forMessages | forDiff | forTest,
		Help: "make every broken MUST an error",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.options.Strict, v) },
	}, {
		Name: "profile", Value: "PROFILE", Choices: profiles(), Configurable: true, commands: forMessages | forDiff | forTest,
		Help: "judge by the RFCs (rfc, the default), or by the early drafts where they differ (draft)",
		set:  (*invocation).setProfile,
	}, {
		Name: "max-working", Value: "N", Configurable: true, commands: forMessages | forDiff | forTest,
		Help: "how many working LSPs a 1:N group may have; no message says so",
		set:  func(in *invocation, v string) error { return parseCount(&in.options.MaxWorking, v) },
	}, {
		Name: "srlg-flag-bit", Value: "N", Configurable: true, commands: forMessages | forDiff | forTest,
		Help: "the RP flag bit that asks for SRLGs, from 0 (the most significant) to 31",
		set:  (*invocation).setSRLGFlagBit,
	}, {
		Name: "answer-window", Value: "DURATION", Configurable: true, commands: forCaptures | forDiff,
		Help: "how long a receiver has to answer (default 30s)",
		set:  func(in *invocation, v string) error { return parsePositiveDuration(&in.options.AnswerWindow, v) },
	}, {
		Name: "grace", Value: "DURATION", Configurable: true, commands: forCaptures | forDiff | forTest,
		Help: "how long a speaker has to act on what it has acknowledged in TCP (default 1s)",
		set:  func(in *invocation, v string) error { return parseDuration(&in.options.Grace, v) },
	}}
}

func generalFlags() []*Flag {
	return []*Flag{{
		Name: "help", Short: "h", commands: forAll,
		Help: "show the flags and examples, and exit",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.help, v) },
	}, {
		Name: "version", Short: "V", commands: forAll,
		Help: "show the version, and exit",
		set:  func(in *invocation, v string) error { return parseSwitch(&in.showVersion, v) },
	}}
}
