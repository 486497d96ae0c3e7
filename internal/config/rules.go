package config

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/goccy/go-yaml/ast"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// severities lets a rule's own name win over a glob, and a later glob over an earlier one.
func (d *document) severities(node ast.Node) (map[analyze.RuleID]analyze.Severity, error) {
	entries, err := d.entries(node, "severities")
	if err != nil {
		return nil, err
	}
	severities, named := map[analyze.RuleID]analyze.Severity{}, map[analyze.RuleID]bool{}
	for _, e := range entries {
		rules, err := gate.MatchRules(e.name, d.own...)
		if err != nil {
			return nil, errorAt(e.key, "%w", err)
		}
		text, err := d.scalar(e)
		if err != nil {
			return nil, err
		}
		severity, err := parseSeverity(e, text)
		if err != nil {
			return nil, err
		}
		for _, rule := range rules {
			if !named[rule.ID] {
				severities[rule.ID], named[rule.ID] = severity, e.name == string(rule.ID)
			}
		}
	}
	return severities, nil
}

func parseSeverity(e entry, text string) (analyze.Severity, error) {
	names := []string{string(analyze.Error), string(analyze.Warning), string(analyze.Note)}
	severity := strings.ToLower(text)
	if !slices.Contains(names, severity) {
		return "", errorAt(e.value, "%q is not error, warning or note%s\nTo accept a rule's findings, add a waiver", text, readable.DidYouMean(text, names))
	}
	return analyze.Severity(severity), nil
}

func (d *document) waivers(node ast.Node) ([]gate.Waiver, error) {
	var waivers []gate.Waiver
	for _, item := range d.items(node) {
		waiver, err := d.waiver(item)
		if err != nil {
			return nil, err
		}
		waivers = append(waivers, waiver)
	}
	return waivers, nil
}

func (d *document) waiver(node ast.Node) (gate.Waiver, error) {
	var w gate.Waiver
	entries, err := d.entries(node, "a waiver, with its rule and reason,")
	if err != nil {
		return w, err
	}
	keys := []string{"rule", "reason", "peer", "lsp", "expires"}
	for _, e := range entries {
		if !slices.Contains(keys, e.name) {
			return w, e.unknown(keys)
		}
		// An empty value is an error: taking it as absent would widen the waiver.
		text, err := d.scalar(e)
		if err != nil {
			return w, err
		}
		switch e.name {
		case "rule":
			w.Rule, err = d.parseRule(text)
		case "reason":
			w.Reason = text
		case "peer":
			w.Peer, err = parsePeer(text)
		case "lsp":
			w.LSP = text
		case "expires":
			w.Expires, err = parseDate(text)
		}
		if err != nil {
			return w, errorAt(e.value, "%s: %w", e.name, err)
		}
	}
	switch {
	case w.Rule == "":
		return w, errorAt(node, "the waiver names no rule; add rule: and its ID")
	case w.Reason == "":
		return w, errorAt(node, "the waiver of %s has no reason; add reason: and say why it is accepted", w.Rule)
	}
	return w, nil
}

func (d *document) parseRule(text string) (analyze.RuleID, error) {
	rules, err := gate.MatchRules(text, d.own...)
	if err != nil {
		return "", err
	}
	if strings.ContainsAny(text, "*?[") {
		return "", fmt.Errorf("a waiver is for one rule, and %q is a glob; name one, such as %s", text, rules[0].ID)
	}
	return rules[0].ID, nil
}

func parsePeer(text string) (netip.Addr, error) {
	address, err := netip.ParseAddr(strings.Trim(text, " []"))
	if err != nil {
		return address, fmt.Errorf("%q is not an IP address; write it as in 192.0.2.1, with no port or prefix length", text)
	}
	return address.Unmap().WithZone(""), nil
}

// parseDate takes only dates that start with the year or name the month:
// 01/02/2027 is two different days.
func parseDate(text string) (time.Time, error) {
	for _, layout := range []string{"2 Jan 2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006"} {
		if date, err := time.Parse(layout, text); err == nil {
			return date, nil
		}
	}
	day, _, _ := strings.Cut(strings.NewReplacer("/", "-", ".", "-", "T", " ").Replace(strings.TrimSpace(text)), " ")
	date, err := time.Parse("2006-1-2", day)
	if err != nil {
		return date, fmt.Errorf("%q is not a date as YEAR-MONTH-DAY; write it as in 2027-03-31", text)
	}
	return date, nil
}
