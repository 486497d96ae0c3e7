package main

import (
	"strings"

	"github.com/pcepdump/pcepdump/internal/cli"
)

// roff escapes text, so that no line is taken for a request and dashes can be pasted.
func roff(text string) string {
	return `\&` + strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`).Replace(text)
}

// manPages returns the program's page and one for each command, by file name.
func manPages() map[string]string {
	pages := map[string]string{"pcepdump.1": programPage()}
	for _, c := range cli.Commands()[1:] {
		pages[manName(c)+".1"] = commandPage(c)
	}
	return pages
}

func manName(c *cli.Command) string { return strings.ReplaceAll(c.Title(), " ", "-") }

func commandPage(c *cli.Command) string {
	var p page
	p.manHeading(c, c.Summary)
	p.manUsages(c)
	p.line(".SH DESCRIPTION")
	p.manParagraphs(c.Description)
	if strings.Contains(strings.Join(c.Usages, " "), "INPUT") {
		p.manParagraphs([]string{cli.InputHelp})
	}
	p.manOptions(c)
	p.manExamples(c)
	p.line(".SH SEE ALSO\n.BR pcepdump (1)")
	return string(p)
}

// programPage describes the command that has no name, and what all commands share.
func programPage() string {
	var p page
	commands := cli.Commands()
	p.manHeading(commands[0], "dissect PCEP and check it against the RFCs")
	for _, c := range commands {
		p.manUsages(c)
	}
	p.line(".SH DESCRIPTION")
	p.manParagraphs(append(commands[0].Description, cli.InputHelp, "Standard output carries only results. Progress and remarks are on standard error."))
	p.line(".SH COMMANDS")
	for _, c := range commands[1:] {
		p.line(".TP\n.BR %s (1)\n%s.", roff(manName(c)), roff(capitalize(c.Summary)))
	}
	p.manOptions(commands[0])
	p.manExamples(commands[0])
	var keys []string
	for _, f := range cli.Flags() {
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

// manHeading ends where the usages follow. Its NAME is what whatis and apropos read.
func (p *page) manHeading(c *cli.Command, summary string) {
	p.line(".TH %s 1 \"\" pcepdump \"User Commands\"\n.nh\n.ad l", strings.ToUpper(manName(c)))
	p.line(".SH NAME\n%s \\- %s\n.SH SYNOPSIS", manName(c), summary)
}

func (p *page) manUsages(c *cli.Command) {
	for _, usage := range c.Usages {
		p.line("\\fB%s\\fR %s\n.br", c.Title(), roff(usage))
	}
}

func (p *page) manOptions(c *cli.Command) {
	p.line(".SH OPTIONS")
	var group string
	for _, f := range c.Flags() {
		if f.Group != group {
			group = f.Group
			p.line(".SS %s", group)
		}
		p.line(".TP\n\\fB%s\\fR\n%s.", roff(f.Synopsis()), roff(capitalize(f.Description())))
	}
}

func (p *page) manParagraphs(paragraphs []string) {
	for _, text := range paragraphs {
		p.line(".PP\n%s", roff(text))
	}
}

func (p *page) manExamples(c *cli.Command) {
	if len(c.Examples) > 0 {
		p.line(".SH EXAMPLES")
	}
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
