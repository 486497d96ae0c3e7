package names_test

import (
	"net/netip"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/pcepdump/pcepdump/internal/names"
)

const hosts = "# routers\n192.0.2.1\tlon-pe1 pe1 # London\n\n2001:db8::9 fra-p2\n192.0.2.1 second\n198.51.100.1 lon-pe1\n0.0.0.0 blocked\n"

func TestAFileReadsAlikeHoweverItWasSaved(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(hosts)
	for _, text := range []string{hosts, "\ufeff" + hosts, strings.ReplaceAll(hosts, "\n", "\r\n"), strings.ReplaceAll(hosts, "\n", "\r"), wide} {
		n, err := names.Parse([]byte(text))
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		if got := n.Show(netip.MustParseAddr("192.0.2.1")); got != "lon-pe1" || len(n.Addresses("PE1")) != 1 {
			t.Errorf("%q gives %s, and PE1 is %v", text, got, n.Addresses("PE1"))
		}
	}
}

func TestABadLineIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"\nlon-pe1 192.0.2.1":  `line 2: "lon-pe1" is not an IP address`,
		"192.0.2.1":            "line 1: 192.0.2.1 has no name",
		"192.0.2.1 a\x1b[31mb": `line 1: "a\x1b[31mb" is not a host name`,
	} {
		if _, err := names.Parse([]byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestNamesInASentence(t *testing.T) {
	n, _ := names.Parse([]byte(hosts))
	for sentence, want := range map[string]string{
		"From 192.0.2.1 to 192.0.2.10, and 192.0.2.1.":        "From lon-pe1 to 192.0.2.10, and lon-pe1.",
		"192.0.2.1:4189 and [2001:db8::9]:4189: 2001:db8::9:": "lon-pe1:4189 and fra-p2:4189: fra-p2:",
		`"to 192.0.2.1 \" 192.0.2.1" is on 192.0.2.1`:         `"to 192.0.2.1 \" 192.0.2.1" is on lon-pe1`,
		"192.0.2.1/24 and x192.0.2.1":                         "192.0.2.1/24 and x192.0.2.1",
		`"a\\" 192.0.2.1 "192.0.2.1"… ::ffff:192.0.2.1`:       `"a\\" lon-pe1 "192.0.2.1"… lon-pe1`,
		`192.0.2.1 "cut 192.0.2.1 \`:                          `lon-pe1 "cut 192.0.2.1 \`,
		"§192.0.2.1, OSPF area 192.0.2.1 and 0.0.0.0":         "§192.0.2.1, OSPF area 192.0.2.1 and 0.0.0.0",
		"2001:db8::9:1, 2001:db8::9/128 (2001:db8::9)":        "2001:db8::9:1, 2001:db8::9/128 (fra-p2)",
		"At 192.0.2.1:4189.":                                  "At lon-pe1:4189.",
		"192.0.2.1 is not 198.51.100.1":                       "lon-pe1 (192.0.2.1) is not lon-pe1 (198.51.100.1)",
	} {
		if got := n.In(sentence); got != want || n.In(got) != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := (*names.Names)(nil).In("192.0.2.1"); got != "192.0.2.1" {
		t.Errorf("no names give %s", got)
	}
}
