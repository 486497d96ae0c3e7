package cli

import (
	"fmt"
	"math"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/pcepdump/pcepdump/internal/readable"
)

func parseSwitch(to *bool, text string) error {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		*to = true
	case "false", "no", "off", "0":
		*to = false
	default:
		return fmt.Errorf("%q is not true or false", text)
	}
	return nil
}

func parseCount(to *int, text string) (err error) {
	if *to, err = strconv.Atoi(text); err != nil || *to < 1 {
		return fmt.Errorf("%q is not a count; give a whole number from 1", text)
	}
	return nil
}

// parseDuration takes a bare number as seconds, as tcpdump and tshark do.
func parseDuration(to *time.Duration, text string) (err error) {
	spelt := strings.ReplaceAll(text, " ", "")
	if !strings.ContainsFunc(spelt, unicode.IsLetter) {
		spelt += "s"
	}
	if *to, err = time.ParseDuration(spelt); err != nil || *to < 0 {
		return fmt.Errorf("%q is not a duration; write it as in 500ms, 30s, 5m or 48h", text)
	}
	return nil
}

func parsePositiveDuration(to *time.Duration, text string) error {
	if err := parseDuration(to, text); err != nil || *to > 0 {
		return err
	}
	return fmt.Errorf("%q is no time at all; give a duration such as 30s", text)
}

func parseSize(to *int64, text string) error {
	const smallest = 1000
	units := map[string]float64{"": 1, "k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12, "ki": 1 << 10, "mi": 1 << 20, "gi": 1 << 30, "ti": 1 << 40}
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	size := number * units[strings.TrimSuffix(strings.ToLower(text[len(digits):]), "b")]
	if err != nil || !(size >= smallest && size < math.MaxInt64) {
		return fmt.Errorf("%q is not a size of 1kB or more; write it as in 500kB, 100MB or 1GiB", text)
	}
	*to = int64(size)
	return nil
}

func parsePort(text string) (uint16, error) {
	port, err := strconv.ParseUint(text, 10, 16)
	if err != nil || port == 0 {
		return 0, fmt.Errorf("%q is not a TCP port; give a number from 1 to 65535", text)
	}
	return uint16(port), nil
}

func parseHost(text string) (netip.Addr, error) {
	address, err := netip.ParseAddr(strings.Trim(text, "[]"))
	if err != nil {
		return address, fmt.Errorf("%q is not an IP address; write it as in 192.0.2.1 or 2001:db8::1, with no port or prefix length", text)
	}
	return address, nil
}

func asTyped(text string) (string, error) { return text, nil }

// appendEach adds the items of a list with commas.
func appendEach[T any](to *[]T, list string, parse func(string) (T, error)) error {
	for text := range strings.SplitSeq(list, ",") {
		item, err := parse(strings.TrimSpace(text))
		if err != nil {
			return err
		}
		*to = append(*to, item)
	}
	return nil
}

// choose returns the choice that text names, in any case.
func choose(text string, choices []string) (string, error) {
	if name := strings.ToLower(text); slices.Contains(choices, name) {
		return name, nil
	}
	return "", fmt.Errorf("%q is not %s%s", text, strings.Join(choices, " or "), readable.DidYouMean(text, choices))
}
