package anonymize

import (
	"bytes"
	"encoding/binary"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/reassembly"
)

const router, sid = "10.44.55.66", "2001:db8:77:88:99:aa:bb:cc"

func bytesOf(address string) []byte { return netip.MustParseAddr(address).AsSlice() }

func cleanAll(t *testing.T, messages ...pcep.Message) (cleaned [][]byte, c *cleaner) {
	t.Helper()
	c = newCleaner()
	for _, m := range messages {
		c.clean(m, reassembly.Frame{})
	}
	if err := c.settle(); err != nil {
		t.Fatal(err)
	}
	for _, m := range messages {
		cleaned = append(cleaned, bytes.Clone(c.clean(m, reassembly.Frame{Number: 1})))
	}
	return cleaned, c
}

func TestAnAddressIsTheSameInEveryField(t *testing.T) {
	word := binary.BigEndian.Uint32(bytesOf(router))
	message := pcep.Report(
		pcep.LSP(1, pcep.Up, pcep.Identifiers(router, router, 1, 1), pcep.SpeakerID(string(bytesOf(router))), pcep.RSVPError(router, 24, 5)),
		pcep.Association(1, 7, router, pcep.GlobalSource(word), pcep.ExtendedID(slices.Concat([]byte{0, 0, 0, 9}, bytesOf(router), bytesOf(sid)))),
		pcep.ERO(pcep.Hops(router)[0], pcep.Hops(sid)[0], pcep.Unnumbered(router, word), pcep.NodeSegment(16001, router)),
		pcep.RRO(pcep.SRLGs(word)))
	cleaned, c := cleanAll(t, message)
	want := bytes.ReplaceAll(bytes.ReplaceAll(message, bytesOf(router), bytesOf("240.0.0.2")), bytesOf(sid), bytesOf("fd00::4"))
	if !bytes.Equal(cleaned[0], want) || len(c.blanked) > 0 {
		t.Errorf("got\n%x, want\n%x, and blanked %v", cleaned[0], want, c.blanked)
	}
}

func TestNamesKeepWhatRulesSee(t *testing.T) {
	originals := []string{"gold", "Gold", "gold\x00", "anon-1", "anon", "to-10.44.55.66", "caf\xc3\xa9", "\x01", "ab", strings.Repeat("x", 300)}
	for letter := range byte(26) {
		originals = append(originals, string('a'+letter))
	}
	var messages []pcep.Message
	for _, name := range originals {
		messages = append(messages, pcep.Report(pcep.LSP(1, 0, pcep.Name(name))))
	}
	cleaned, _ := cleanAll(t, messages...)
	given := map[string]string{}
	for i, name := range originals {
		got := dissect.FindTLV[*dissect.SymbolicPathName](dissect.Decode(cleaned[i]).Objects[0].Header().TLVs).Name
		if len(got) != len(name) || slices.ContainsFunc(got, isUnprintable) != slices.ContainsFunc([]byte(name), isUnprintable) || given[string(got)] != "" {
			t.Errorf("%q becomes %q", name, got)
		}
		for _, other := range originals {
			if string(got) == other || len(other) >= shortestTelling && strings.Contains(string(got), other) {
				t.Errorf("%q becomes %q, which holds the original %q", name, got, other)
			}
		}
		if given[string(got)] = name; name == "gold\x00" && given[string(got[:4])] != "gold" {
			t.Errorf("with a NUL, gold becomes %q", got)
		}
	}
}

func TestNoRoomForNamesIsAnError(t *testing.T) {
	var messages []pcep.Message
	for b := byte('!'); b <= '~'; b++ {
		messages = append(messages, pcep.Report(pcep.LSP(1, 0, pcep.Name(string(b)))))
	}
	if _, c := cleanAll(t, messages...); c.names.err == nil {
		t.Error("a name was replaced by an original")
	}
}

func TestASNumbersBecomePrivateOnes(t *testing.T) {
	hops := func(numbers ...uint16) pcep.Message {
		var route []pcep.Subobject
		for _, n := range numbers {
			route = append(route, pcep.RawSubobject(32, binary.BigEndian.AppendUint16(nil, n)))
		}
		return pcep.Reply(pcep.ERO(route...))
	}
	if cleaned, _ := cleanAll(t, hops(3356, 64512, 3356, 0)); !bytes.Equal(cleaned[0], hops(64513, 64514, 64513, 0)) {
		t.Errorf("got %x", cleaned[0])
	}
}

func faultsOf(message []byte) (spans []dissect.Span) {
	for _, fault := range dissect.Decode(message).Faults {
		spans = append(spans, fault.Span)
	}
	return spans
}

func TestWhatIsNotReadIsBlankedAndListed(t *testing.T) {
	const secret = "acme"
	data := []byte(secret)
	for what, object := range map[string]pcep.Object{
		"the content of object 200":                         pcep.RawObject(200, 1, data),
		"the content of TLV 60000":                          pcep.LSP(1, 0, pcep.RawTLV(60000, data)),
		"the content of subobject 100":                      pcep.ERO(pcep.RawSubobject(100, []byte("--acme"))),
		`the field "Data" of object VENDOR-INFORMATION`:     pcep.Vendor(2636, data),
		`the field "Data" of TLV VENDOR-INFORMATION`:        pcep.LSP(1, 0, pcep.VendorTLV(2636, data)),
		"the content of malformed object END-POINTS":        pcep.RawObject(4, 1, data),
		"the content of malformed subobject SR":             pcep.ERO(pcep.RawSubobject(36, []byte("\x10\x01acme"))),
		"padding or reserved fields that are not zero":      pcep.LSP(1, 0, pcep.Name(secret).Patch(3, 1)),
		"headers that are probably something else":          pcep.LSP(1, 0, pcep.Name("the-acme").Patch(3, 4)),
		"the content of malformed TLV PATH-SETUP-TYPE-CAPA": pcep.OpenObject(30, 120, 1, pcep.RawTLV(34, []byte("\x00\x00\x00\x09acme"))),
	} {
		message := pcep.Report(object)
		cleaned, c := cleanAll(t, message)
		if listed := c.blanked.list(); len(listed) != 1 || !strings.HasPrefix(listed[0].What, what) {
			t.Errorf("listed %v, want %s", listed, what)
		}
		if bytes.Contains(cleaned[0], data[1:]) || !slices.Equal(faultsOf(cleaned[0]), faultsOf(message)) {
			t.Errorf("%s: %x becomes %x", what, message, cleaned[0])
		}
	}
}

// A wrong type or length has a name or an address read as something else.
func TestNoChangedByteLetsASecretThrough(t *testing.T) {
	const name = "ACME-BANK-LONDON"
	message := pcep.Report(
		pcep.SRP(1), pcep.LSP(1, pcep.Up, pcep.Name(name), pcep.Identifiers(router, router, 1, 1)),
		pcep.Association(1, 7, router), pcep.EndPoints(router, router), pcep.ERO(pcep.Hops(router, router)...), pcep.Bandwidth(1e6))
	secrets := [][]byte{bytesOf(router)}
	for i := 0; i+4 <= len(name); i += 4 {
		secrets = append(secrets, []byte(name[i:i+4]))
	}
	for at := headerSize; at < len(message); at++ {
		for _, value := range []byte{3, 4, 11, 16, 28, 37} {
			changed := message.Patch(at, value)
			cleaned, _ := cleanAll(t, message, changed)
			for _, secret := range secrets {
				if bytes.Contains(cleaned[1], secret) {
					t.Fatalf("with byte %d set to %d, %q is left in %x", at, value, secret, cleaned[1])
				}
			}
		}
	}
}
