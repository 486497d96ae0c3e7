package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/cli"
	"github.com/pcepdump/pcepdump/internal/output/explain"
)

const (
	beginMark = "<!-- From here to the end mark, `go generate ./internal/cli` writes this page. -->\n"
	endMark   = "<!-- End of the generated part. -->\n"
)

// reference returns the pages of the docs folder as they should be.
func reference(docs string) (map[string]string, error) {
	commands, err := os.ReadFile(filepath.Join(docs, "commands.md"))
	if err != nil {
		return nil, err
	}
	before, rest, _ := strings.Cut(string(commands), beginMark)
	_, after, found := strings.Cut(rest, endMark)
	if !found {
		return nil, fmt.Errorf("commands.md has lost its marks; restore these lines:\n%s%s", beginMark, endMark)
	}
	return map[string]string{
		"commands.md": before + beginMark + commandReference() + endMark + after,
		"rules.md":    ruleReference(),
	}, nil
}

var flagInProse = regexp.MustCompile(`(^|\s)(--profile draft|--?[a-zA-Z][a-zA-Z0-9-]*)`)

// markdown keeps text from being read as markup, and sets its flags as code.
func markdown(text string) string {
	text = strings.NewReplacer("|", `\|`, "<", `\<`, "*", `\*`).Replace(text)
	return flagInProse.ReplaceAllString(text, "$1`$2`")
}

func commandReference() string {
	var p page
	for _, c := range cli.Commands() {
		p.line("\n## %s\n\n```text", c.Title())
		for _, usage := range c.Usages {
			p.line("%s", strings.TrimSpace(c.Title()+" "+usage))
		}
		p.line("```")
		for _, paragraph := range c.Description {
			p.line("\n%s", markdown(paragraph))
		}
		if c.Name == "" {
			p.line("\n%s", markdown(cli.InputHelp))
		}
		if len(c.Examples) > 0 {
			p.line("\n```sh")
			for _, example := range c.Examples {
				p.line("# %s\n%s", example.Purpose, example.Line)
			}
			p.line("```")
		}
	}
	p.line("\n## Flags")
	var group string
	for _, f := range cli.Flags() {
		if f.Group != group {
			group = f.Group
			p.line("\n### %s\n\n| Flag | Meaning | For |\n|---|---|---|", group)
		}
		p.line("| `%s` | %s | %s |", strings.ReplaceAll(f.Synopsis(), "|", `\|`), markdown(capitalize(f.Description())), appliesTo(f))
	}
	p.line("\n## Exit codes\n\n| Code | Meaning |\n|---|---|")
	for code, meaning := range cli.ExitCodes() {
		p.line("| %d | %s |", code, meaning)
	}
	p.line("")
	return string(p)
}

func ruleReference() string {
	var p page
	p.line("# Rules\n\n<!-- `go generate ./internal/cli` writes this page from the rules in analyze/. -->\n")
	p.line("pcepdump has %d rules. `pcepdump rules` lists them, and `pcepdump explain RULE` prints one in full.", len(analyze.Rules()))
	p.line("A rule's ID never changes. Its severity is the default, which `--strict` and the [configuration](configuration.md) can change.")
	p.line("\n| Rule | Severity | Source | Fault |\n|---|---|---|---|")
	for _, rule := range analyze.Rules() {
		p.line("| [%s](#%[1]s) | %s | %s | %s |", rule.ID, rule.Severity, rule.Citation, markdown(rule.Summary))
	}
	var document string
	for _, rule := range analyze.Rules() {
		if rule.Citation.Document != document {
			document = rule.Citation.Document
			p.line("\n## %s", document)
		}
		p.line("\n### %s\n\n%s\n", rule.ID, markdown(rule.Summary))
		for _, section := range explain.Sections(rule) {
			p.line("- **%s:** %s", section.Label, markdown(section.Text))
		}
	}
	return string(p)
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
