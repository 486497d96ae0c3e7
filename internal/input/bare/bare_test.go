package bare

import (
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/internal/input/printout"
)

const (
	keepalive = "20020004"
	closing   = "2007000c0f10000800000001"
	ethernet  = "200200040001" + "020000000002" + "0800" // its first address looks like a Keepalive
	cooked    = "0000030400060000000000000000" + "0800"
	cookedV2  = "0800" + "000000000001030400060000000000000000"
)

// ip wraps a payload in IPv4 and TCP headers, from a host of 192.0.2.0/24 to the next.
func ip(host, seq int, payload string) string {
	return fmt.Sprintf("4500%04x0000400040060000c00002%02xc00002%02x"+"d4319999%08x000000015018ffff00000000%s",
		40+len(payload)/2, host, host^1, seq, payload)
}

// split takes each run in hex, and gives the messages in hex with a mark on any that is cut.
func split(t *testing.T, runs ...string) (messages string, remarks int, err error) {
	t.Helper()
	var text string
	for _, run := range runs {
		data, err := hex.DecodeString(run)
		if err != nil {
			t.Fatal(err)
		}
		text += hex.Dump(data)
	}
	said, err := Read(printout.NewReader(nil, strings.NewReader(text)), func(m Message) {
		messages += " " + hex.EncodeToString(m.Data)
		if m.Cut {
			messages += "(cut)"
		}
	})
	return strings.TrimSpace(messages), len(said), err
}

func TestSplit(t *testing.T) {
	whole := ip(2, 1, closing)
	for _, c := range []struct {
		name    string
		runs    []string
		want    string
		remarks int
	}{
		{"several", []string{keepalive + closing}, keepalive + " " + closing, 0},
		{"cut", []string{keepalive + closing[:12]}, keepalive + " " + closing[:12] + "(cut)", 1},
		{"stray bytes", []string{keepalive + "0a"}, keepalive, 1},
		{"zeros after", []string{keepalive + "00000000"}, keepalive, 1},
		{"wrong version", []string{"40020004"}, "40020004", 0},
		{"unknown type", []string{"20630004"}, "20630004", 0},
		{"over two dumps", []string{closing[:12], closing[12:]}, closing, 0},
		{"IP", []string{whole}, closing, 0},
		{"Ethernet, padded", []string{ethernet + ip(2, 1, keepalive) + "0000"}, keepalive, 0},
		{"cooked", []string{cooked + whole, cookedV2 + ip(3, 1, keepalive)}, closing + " " + keepalive, 0},
		{"cut packet", []string{whole[:len(whole)-8]}, closing[:16] + "(cut)", 1},
		{"a conversation", []string{
			ip(2, 1, closing[:12]), ip(3, 1, ""), ip(3, 1, keepalive), ip(2, 1, closing[:12]), ip(2, 7, closing[12:]),
		}, keepalive + " " + closing, 0},
		{"a lost segment", []string{ip(2, 1, closing[:12]), ip(2, 13, keepalive)}, closing[:12] + "(cut) " + keepalive, 1},
	} {
		if got, remarks, err := split(t, c.runs...); got != c.want || remarks != c.remarks || err != nil {
			t.Errorf("%s: got %s with %d remarks, %v; want %s", c.name, got, remarks, err, c.want)
		}
	}
}

func TestNoMessageIsAnError(t *testing.T) {
	for run, want := range map[string]string{
		"":           "no bytes",
		"deadbeef":   "no PCEP message starts at the bytes de ad be ef",
		"20020000":   "no PCEP message starts",
		"2002":       "20 02 are too few",
		ip(2, 1, ""): "no TCP payload",
	} {
		if _, _, err := split(t, run); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v; want %s", run, err, want)
		}
	}
}
