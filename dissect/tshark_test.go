package dissect

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"encoding/xml"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/gopacket"
	"github.com/google/gopacket/layers"
	"github.com/google/gopacket/pcapgo"
)

// TestAgainstTshark guards against vectors and a decoder that share a mistake.
func TestAgainstTshark(t *testing.T) {
	banner, err := exec.Command("tshark", "--version").Output()
	if err != nil {
		t.Skip("tshark is not installed")
	}
	messages := frrMessages(t)
	for _, v := range allVectors() {
		messages = append(messages, v.message())
	}
	for messageType := MessageOpen; messageType <= MessageStartTLS; messageType++ {
		messages = append(messages, msg(messageType))
	}

	c := comparison{keys: tsharkKeys(t), compared: map[string]int{}, differences: map[string]string{}}
	var d Decoder
	for i, theirs := range runTshark(t, messages) {
		c.message, c.fields = d.DecodeFields(messages[i])
		c.walk(theirs)
	}
	t.Logf("%d messages, %d of tshark's fields", len(messages), len(c.compared))

	listed, err := os.ReadFile("../docs/protocol-tshark.md")
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Contains(banner, []byte(" 4.0.")) {
		t.Skipf("the list of disagreements is for tshark 4.0; this version has %q", slices.Sorted(maps.Keys(c.differences)))
	}
	for name, example := range c.differences {
		if !bytes.Contains(listed, []byte("`"+name+"`")) {
			t.Errorf("%s: %s; settle it by the RFC, and list it in docs/protocol-tshark.md", name, example)
		}
	}
	for _, quoted := range regexp.MustCompile("`(pcep\\.|malformed )[^`]+").FindAllString(string(listed), -1) {
		if c.differences[quoted[1:]] == "" {
			t.Errorf("%s is listed as a disagreement, and is none", quoted[1:])
		}
	}
	for name := range c.keys {
		if c.compared[name] == 0 && c.differences["pcep."+name] == "" {
			t.Errorf("no message has pcep.%s", name)
		}
	}
}

// frrMessages returns the distinct messages of the real captures.
func frrMessages(t *testing.T) [][]byte {
	paths, _ := filepath.Glob("../fixtures/captures/frr/*.pcap*")
	messages, err := MessagesIn(t.Context(), paths...)
	if err != nil || len(messages) == 0 {
		t.Fatalf("%d messages in FRR's captures: %v", len(messages), err)
	}
	return messages
}

func TestFRRMessagesAreWellFormed(t *testing.T) {
	for _, data := range frrMessages(t) {
		m := Decode(data)
		if len(m.Faults) > 0 || slices.ContainsFunc(m.Quirks, func(q Quirk) bool { return q.Kind == ReservedSet || q.Kind == PaddingSet }) {
			t.Errorf("%x: faults %v, quirks %v", data, m.Faults, m.Quirks)
		}
	}
}

// tsharkKeys maps each of tshark's fields to the keys that it may have here.
func tsharkKeys(t *testing.T) map[string][]string {
	text, err := os.ReadFile("testdata/tshark-fields.txt")
	if err != nil {
		t.Fatal(err)
	}
	keys := map[string][]string{}
	for line := range strings.Lines(string(text)) {
		if words := strings.Fields(line); words[0] != "#" {
			for _, name := range words[1:] {
				keys[name] = append(keys[name], words[0])
			}
		}
	}
	return keys
}

// A tsharkField is an element of tshark's PDML output.
type tsharkField struct {
	Name     string        `xml:"name,attr"`
	Show     string        `xml:"show,attr"`
	Value    string        `xml:"value,attr"`
	Position int           `xml:"pos,attr"`
	Size     int           `xml:"size,attr"`
	Children []tsharkField `xml:",any"`
}

// packetHeaders is the bytes of IPv4 and TCP before each message.
const packetHeaders = 40

// runTshark has tshark dissect each message, in a connection of its own.
func runTshark(t *testing.T, messages [][]byte) []tsharkField {
	var capture bytes.Buffer
	writer := pcapgo.NewWriter(&capture)
	if err := writer.WriteFileHeader(1<<17, layers.LinkTypeRaw); err != nil {
		t.Fatal(err)
	}
	for i, data := range messages {
		packet := append(unhex(fmt.Sprintf("4500%04x 00000000 40060000 %s %s %04x105d 00000001 00000001 5018ffff 00000000",
			packetHeaders+len(data), a4, b4, 50000+i)), data...)
		if err := writer.WritePacket(gopacket.CaptureInfo{CaptureLength: len(packet), Length: len(packet)}, packet); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.Command("tshark", "-n", "-r", "-", "-T", "pdml", "-J", "pcep")
	command.Stdin = &capture
	output, err := command.Output()
	var document tsharkField
	if err == nil {
		err = xml.Unmarshal(output, &document)
	}
	if err != nil || len(document.Children) != len(messages) {
		t.Fatalf("tshark showed %d of %d packets: %v", len(document.Children), len(messages), err)
	}
	return document.Children
}

type comparison struct {
	keys        map[string][]string
	compared    map[string]int
	differences map[string]string // an example for each of tshark's fields

	message *Message
	fields  []Field
}

func (c *comparison) walk(theirs tsharkField) {
	for _, child := range theirs.Children {
		c.walk(child)
	}
	if theirs.Name == "_ws.malformed" || theirs.Name == "pcep.subobject_bad_length" {
		c.calledMalformed()
	}
	name, ok := strings.CutPrefix(theirs.Name, "pcep.")
	keys := c.keys[name]
	if !ok || keys == nil {
		return
	}
	start := theirs.Position - packetHeaders
	var others []string
	for i := range c.fields {
		ours := &c.fields[i]
		if ours.Kind <= GroupField || ours.End() <= start || ours.Offset >= start+theirs.Size {
			continue
		}
		key := string(ours.AppendKey(nil))
		if slices.Contains(keys, key) && sameValue(ours, theirs) {
			c.compared[name]++
			return
		}
		// Only what both decode is compared, and tshark also shows a label's whole word as a SID.
		if ours.Kind == RawField || key == "label" && name == "subobj.sr.sid" {
			return
		}
		others = append(others, outline(c.fields, i))
	}
	unusedLabelBits := strings.HasPrefix(name, "subobj.sr.sid.") && theirs.Show == "0"
	if theirs.Size > 0 && !unusedLabelBits {
		c.differences[theirs.Name] = fmt.Sprintf("%s at byte %d of %x, where we have %v", theirs.Show, start, c.message.Raw, others)
	}
}

// calledMalformed notes a message in which only tshark sees a fault, by its last piece.
func (c *comparison) calledMalformed() {
	for _, f := range slices.Backward(c.fields) {
		if f.Kind == RawField {
			return
		}
		if isPiece(&f) {
			c.differences["malformed "+f.Name] = hex.EncodeToString(c.message.Raw)
			return
		}
	}
}

func sameValue(ours *Field, theirs tsharkField) bool {
	number, err := strconv.ParseUint(theirs.Show, 0, 64)
	if strings.Count(theirs.Show, ":") == 3 && len(theirs.Value) == 8 { // a word shown as bytes
		number, err = strconv.ParseUint(theirs.Value, 16, 32)
	}
	switch ours.Kind {
	case NumberField, FlagField:
		return err == nil && number == ours.Number
	case FloatField:
		value, err := strconv.ParseFloat(theirs.Show, 32)
		return err == nil && float32(value) == ours.Float
	case AddressField:
		return theirs.Show == ours.Address.String() ||
			err == nil && ours.Address.Is4() && number == uint64(binary.BigEndian.Uint32(ours.Address.AsSlice()))
	}
	return theirs.Value == hex.EncodeToString(ours.Data)
}
