package transcript_test

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/internal/input/capture"
	"github.com/pcepdump/pcepdump/reassembly"
)

// column shows bytes as a dump's text does.
func column(data []byte, mask byte) string {
	shown := make([]byte, len(data))
	for i, c := range data {
		if shown[i] = c & mask; shown[i] < ' ' || shown[i] > '~' {
			shown[i] = '.'
		}
	}
	return string(shown)
}

func groups(data []byte, size int) string {
	var words []string
	for group := range slices.Chunk(data, size) {
		words = append(words, hex.EncodeToString(group))
	}
	return strings.Join(words, " ")
}

// rows formats the offset, the groups and the text of every 16 bytes.
func rows(format string, offset int, data []byte, size int, mask byte) string {
	var text strings.Builder
	for row := range slices.Chunk(data, 16) {
		fmt.Fprintf(&text, format, offset, groups(row, size), column(row, mask))
		offset += len(row)
	}
	return text.String()
}

func each[T any](items []T, format func(int, T) string) string {
	var text strings.Builder
	for i, item := range items {
		text.WriteString(format(i, item))
	}
	return text.String()
}

func tshark(_ int, p capture.Packet) string {
	return rows("%04x  %-47s   %s\n", 0, p.Data, 1, 0xff) + "\n"
}

func tcpdump(_ int, p capture.Packet) string {
	return p.Time.Format("15:04:05.000000") + " IP a > b: Flags [P.]\n" + rows("\t0x%04x:  %-39s  %s\n", 0, p.Data, 2, 0xff)
}

func ios(_ int, p capture.Packet) string {
	return p.Time.Format("15:04:05.000 UTC Jan 2 2006") + " : IPv4 LES CEF    : Gi0/0 None\n\n" +
		rows("%08X: %-35s  %s\n", 0x4f1a2c00, append(slices.Clip(p.Data), 0), 4, 0x7f) + "\n"
}

func iosXE(i int, p capture.Packet) string {
	return fmt.Sprintln(i) + rows("  %04X:  %-35s   %s\n", 0, p.Data, 4, 0xff) + "\n"
}

func followRaw(messages []reassembly.Event) string {
	ends := messages[0].Conn.Ends
	return fmt.Sprintf("Follow: tcp,raw\nNode 0: %s\nNode 1: %s\n", ends[0], ends[1]) + each(messages, func(_ int, m reassembly.Event) string {
		return "\t"[:m.From] + hex.EncodeToString(m.Data) + "\n"
	})
}

// followHex is as Wireshark's window has it, with no heading.
func followHex(messages []reassembly.Event) string {
	var offsets [2]int
	return each(messages, func(_ int, m reassembly.Event) string {
		offsets[m.From] += len(m.Data)
		return rows("    "[:4*m.From]+"%08X  %-47s   %s\n", offsets[m.From]-len(m.Data), m.Data, 1, 0xff)
	})
}

func withoutDirection(messages []reassembly.Event) string {
	return each(messages, func(_ int, m reassembly.Event) string { return hex.EncodeToString(m.Data) + "\n" })
}

var verbs = [...]string{"Received", "Sent"}

func log(messages []reassembly.Event) string {
	return each(messages, func(_ int, m reassembly.Event) string {
		return m.Time.Format("2006-01-02 15:04:05,000 ") + verbs[m.From] + " a message:\n\n" +
			each(slices.Collect(slices.Chunk(m.Data, 16)), func(_ int, row []byte) string { return groups(row, 1) + "\n" })
	})
}

// junos has a margin on every line, and the column of text before the hex.
func junos(messages []reassembly.Event) string {
	return each(messages, func(_ int, m reassembly.Event) string {
		margin := m.Time.Format("Jan _2 15:04:05") + " [6833] pcep_msg_parse: "
		return margin + "message " + verbs[m.From.Peer()] + ":\n" +
			each(slices.Collect(slices.Chunk(m.Data, 16)), func(_ int, row []byte) string { return margin + column(row, 0xff) + " " + groups(row, 1) + "\n" })
	})
}
