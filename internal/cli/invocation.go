package cli

import (
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/input/pipeline"
	"github.com/pcepdump/pcepdump/internal/names"
	"github.com/pcepdump/pcepdump/internal/output/dump"
	"github.com/pcepdump/pcepdump/internal/output/metrics"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/output/report"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// An invocation is everything that the command line and the configuration ask for.
type invocation struct {
	command *Command
	args    []string // after the command's name
	child   []string // the command after --
	given   []*Flag  // on the command line
	version string
	// adoptedSettings says that the input is the capture of a test, and states how to judge it.
	adoptedSettings bool

	input   pipeline.Input
	options analyze.Options
	policy  gate.Policy
	listing dump.Options
	lab     lab

	format, output string
	reports        []reportRequest // besides that of format and output
	filterText     string
	metricsAddress string
	metricsRouters int
	configPath     string
	names          *names.Names
	namesPath      string
	hostNames      []string // of --host, until they are resolved
	full           bool
	sortBy, where  []string // of show
	extract        extractArgs

	help, showVersion, listInterfaces bool
}

func (in *invocation) setInterface(name string) error {
	if in.input.Interface != "" && in.input.Interface != name {
		return errors.New("only one interface can be named; use -i any for all of them")
	}
	in.input.Interface = name
	return nil
}

func (in *invocation) setSavePath(path string) error {
	if isStandard(path) {
		return errors.New("standard output carries the results; name a file")
	}
	in.input.Save.Path = path
	return nil
}

func (in *invocation) setFormat(name string) (err error) {
	if in.command.bit == forCheck {
		_, err = report.ParseFormat(name)
		in.format = name
		return err
	}
	if in.format, err = choose(name, in.command.Formats); err != nil {
		if _, notReport := report.ParseFormat(name); notReport == nil {
			return fmt.Errorf("only pcepdump check writes %s; here the formats are %s", name, readable.List(in.command.Formats, len(in.command.Formats)))
		}
	}
	return err
}

func (in *invocation) addReport(value string) error {
	name, path, _ := strings.Cut(value, "=")
	if path == "" {
		return fmt.Errorf("%q is not FORMAT=FILE; write it as in --report junit=pcep.xml", value)
	}
	format, err := report.ParseFormat(name)
	in.reports = append(in.reports, reportRequest{"--report " + name, format, path})
	return err
}

func (in *invocation) setMetricsAddress(address string) error {
	if _, port, err := net.SplitHostPort(address); err != nil || port == "" {
		return fmt.Errorf("%q is not ADDRESS:PORT; write it as in 127.0.0.1:9189, or :9189 for every address", address)
	}
	in.metricsAddress = address
	return nil
}

func (in *invocation) setMetricsRouters(text string) (err error) {
	if in.metricsRouters, err = strconv.Atoi(text); err != nil || in.metricsRouters < 0 || in.metricsRouters > metrics.MaxRouters {
		return fmt.Errorf("%q is not a number of routers from 0 to %d; those past the number are summed as \"other\"", text, metrics.MaxRouters)
	}
	return nil
}

func profiles() []string { return []string{string(analyze.ProfileRFC), string(analyze.ProfileDraft)} }

func (in *invocation) setProfile(text string) error {
	name, err := choose(text, profiles())
	in.options.Profile = analyze.Profile(name)
	return err
}

func (in *invocation) setSRLGFlagBit(text string) error {
	bit, err := strconv.ParseUint(text, 10, 5)
	if err != nil {
		return fmt.Errorf("%q is not a bit of the RP flags; give a number from 0 (the most significant) to 31", text)
	}
	in.options.SRLGFlag = 1 << (31 - bit)
	return nil
}

func (in *invocation) readNames(path string) (err error) {
	in.namesPath = path
	in.names, err = names.Load(path)
	return err
}

// style is for text that goes to the path.
func (in *invocation) style(path string) present.Style {
	style := styleFor(path)
	style.Names = in.names
	return style
}
