package table

import (
	"fmt"
	"math"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/internal/names"
)

// operators has each before any that it starts with.
var operators = []string{"!=", "!~", "<=", ">=", "==", "=", "~", "<", ">"}

// A condition is one --where.
type condition struct {
	column int
	holds  func(*cell) bool
}

func (t *Table) parseCondition(typed string, known *names.Names) (c condition, err error) {
	at := max(strings.IndexAny(typed, "=!~<>"), 0)
	i := slices.IndexFunc(operators, func(operator string) bool { return strings.HasPrefix(typed[at:], operator) })
	if at == 0 || i < 0 {
		return c, fmt.Errorf("%q is not a condition; write it as in state=down, state!=up, name~gold or 'color>100', with quotes around < and >", typed)
	}
	if c.column, err = t.findColumn(typed[:at]); err != nil {
		return c, err
	}
	h, value := t.headings[c.column], strings.TrimSpace(typed[at+len(operators[i]):])
	operator, negated := strings.CutPrefix(operators[i], "!")
	var holds func(*cell) bool
	switch operator {
	case "=", "==":
		holds, err = h.equalsAny(value, known)
	case "~":
		holds = h.contains(value, known)
	default:
		holds, err = h.ranks(operator, value)
	}
	c.holds = func(found *cell) bool { return holds(found) != negated }
	return c, err
}

func (h heading) contains(part string, known *names.Names) func(*cell) bool {
	part = strings.ToLower(part)
	return func(c *cell) bool {
		return strings.Contains(strings.ToLower(c.text), part) || known != nil && strings.Contains(strings.ToLower(h.show(c, known)), part)
	}
}

func (h heading) ranks(operator, value string) (func(*cell) bool, error) {
	bound, err := h.parse(value)
	return func(c *cell) bool {
		order := h.compare(c, &bound)
		return c.text != "" && strings.Contains(operator, [...]string{"<", "=", ">"}[order+1])
	}, err
}

// equalsAny takes values with commas between them. A name may hold a comma too.
func (h heading) equalsAny(values string, known *names.Names) (func(*cell) bool, error) {
	tests := []func(*cell) bool{func(c *cell) bool { return strings.EqualFold(c.text, values) }}
	for value := range strings.SplitSeq(values, ",") {
		test, err := h.equals(strings.TrimSpace(value), known)
		if err != nil {
			return nil, err
		}
		tests = append(tests, test)
	}
	return func(c *cell) bool {
		return slices.ContainsFunc(tests, func(test func(*cell) bool) bool { return test(c) })
	}, nil
}

func (h heading) equals(value string, known *names.Names) (func(*cell) bool, error) {
	prefixes := prefixesOf(value, known)
	covers := func(a netip.Addr) bool {
		return slices.ContainsFunc(prefixes, func(p netip.Prefix) bool { return p.Contains(a) })
	}
	switch {
	case value == "":
		return func(c *cell) bool { return c.text == "" }, nil
	case h.kind == addressKind && len(prefixes) == 0:
		return nil, fmt.Errorf("%s takes an address, a prefix or a name from --names, and %q is none; to match a part, use %[1]s~", h.name, value)
	case h.kind == addressKind:
		return func(c *cell) bool { return covers(c.address) }, nil
	case h.kind == listKind, h.kind == placesKind:
		return func(c *cell) bool {
			return slices.ContainsFunc(c.items, func(item string) bool {
				if strings.EqualFold(item, value) {
					return true
				}
				a, _ := netip.ParseAddr(item)
				return covers(a)
			})
		}, nil
	}
	wanted, err := h.parse(value)
	return func(c *cell) bool {
		return strings.EqualFold(c.text, wanted.text) || h.kind == numberKind && c.text != "" && c.number == wanted.number
	}, err
}

// prefixesOf returns the addresses that a word stands for.
func prefixesOf(word string, known *names.Names) (prefixes []netip.Prefix) {
	if p, err := netip.ParsePrefix(word); err == nil {
		return []netip.Prefix{p}
	}
	addresses := known.Addresses(word)
	if a, err := netip.ParseAddr(word); err == nil {
		addresses = []netip.Addr{a.Unmap()}
	}
	for _, a := range addresses {
		prefixes = append(prefixes, netip.PrefixFrom(a, a.BitLen()))
	}
	return prefixes
}

// parse reads a value as a cell of the column.
func (h heading) parse(value string) (c cell, err error) {
	c.text = value
	switch h.kind {
	case numberKind:
		if c.number, err = strconv.ParseFloat(value, 64); err != nil || math.IsNaN(c.number) {
			return c, fmt.Errorf("%s takes a number, and %q is none", h.name, value)
		}
	case addressKind:
		if c.address, err = netip.ParseAddr(value); err != nil {
			return c, fmt.Errorf("%s is compared with an address, and %q is none", h.name, value)
		}
	case flagKind:
		if !strings.EqualFold(value, "true") && !strings.EqualFold(value, "false") {
			return c, fmt.Errorf("%s is true or false, and never %q", h.name, value)
		}
	default:
	}
	return c, nil
}
