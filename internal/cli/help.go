package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/internal/output/explain"
	"github.com/pcepdump/pcepdump/internal/readable"
)

const (
	helpWidth  = 80
	flagColumn = 34
)

func runHelp(_ context.Context, in *invocation) error {
	name := strings.Join(in.args, " ")
	command := findCommand(name)
	if command == nil {
		return fmt.Errorf("there is no command %q%s\nThe commands are %s", name, readable.DidYouMean(name, Names()), strings.Join(Names(), ", "))
	}
	return writeText("", helpText(command))
}

func helpText(c *Command) string {
	var b strings.Builder
	writeUsage(&b, c)
	for _, paragraph := range c.Description {
		b.WriteString("\n" + explain.Wrap("", paragraph, helpWidth))
	}
	if c.bit&forInputs != 0 {
		b.WriteString("\n" + explain.Wrap("", InputHelp, helpWidth))
	}
	if c.Name == "" {
		b.WriteString("\nCommands:\n")
		for _, other := range Commands()[1:] {
			fmt.Fprintf(&b, "  %-9s%s\n", other.Name, other.Summary)
		}
	}
	writeExamples(&b, c)
	writeFlags(&b, c)
	if c.bit&(forUI|forCheck) != 0 {
		b.WriteString("\nExit codes:\n")
		for code, meaning := range ExitCodes() {
			fmt.Fprintf(&b, "  %d  %s\n", code, meaning)
		}
	}
	if c.Name == "" {
		b.WriteString("\nRun 'pcepdump COMMAND --help' for the flags and examples of a command.\n")
	}
	return b.String()
}

func writeUsage(b *strings.Builder, c *Command) {
	b.WriteString("Usage:\n")
	for _, usage := range c.Usages {
		b.WriteString("  " + strings.TrimSpace(c.Title()+" "+usage) + "\n")
	}
	if c.Name == "" {
		b.WriteString("  pcepdump COMMAND [FLAGS] ...\n")
	}
}

func writeExamples(b *strings.Builder, c *Command) {
	if len(c.Examples) > 0 {
		b.WriteString("\nExamples:\n")
	}
	for _, example := range c.Examples {
		fmt.Fprintf(b, "  # %s\n  %s\n", example.Purpose, example.Line)
	}
}

func writeFlags(b *strings.Builder, c *Command) {
	var group string
	for _, f := range c.Flags() {
		if f.Group != group {
			group = f.Group
			b.WriteString("\n" + group + ":\n")
		}
		synopsis := f.Synopsis()
		if f.Short == "" {
			synopsis = "    " + synopsis
		}
		b.WriteString(explain.Wrap(fmt.Sprintf("  %-*s ", flagColumn-3, synopsis), f.Description(), helpWidth))
	}
}

// Description returns the flag's help, and says if it may be repeated.
func (f *Flag) Description() string {
	if f.Repeatable {
		return f.Help + " (repeatable)"
	}
	return f.Help
}

// howToStart answers a run with no input.
func howToStart(c *Command) error {
	var b strings.Builder
	b.WriteString("no input; name a capture file, - for standard input, or an interface with -i\n")
	writeExamples(&b, c)
	return fmt.Errorf("%s\nRun '%s --help' for more", b.String(), c.Title())
}
