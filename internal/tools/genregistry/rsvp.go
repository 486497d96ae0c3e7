package main

import (
	"fmt"
	"regexp"
	"strings"
)

// rsvpTables finds each table by its heading, which is the last line to read so.
var rsvpTables = []struct{ variable, heading string }{
	{"registeredEROSubobjects", "Subobject type ‒ 20 EXPLICIT_ROUTE ‒ Type 1 Explicit Route"},
	{"registeredRROSubobjects", "Subobject type ‒ 21 ROUTE_RECORD ‒ Type 1 Route Record"},
	{"registeredRSVPErrors", "Error Codes and Globally-Defined Error Value Sub-Codes"},
}

var rsvpRow = regexp.MustCompile(`^\s*(\d+(?:-\d+)?)\s+([^\[]+?)\s*(?:\[([^\]]+)\].*)?$`)

func parseRSVP(data []byte) ([]file, error) {
	text := strings.ReplaceAll(string(data), "\r", "")
	result := file{name: "registry_rsvp.go", source: "IANA's RSVP parameters"}
	for _, wanted := range rsvpTables {
		t := table{name: wanted.variable}
		if start := strings.LastIndex(text, wanted.heading+"\n"); start >= 0 {
			readRSVPRows(&t, text[start:])
		}
		if len(t.rows) == 0 {
			return nil, fmt.Errorf("no table %q: this is not the text form of IANA's RSVP parameters", wanted.heading)
		}
		result.tables = append(result.tables, t)
	}
	result.tables = append(result.tables, rsvpErrorValues(text))
	return []file{result}, nil
}

var subCodeHeading = regexp.MustCompile(`(?m)^ *Sub-Codes ‒ (\d+) `)

// rsvpErrorValues has the values of all error codes in one table, with the code in the upper 16 bits.
func rsvpErrorValues(text string) table {
	all := table{name: "registeredRSVPErrorValues"}
	for _, heading := range subCodeHeading.FindAllStringSubmatchIndex(text, -1) {
		code, _, _ := parseRange(text[heading[2]:heading[3]]) // the pattern admits only digits
		var values table
		readRSVPRows(&values, text[heading[0]:])
		for _, r := range values.rows {
			if r.first == r.last && r.reference != "" {
				all.add(row{code<<16 | r.first, code<<16 | r.last, r.name, r.reference})
			}
		}
	}
	return all
}

// readRSVPRows reads from the first line of column titles to the next blank line.
func readRSVPRows(t *table, text string) {
	inTable := false
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if !inTable {
			inTable = strings.HasSuffix(line, " Reference")
			continue
		}
		if line == "" {
			return
		}
		if match := rsvpRow.FindStringSubmatch(line); match != nil {
			first, last, _ := parseRange(match[1]) // the pattern admits only digits
			t.add(row{first, last, cleanName(match[2]), cleanReference(match[3])})
		}
	}
}
