package pipeline

import (
	"encoding/hex"
	"strings"
	"testing"
	"testing/iotest"

	ct "github.com/pcepdump/pcepdump/internal/input/capture/capturetest"
	"github.com/pcepdump/pcepdump/reassembly"
)

func dumpOf(frames []ct.Frame) string {
	var text strings.Builder
	for _, f := range frames {
		text.WriteString(f.Time.Format("2006-01-02 15:04:05.000000\n") + hex.Dump(f.Data))
	}
	return text.String()
}

func TestDumpsOfEveryLinkLayer(t *testing.T) {
	inBothFamilies(t, func(t *testing.T, session []reassembly.Segment, plain *result) {
		for _, w := range ct.Wrappings() {
			t.Run(w.Name, func(t *testing.T) { read(t, []byte(dumpOf(ct.Frames(session, w.Wrap)))).wantSameAs(t, plain) })
		}
	})
}

func TestDumpsAsEditorsSaveThem(t *testing.T) {
	session := ct.IPv4().Session()
	plain, text := read(t, ct.Plain(session)), dumpOf(ct.Frames(session, ct.Ethernet))
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	for name, saved := range map[string]string{
		"Notepad":    "\ufeff" + crlf,
		"PowerShell": "\xff\xfe" + strings.Join(strings.Split(crlf, ""), "\x00") + "\x00",
		"quoted":     "> " + strings.ReplaceAll(text, "\n", "\n> "),
		"gzip":       string(ct.Compressions()[0].Compress([]byte(text))),
	} {
		t.Run(name, func(t *testing.T) {
			read(t, []byte(saved)).wantSameAs(t, plain)
			run(t, Input{Files: []File{{"-", iotest.OneByteReader(strings.NewReader(saved))}}}).wantSameAs(t, plain)
		})
	}
}

func TestHexThatIsPassedOverIsUnread(t *testing.T) {
	dump := dumpOf(ct.Frames(ct.IPv4().Session(), ct.Ethernet))
	for text, want := range map[string]string{
		"sent 20020004\nsent 20 02 0o 04\n":           "line 2, column 13: 'o' is not a hex digit",
		"sent 20020004\nsent 2007000c0f100008\n":      "line 2: the message is cut short",
		"sent 20020004\nde ad be ef\n":                "line 2: no PCEP message or packet starts",
		strings.Replace(dump, "00000020", "", 1):      "line 5, column 1: the offset is",
		strings.Repeat("20020004\n2002000z\n", 1<<10): "1014 more places",
	} {
		if unread := read(t, []byte(text)).Unread; !strings.Contains(strings.Join(unread, " "), want) || len(unread) > maxUnreadPlaces+1 {
			t.Errorf("%.60q: got %q; want %s", text, unread, want)
		}
	}
}
