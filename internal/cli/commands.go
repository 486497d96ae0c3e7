package cli

import (
	"context"
	"slices"
)

// A commandSet has a bit for each command.
type commandSet uint16

const (
	forUI commandSet = 1 << iota
	forCheck
	forDump
	forDecode
	forRules
	forExplain
	forDemo
	forHelp
	forVersion
	forWhy
	forShow
	forDiff
	forExtract
	forTest

	forInputs   = forUI | forCheck | forDump | forWhy | forShow | forExtract
	forCaptures = forInputs | forDemo
	forMessages = forCaptures | forDecode
	forListings = forUI | forDump | forDemo
	forVerdicts = forUI | forCheck | forDemo
	forResults  = forMessages | forRules | forExplain | forDiff | forTest
	forAll      = forResults | forHelp | forVersion
)

// Completion says what a shell should offer for an argument or a flag's value.
type Completion uint8

// The kinds of Completion.
const (
	NoCompletion Completion = iota
	Files
	Interfaces
	Rules
	CommandNames
	Formats // those of the command
	Reports // FORMAT=FILE
)

// A Command is one thing that pcepdump does.
type Command struct {
	// Name is empty for the command that runs when none is named.
	Name        string
	Usages      []string // what may follow the name
	Summary     string
	Description []string // paragraphs
	Examples    []Example
	Formats     []string
	Completes   Completion

	bit commandSet
	run func(context.Context, *invocation) error
}

// An Example is a command line and what it is for.
type Example struct {
	Purpose, Line string
}

// Title returns the words that run the command.
func (c *Command) Title() string {
	if c.Name == "" {
		return "pcepdump"
	}
	return "pcepdump " + c.Name
}

// Flags returns the flags that apply to the command.
func (c *Command) Flags() []*Flag {
	return slices.DeleteFunc(Flags(), func(f *Flag) bool { return f.commands&c.bit == 0 })
}

// InputHelp explains the INPUT of the usage lines.
const InputHelp = "INPUT is one or more files, an interface after -i, or - to read standard input. " +
	"Files may be pcap, pcapng, snoop, or text with a packet dump or a log in it, plain or under gzip, zstd or lz4, and are read in the order given."

// Commands returns every command, the unnamed one first.
func Commands() []*Command {
	textOrJSON := []string{"text", "json"}
	return []*Command{{
		bit: forUI, run: runUI, Formats: textOrJSON, Completes: Files,
		Usages:  []string{"[FLAGS] INPUT"},
		Summary: "browse sessions, messages, LSPs and findings in the terminal",
		Description: []string{
			"pcepdump reads PCEP from a capture or an interface, and says who broke which rule.",
			"With no command it opens the terminal UI. It runs dump instead when standard output is not a terminal, or with any of the output flags but -Y.",
		},
		Examples: []Example{
			{"Look around a built-in capture", "pcepdump demo"},
			{"Browse a capture", "pcepdump lab.pcap"},
			{"Get a verdict", "pcepdump check lab.pcap"},
			{"Watch an interface", "pcepdump dump -i eth0"},
		},
	}, {
		Name: "check", bit: forCheck, run: runCheck, Completes: Files,
		Formats: []string{"text", "json", "junit", "sarif", "markdown", "html", "pcapng"},
		Usages:  []string{"[FLAGS] INPUT", "[FLAGS] -i INTERFACE -- COMMAND..."},
		Summary: "write the compliance report, and exit with the verdict",
		Description: []string{
			"Judges every session and reports who broke which rule. A live capture runs until Ctrl-C, SIGTERM, -c or --duration, and then gives the full report.",
			"With a COMMAND, it starts capturing, runs the command, and reports when that ends. Whatever the command prints is sent to standard error. " +
				"The check fails if the command fails, cannot start, or is still running when the capture ends.",
		},
		Examples: []Example{
			{"Judge a capture", "pcepdump check lab.pcap"},
			{"Write reports for CI and for a vendor", "pcepdump check --report junit=pcep.xml --report html=pcep.html lab.pcap"},
			{"Judge only the PCE, and insist that a rule was tested", "pcepdump check --judge pce --require error-code-wrong lab.pcap"},
			{"Capture while the tests run", "pcepdump check -i lo -- make interop"},
		},
	}, {
		Name: "why", bit: forWhy, run: runWhy, Formats: textOrJSON, Completes: Files,
		Usages:  []string{"[FLAGS] NAME|ADDRESS INPUT"},
		Summary: "tell what happened to an LSP, a policy or a router",
		Description: []string{
			"Says how the subject stands and why, across all its sessions, and then gives a timeline with frames. If the capture holds no cause, it says so.",
			"The subject is the name of an LSP, a policy or a candidate path, in either case; the address or --names name of a router, a PCE or a tail end; color:N; or plsp-id:N. " +
				"One that is not in the capture gets the nearest names, and exit code 2.",
		},
		Examples: []Example{
			{"Why is this LSP down?", "pcepdump why lon-fra network.pcap"},
			{"What happened to this router?", "pcepdump why 192.0.2.1 network.pcap"},
			{"How did the policies of a colour stand at frame 20?", "pcepdump why color:100 --at-frame 20 network.pcap"},
		},
	}, {
		Name: "show", bit: forShow, run: runShow, Formats: []string{"text", "json", "csv"}, Completes: Files,
		Usages:  []string{"[FLAGS] TABLE INPUT"},
		Summary: "list the routers, sessions, LSPs, groups or policies",
		Description: []string{
			"TABLE is routers, sessions, lsps, groups or policies. Each row is as last known, or as of --at-frame, with the reason where something is not up.",
			"Text has the main columns, and with --full all that are not empty. JSON has one object on each line, and CSV a header. Both have every column.",
		},
		Examples: []Example{
			{"Which LSPs are not up, and why?", "pcepdump show lsps --where state!=up,active network.pcap"},
			{"Which routers break the most rules?", "pcepdump show routers --sort -errors,-warnings network.pcap"},
			{"Save the policies for a spreadsheet", "pcepdump show policies --format csv -o policies.csv network.pcap"},
		},
	}, {
		Name: "diff", bit: forDiff, run: runDiff, Formats: textOrJSON, Completes: Files,
		Usages:  []string{"[FLAGS] BEFORE AFTER"},
		Summary: "say what changed between two captures",
		Description: []string{
			"Compares how each router stands at the end of two captures: LSPs added, removed, down or rerouted, delegation, capabilities, and findings new and fixed. " +
				"It exits 0 if nothing changed, and 1 otherwise.",
			"Frames, times, ports and the IDs that a restart renumbers are no change. What one capture could not have shown is left out, with a remark on standard error.",
		},
		Examples: []Example{{"What did the upgrade change?", "pcepdump diff before.pcap after.pcap"}},
	}, {
		Name: "extract", bit: forExtract, run: runExtract, Completes: Files,
		Usages:  []string{"[FLAGS] -o FILE INPUT"},
		Summary: "write the smallest capture that shows a finding, to send to others",
		Description: []string{
			"Writes the packets that show a finding, a frame or an LSP's story, and the opening of their session, as pcapng with the findings as packet comments. " +
				"It judges them again, and writes nothing if the finding is gone or a new one has appeared.",
			"With --anonymize it replaces addresses, MACs, names, speaker IDs and AS numbers, the same way throughout. " +
				"It blanks and lists the bytes that it cannot read, and refuses encrypted PCEPS.",
		},
		Examples: []Example{
			{"Cut out a finding for a vendor", "pcepdump extract --rule error-code-wrong --anonymize -o ticket.pcapng lab.pcap"},
			{"Keep what happened to one LSP", "pcepdump extract --lsp lon-fra -o lon-fra.pcapng network.pcap"},
			{"Anonymize a whole capture", "pcepdump extract --anonymize -o public.pcapng network.pcap"},
		},
	}, {
		Name: "test", bit: forTest, run: runTest, Formats: []string{"text", "json", "junit", "markdown", "html"},
		Usages:  []string{"pcc [FLAGS] --listen ADDRESS[:PORT] --peer ADDRESS [CASE...]", "pce [FLAGS] ADDRESS[:PORT] [CASE...]"},
		Summary: "provoke a router or a controller in a lab, and judge its answers",
		Description: []string{
			"test pcc plays the PCE of one router, and test pce a router of one controller. Each case sends a faulty message that must be refused, or a lawful one that must be accepted.",
			"It is for labs: it creates and deletes LSPs whose names begin with pcepdump-test-, and speaks only to the address that it is given.",
			"A case is named by document, section and a word, such as rfc8745/4.5/second-protection. CASE is a prefix or a glob. Exit codes are those of check.",
		},
		Examples: []Example{
			{"See what a router would be sent", "pcepdump test pcc --list"},
			{"Test a router", "pcepdump test pcc --listen 192.0.2.2 --peer 192.0.2.1 --destination 192.0.2.9 --hop 16009"},
			{"Test path protection on a controller, and keep the evidence", "pcepdump test pce 192.0.2.100 rfc8745 -w run.pcapng --report html=run.html"},
		},
	}, {
		Name: "dump", bit: forDump, run: runDump, Formats: textOrJSON, Completes: Files,
		Usages:  []string{"[FLAGS] INPUT"},
		Summary: "print one line for each message, with findings in line",
		Description: []string{
			"Prints each message as it arrives: frame, time in UTC, session, sender, receiver and a summary. Findings follow their message, or come when they are settled. " +
				"Text also shows gaps and the end of each session; JSON has one object on each line.",
			"It forgets sessions that have ended, so it can run for weeks. Findings do not change its exit code.",
		},
		Examples: []Example{
			{"Show every field and byte", "pcepdump dump -vx lab.pcap"},
			{"Follow a router", "ssh router tcpdump -U -w - tcp port 4189 | pcepdump dump -"},
			{"Monitor a network", "pcepdump dump -i eth0 --format json --findings-only --metrics-listen 127.0.0.1:9189"},
		},
	}, {
		Name: "decode", bit: forDecode, run: runDecode, Formats: textOrJSON, Completes: Files,
		Usages:  []string{"[FLAGS] [HEX... | FILE... | -]"},
		Summary: "dissect bare messages, in hex or binary",
		Description: []string{
			"Takes binary, plain hex with any usual separator, an array from source code, lines of a log, or a dump from xxd, hexdump, od, tcpdump or Wireshark. " +
				"Packet headers are taken off. With no argument it reads standard input.",
			"Each message is judged alone, so only the rules that need one message apply. A message that is cut short is shown and not judged. Findings do not change the exit code.",
		},
		Examples: []Example{
			{"Decode a Close", "pcepdump decode 20 07 00 0c 0f 10 00 08 00 00 00 02"},
			{"Decode a dump that was saved from a ticket", "pcepdump decode --format json pasted.txt"},
		},
	}, {
		Name: "rules", bit: forRules, run: runRules, Formats: textOrJSON, Completes: Rules,
		Usages:      []string{"[FLAGS] [RULE...]"},
		Summary:     "list the rules",
		Description: []string{"Lists every rule, or those named, with its default severity and its source. A name may be a glob."},
		Examples:    []Example{{"List the rules of path protection", "pcepdump rules 'ppag-*'"}},
	}, {
		Name: "explain", bit: forExplain, run: runExplain, Formats: textOrJSON, Completes: Rules,
		Usages:  []string{"[FLAGS] RULE", "[FLAGS] TYPE[/VALUE]"},
		Summary: "explain a rule or a PCErr code",
		Description: []string{
			"Describes a rule, with the harm of breaking it, the PCErr that answers it and the likely cause. Given a PCErr code, it names the code and its RFC, and lists the faults that it answers.",
		},
		Examples: []Example{
			{"Explain a rule", "pcepdump explain ppag-1plus1-overflow"},
			{"Explain Error-Type 26, Error-value 10", "pcepdump explain 26/10"},
		},
	}, {
		Name: "demo", bit: forDemo, run: runDemo, Formats: textOrJSON,
		Usages:      []string{"[FLAGS]"},
		Summary:     "browse a built-in capture that shows the main faults",
		Description: []string{"Opens the terminal UI on a built-in capture, or runs dump on it when standard output is not a terminal."},
		Examples:    []Example{{"Save the capture, to try the other commands on", "pcepdump demo --findings-only -w demo.pcapng"}},
	}, {
		Name: "help", bit: forHelp, run: runHelp, Completes: CommandNames,
		Usages:      []string{"[COMMAND]"},
		Summary:     "show the flags and examples of a command",
		Description: []string{"The same as --help after the command."},
	}, {
		Name: "version", bit: forVersion, run: runVersion,
		Usages:      []string{""},
		Summary:     "show the version",
		Description: []string{"The same as --version."},
	}}
}

// findCommand returns nil if there is none of that name.
func findCommand(name string) *Command {
	for _, c := range Commands() {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// Names returns the names of the commands that have one.
func Names() []string {
	var names []string
	for _, c := range Commands()[1:] {
		names = append(names, c.Name)
	}
	return names
}
