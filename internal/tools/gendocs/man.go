package main

import (
	"strings"

	"github.com/pcepdump/pcepdump/internal/cli"
)

// roff escapes text, so that no line is taken for a request and dashes can be pasted.
func roff(text string) string {
	return `\&` + strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`).Replace(text)
}

func manPage() string {
	var p page
	commands := cli.Commands()
	p.line(".TH PCEPDUMP 1 \"\" pcepdump \"User Commands\"\n.nh\n.ad l")
	p.line(".SH NAME\npcepdump \\- dissect PCEP and check it against the RFCs\n.SH SYNOPSIS\n.nf")
	for _, c := range commands {
		for _, usage := range c.Usages {
			p.line(`\fB%s\fR %s`, c.Title(), roff(usage))
		}
	}
	p.line(".fi\n.SH DESCRIPTION")
	p.manParagraphs(append(commands[0].Description, cli.InputHelp, "Standard output carries only results. Progress and remarks are on standard error."))
	p.manExamples(commands[0])
	p.line(".SH COMMANDS")
	for _, c := range commands[1:] {
		p.line(".SS %s\n%s.", c.Name, roff(capitalize(c.Summary)))
		p.manParagraphs(c.Description)
		p.manExamples(c)
	}
	p.line(".SH OPTIONS")
	var group string
	var keys []string
	for _, f := range cli.Flags() {
		if f.Group != group {
			group = f.Group
			p.line(".SS %s", group)
		}
		p.line(".TP\n\\fB%s\\fR\n%s.\n.br\nFor %s.", roff(f.Synopsis()), roff(capitalize(f.Description())), appliesTo(f))
		if f.Configurable {
			keys = append(keys, f.Name)
		}
	}
	p.line(".SH CONFIGURATION")
	p.manParagraphs([]string{
		"The file of --config is YAML. Its keys are " + strings.Join(keys, ", ") + ", which mean what the flags mean, and also:",
	})
	p.line(".TP\n.B severities\nRules, each with error, warning or note.")
	p.line(".TP\n.B waivers\nA list. Each has a rule and a reason, and may have a peer, an lsp and the date on which it expires.")
	p.line(".SH EXIT STATUS")
	for code, meaning := range cli.ExitCodes() {
		p.line(".TP\n.B %d\n%s.", code, roff(meaning))
	}
	p.line(".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nIf it is not empty, there is no colour.")
	p.line(".SH SEE ALSO\n.BR tcpdump (8),\n.BR tshark (1),\nRFC 5440, RFC 8231")
	return string(p)
}

func (p *page) manParagraphs(paragraphs []string) {
	for _, text := range paragraphs {
		p.line(".PP\n%s", roff(text))
	}
}

func (p *page) manExamples(c *cli.Command) {
	for _, example := range c.Examples {
		p.line(".PP\n%s:\n.RS 4\n.nf\n%s\n.fi\n.RE", roff(example.Purpose), roff(example.Line))
	}
}

// capitalize leaves alone a text that starts with a value to be typed.
func capitalize(text string) string {
	if strings.HasPrefix(text, "text ") {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// appliesTo names the commands that take a flag.
func appliesTo(f *cli.Flag) string {
	var names []string
	for _, c := range f.Commands() {
		if c.Name == "" {
			names = append(names, "the UI")
		} else {
			names = append(names, c.Name)
		}
	}
	if len(names) == len(cli.Commands()) {
		return "all commands"
	}
	return strings.Join(names, ", ")
}
