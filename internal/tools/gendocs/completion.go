package main

import (
	"slices"
	"strings"
	"unicode"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/cli"
	"github.com/pcepdump/pcepdump/internal/output/table"
)

// listInterfaces is a command for any of the shells.
const listInterfaces = `pcepdump -D 2>/dev/null | cut -d " " -f 1`

func ruleIDs() string {
	var ids []string
	for _, rule := range analyze.Rules() {
		ids = append(ids, string(rule.ID))
	}
	return strings.Join(ids, " ")
}

// fixedWords returns what to offer for a value, if that is known beforehand.
func fixedWords(c *cli.Command, kind cli.Completion, choices []string) string {
	switch kind {
	case cli.CommandNames:
		choices = cli.Names()
	case cli.Formats:
		choices = c.Formats
	case cli.Reports:
		return strings.Join(c.Formats, "= ") + "="
	}
	return strings.Join(choices, " ")
}

// firstWords returns what a command takes as its first argument, where that is one of a few words.
func firstWords(c *cli.Command) string {
	var words []string
	for _, usage := range c.Usages {
		switch first, _, _ := strings.Cut(strings.TrimPrefix(usage, "[FLAGS] "), " "); {
		case first == "TABLE":
			words = append(words, table.Names()...)
		case strings.IndexFunc(first, unicode.IsLower) == 0: // neither a placeholder nor a flag
			words = append(words, first)
		}
	}
	return strings.Join(words, " ")
}

func spellings(f *cli.Flag) []string {
	if f.Short == "" {
		return []string{"--" + f.Name}
	}
	return []string{"-" + f.Short, "--" + f.Name}
}

// unnamedLast orders the commands for a case statement, whose default comes last.
func unnamedLast() []*cli.Command {
	commands := cli.Commands()
	return append(slices.Clone(commands[1:]), commands[0])
}

func pattern(c *cli.Command) string {
	if c.Name == "" {
		return "*"
	}
	return c.Name
}

// brief cuts a flag's help down to its first clause, for a menu.
func brief(f *cli.Flag) string {
	text, _, _ := strings.Cut(f.Help, ". ")
	return text
}

func bashCompletion() string {
	offer := func(c *cli.Command, kind cli.Completion, choices []string) string {
		switch kind {
		case cli.Files:
			return "files=1"
		case cli.Interfaces:
			return "words=$(" + listInterfaces + ")"
		case cli.Rules:
			return "words=$rules"
		case cli.Reports:
			return "words='" + fixedWords(c, kind, choices) + "'; compopt -o nospace 2>/dev/null"
		}
		return "words='" + fixedWords(c, kind, choices) + "'"
	}
	var p page
	p.line(`# bash completion for pcepdump
_pcepdump() {
	local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]} command= words= files= word
	local rules='%s'
	# bash makes a word of the = in --flag=value and in FORMAT=FILE.
	if [[ $cur == = ]]; then cur=; elif [[ $prev == = ]]; then prev=${COMP_WORDS[COMP_CWORD-2]}; fi
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		case $word in %s) command=$word; break ;; esac
	done
	case $command in`, ruleIDs(), strings.Join(cli.Names(), "|"))
	for _, c := range unnamedLast() {
		p.line("\t%s)\n\t\tcase $prev in", pattern(c))
		var flags []string
		for _, f := range c.Flags() {
			flags = append(flags, spellings(f)...)
			if f.Value != "" {
				p.line("\t\t%s) %s ;;", strings.Join(spellings(f), "|"), offer(c, f.Completes, f.Choices))
			}
		}
		arguments := offer(c, c.Completes, nil)
		if c.Name == "" {
			arguments += "; " + offer(c, cli.CommandNames, nil)
		}
		if words := firstWords(c); words != "" {
			arguments += "; [[ $prev == $command ]] && words='" + words + "' files="
		}
		p.line("\t\t*) if [[ $cur == -* ]]; then words='%s'; else %s; fi ;;\n\t\tesac ;;", strings.Join(flags, " "), arguments)
	}
	p.line(`	esac
	COMPREPLY=($(compgen -W "$words" -- "$cur"))
	if [[ $files ]]; then
		compopt -o filenames 2>/dev/null
		while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$cur")
	fi
}
complete -F _pcepdump pcepdump`)
	return string(p)
}

func zshCompletion() string {
	action := func(c *cli.Command, kind cli.Completion, choices []string) string {
		switch words := fixedWords(c, kind, choices); {
		case kind == cli.Files:
			return "_files"
		case kind == cli.Interfaces:
			return "{compadd -- $(" + listInterfaces + ")}"
		case kind == cli.Rules:
			return "{compadd -a rules}"
		case kind == cli.Reports:
			return `{if compset -P "*="; then _files; else compadd -Q -S "" ` + words + "; fi}"
		case words != "":
			return "(" + words + ")"
		}
		return " "
	}
	escape := strings.NewReplacer("'", `'\''`, "[", `\[`, "]", `\]`, ":", `\:`).Replace
	var p page
	p.line("#compdef pcepdump\n\nlocal -a rules=(%s)\nlocal -a subcommands=(", ruleIDs())
	for _, c := range cli.Commands()[1:] {
		p.line("\t'%s:%s'", c.Name, escape(c.Summary))
	}
	p.line(")\nlocal command\nif (( CURRENT > 2 )) && [[ $words[2] == (%s) ]]; then", strings.Join(cli.Names(), "|"))
	p.line("\tcommand=$words[2]\n\tshift words\n\t(( CURRENT-- ))\nfi\ncase $command in")
	for _, c := range unnamedLast() {
		p.line("%s)\n\t_arguments -s -S \\", pattern(c))
		for _, f := range c.Flags() {
			for _, name := range spellings(f) {
				if f.Repeatable {
					name = "*" + name
				}
				switch {
				case f.Value == "":
					p.line("\t\t'%s[%s]' \\", name, escape(brief(f)))
					continue
				case strings.Contains(name, "--"):
					name += "="
				default:
					name += "+"
				}
				p.line("\t\t'%s[%s]:%s:%s' \\", name, escape(brief(f)), f.Value, action(c, f.Completes, f.Choices))
			}
		}
		if c.Name == "" {
			p.line("\t\t'1:command or file:{_describe command subcommands; _files}' \\")
		}
		if words := firstWords(c); words != "" {
			p.line("\t\t'1:argument:(%s)' \\", words)
		}
		p.line("\t\t'*:argument:%s' ;;", action(c, c.Completes, nil))
	}
	p.line("esac")
	return string(p)
}

func fishCompletion() string {
	offer := func(c *cli.Command, kind cli.Completion, choices []string) string {
		switch kind {
		case cli.Files:
			return "-F"
		case cli.Interfaces:
			return "-f -a '(" + listInterfaces + ")'"
		case cli.Rules:
			return "-f -a '(__pcepdump_rules)'"
		}
		return "-f -a '" + fixedWords(c, kind, choices) + "'"
	}
	escape := strings.NewReplacer("'", `\'`).Replace
	var p page
	p.line("# fish completion for pcepdump\nfunction __pcepdump_rules\n\tstring split ' ' '%s'\nend", ruleIDs())
	for _, c := range cli.Commands() {
		start := "complete -c pcepdump -n '__fish_seen_subcommand_from " + c.Name + "'"
		if c.Name == "" {
			start = "complete -c pcepdump -n 'not __fish_seen_subcommand_from " + strings.Join(cli.Names(), " ") + "'"
			for _, other := range cli.Commands()[1:] {
				p.line("%s -a %s -d '%s'", start, other.Name, escape(other.Summary))
			}
		}
		p.line("%s %s", start, offer(c, c.Completes, nil))
		if words := firstWords(c); words != "" {
			p.line("%s -n 'not __fish_seen_subcommand_from %s' -f -a '%[2]s'", start, words)
		}
		for _, f := range c.Flags() {
			flag := "-l " + f.Name
			if f.Short != "" {
				flag += " -s " + f.Short
			}
			if f.Value != "" {
				flag += " -r " + offer(c, f.Completes, f.Choices)
			}
			p.line("%s %s -d '%s'", start, flag, escape(brief(f)))
		}
	}
	return string(p)
}
