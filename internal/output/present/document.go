package present

import (
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
)

// Subject says what a document is about, for readers who do not know it by number; or returns "".
func Subject(document string) string { return subjects[document] }

var subjects = map[string]string{
	"RFC 5440":                     "Base protocol",
	"RFC 5521":                     "Route exclusions",
	"RFC 7470":                     "Vendor information",
	"RFC 8231":                     "Stateful PCE",
	"RFC 8232":                     "State synchronization",
	"RFC 8253":                     "PCEP over TLS",
	"RFC 8281":                     "PCE-initiated LSPs",
	"RFC 8306":                     "Point-to-multipoint paths",
	"RFC 8408":                     "Path setup types",
	"RFC 8623":                     "Stateful point-to-multipoint",
	"RFC 8664":                     "Segment routing",
	"RFC 8697":                     "Associations",
	"RFC 8745":                     "Path protection",
	"RFC 8800":                     "Disjoint paths",
	"RFC 9059":                     "Bidirectional LSPs",
	"RFC 9293":                     "TCP connections",
	"RFC 9603":                     "SRv6",
	"RFC 9604":                     "Binding SIDs",
	"RFC 9752":                     "Stateful vendor information",
	"RFC 9753":                     "Optional objects",
	"RFC 9862":                     "SR Policies",
	"RFC 9863":                     "Colour",
	"RFC 9933":                     "SR algorithms",
	"Own rule":                     "From the configuration",
	"draft-ietf-pce-multipath-14":  "Multipath",
	"draft-dhody-pce-recv-srlg-04": "SRLGs in replies",
}

// CitationURL returns the address of the cited section, or "" for an unknown kind of document.
func CitationURL(c analyze.Citation) string {
	anchor := "#section-" + c.Section
	if c.Section == "" {
		anchor = ""
	} else if c.Section[0] > '9' {
		anchor = "#appendix-" + strings.TrimPrefix(c.Section, "Appendix ")
	}
	if number, ok := strings.CutPrefix(c.Document, "RFC "); ok {
		return "https://www.rfc-editor.org/rfc/rfc" + number + ".html" + anchor
	}
	if strings.HasPrefix(c.Document, "draft-") {
		return "https://datatracker.ietf.org/doc/html/" + c.Document + anchor
	}
	return ""
}
