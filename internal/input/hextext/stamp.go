package hextext

import (
	"strconv"
	"strings"
	"time"
)

// A Stamp is a time as a text gives it. One with no zone is taken for UTC.
type Stamp struct {
	Time time.Time
	// Undated says that the year or the whole date is missing, and counts from 1970.
	Undated bool
	// Coarse says that it is in whole seconds.
	Coarse bool
	// isEpoch says that it is tshark's own count of seconds, which no zone can shift.
	isEpoch bool
}

// A calendar supplies what a stamp leaves out from the stamps before.
type calendar struct {
	days, years int
	latest      time.Time
}

// stampReach is how far into a line its time may start.
const stampReach = 100

// findClock returns the index of hh:mm:ss in text, or -1. An address has more groups.
func findClock(text string) int {
	for at := 0; at+len("00:00:00") <= len(text) && at < stampReach; at++ {
		t := text[at:]
		if t[2] != ':' || t[5] != ':' || !isDigit(t[0]) || !isDigit(t[1]) || !isDigit(t[3]) || !isDigit(t[4]) || !isDigit(t[6]) || !isDigit(t[7]) {
			continue
		}
		inGroups := at > 0 && hexSet[text[at-1]] || at > 2 && text[at-1] == ':' && hexSet[text[at-2]] && hexSet[text[at-3]] ||
			len(t) > 8 && hexSet[t[8]] || len(t) > 9 && t[8] == ':' && hexSet[t[9]]
		if !inGroups && t[:2] < "24" && t[3] < '6' && t[6:8] <= "60" {
			return at
		}
	}
	return -1
}

// isDate reports whether text starts as 2026-01-31 or 2026/01/31 does.
func isDate(text string) bool {
	return len(text) >= len(time.DateOnly) && (text[4] == '-' || text[4] == '/') && text[7] == text[4] &&
		isDecimal(text[:4]) && isDecimal(text[5:7]) && isDecimal(text[8:10])
}

func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// cutFraction reads the digits after a decimal point.
func cutFraction(text string) (fraction time.Duration, rest string) {
	rest = text
	for unit := time.Second / 10; rest != "" && isDigit(rest[0]); unit /= 10 {
		fraction, rest = fraction+unit*time.Duration(rest[0]-'0'), rest[1:]
	}
	return fraction, rest
}

// read returns the stamp of a line, or the zero one.
func (c *calendar) read(text string) Stamp {
	at := findClock(text)
	if at < 0 {
		return readSeconds(text)
	}
	stamp, before, after := Stamp{Coarse: true}, text[:at], text[at+len("00:00:00"):]
	clock := time.Duration(number(text[at:at+2])*3600+number(text[at+3:at+5])*60+number(text[at+6:at+8])) * time.Second
	if len(after) > 1 && (after[0] == '.' || after[0] == ',') && isDigit(after[1]) {
		var fraction time.Duration
		fraction, after = cutFraction(after[1:])
		clock, stamp.Coarse = clock+fraction, false
	}
	switch noon := 12 * time.Hour; {
	case strings.HasPrefix(after, " PM") && clock < noon:
		clock += noon
	case strings.HasPrefix(after, " AM") && clock >= noon:
		clock -= noon
	}
	year, month, day := findDate(before, after)
	if stamp.Undated = year == 0; !stamp.Undated {
		stamp.Time = time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Add(clock - zoneOffset(after))
		return stamp
	}
	stamp.Time = c.undated(month, day, clock)
	return stamp
}

// undated counts from 1970, and goes on to the next day or year where time starts again.
func (c *calendar) undated(month time.Month, day int, clock time.Duration) time.Time {
	const firstYear, halfDay, halfYear = 1970, 12 * time.Hour, 183 * 24 * time.Hour
	at := func() time.Time {
		if month == 0 {
			return afterEpoch(clock).AddDate(0, 0, c.days)
		}
		return time.Date(firstYear+c.years, month, day, 0, 0, 0, 1, time.UTC).Add(clock)
	}
	if back := c.latest.Sub(at()); month == 0 && back > halfDay && back < 2*halfDay {
		c.days++
	} else if month != 0 && back > halfYear && c.years == 0 {
		c.years++
	}
	c.latest = at()
	return c.latest
}

// afterEpoch is never the first instant of 1970, which stands for no time at all.
func afterEpoch(d time.Duration) time.Time { return time.Unix(0, int64(d)+1).UTC() }

// findDate reads a date that stands before a clock, or after it as in IOS. What it lacks is 0.
func findDate(before, after string) (year int, month time.Month, day int) {
	const firstYear, lastYear = 1972, 2200
	defer func() {
		if year < firstYear || year > lastYear {
			year = 0
		}
	}()
	if start := len(before) - len(time.DateOnly) - 1; start >= 0 && isDate(before[start:]) {
		return number(before[start : start+4]), time.Month(number(before[start+5 : start+7])), number(before[start+8 : start+10])
	}
	const reach = len(" CEST Jan 31 2026")
	near := before[max(len(before)-reach, 0):] + " " + after[:min(len(after), reach)]
	words := split(make([]word, 0, 16), near, 0, dateSeparators)
	for i, w := range words {
		at := strings.Index("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec ", w.text+" ")
		if at < 0 || len(w.text) != 3 || i+1 == len(words) {
			continue
		}
		day, year = number(words[i+1].text), number(words[min(i+2, len(words)-1)].text)
		if day > 31 && i > 0 { // 31 Jan 2026
			day, year = number(words[i-1].text), day
		} else if i > 0 && len(words[i-1].text) == 4 && isDecimal(words[i-1].text) { // 2026 Jan 31
			year = number(words[i-1].text)
		}
		if day >= 1 && day <= 31 {
			return year, time.Month(at/4 + 1), day
		}
	}
	return 0, 0, 0
}

var dateSeparators = newCharSet(" \t,:*./-")

// zoneOffset reads +02:00 or -0700.
func zoneOffset(after string) time.Duration {
	after = strings.TrimPrefix(after, " ")
	if len(after) < len("+0200") || after[0] != '+' && after[0] != '-' {
		return 0
	}
	digits := strings.Replace(after[1:min(len(after), len("+02:00"))], ":", "", 1)
	if len(digits) < 4 || !isDecimal(digits[:4]) {
		return 0
	}
	offset := time.Duration(number(digits[:2])*60+number(digits[2:4])) * time.Minute
	if after[0] == '-' {
		return -offset
	}
	return offset
}

// readSeconds reads a count of seconds: since 1970, as from tcpdump -tt, or since the
// first packet, as after the packet's number in tshark's and IOS XE's summaries.
func readSeconds(text string) (stamp Stamp) {
	const mostNumbers, leastDecimals, longest, firstDate = 2, 3, 10, 1e8
	for _, label := range [...]string{"Epoch Time:", "Epoch Arrival Time:"} {
		if rest, ok := strings.CutPrefix(text, label); ok {
			text, stamp.isEpoch = rest, true
		}
	}
	for range mostNumbers + 1 {
		text = strings.TrimLeft(text, " \t[")
		rest := strings.TrimLeft(text, "0123456789")
		digits := text[:len(text)-len(rest)]
		if digits == "" || len(digits) > longest || rest == "" {
			break
		}
		if text = rest; rest[0] != '.' {
			continue
		}
		fraction, after := cutFraction(rest[1:])
		seconds, _ := strconv.ParseInt(digits, 10, 64)
		if len(rest)-len(after) <= leastDecimals || strings.HasPrefix(after, ".") || seconds >= 1<<32 {
			break
		}
		if stamp.Time, stamp.Undated = time.Unix(seconds, int64(fraction)).UTC(), seconds < firstDate; stamp.Undated {
			stamp.Time = afterEpoch(time.Duration(seconds)*time.Second + fraction)
		}
		return stamp
	}
	return Stamp{}
}
