package pceplayer_test

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/gopacket"
	"github.com/google/gopacket/layers"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/dissect/pceplayer"
)

// segment is TCP to port 4189, with a Keepalive and a Close.
const segment = "c350105d00000001000000015018ffff00000000" + "20020004" + "2007000c0f10000800000002"

func Example() {
	data, _ := hex.DecodeString(segment)

	pceplayer.Register(pceplayer.Port)
	packet := gopacket.NewPacket(data, layers.LayerTypeTCP, gopacket.DecodeOptions{DecodeStreamsAsDatagrams: true})
	for _, layer := range packet.Layers() {
		if pcep, ok := layer.(*pceplayer.PCEP); ok {
			fmt.Println(pcep.Message.Type)
			if closing := dissect.FindObject[*dissect.Close](pcep.Message.Objects); closing != nil {
				fmt.Println(closing.Reason)
			}
		}
	}
	// Output:
	// Keepalive
	// Close
	// DeadTimer expired
}

func ExamplePCEP_DecodeFromBytes() {
	payload, _ := hex.DecodeString("20020004" + "2007000c0f10000800000002" + "200a0040")

	var pcep pceplayer.PCEP
	for ; len(payload) > 0; payload = pcep.Payload() {
		if err := pcep.DecodeFromBytes(payload, gopacket.NilDecodeFeedback); err != nil {
			fmt.Println(err)
			break
		}
		fmt.Println(pcep.Message.Type)
	}
	// Output:
	// Keepalive
	// Close
	// the PCEP message continues in a later segment; reassemble the stream first
}

func TestParserDoesNotAllocate(t *testing.T) {
	pceplayer.Register(pceplayer.Port)
	data, _ := hex.DecodeString(segment)
	var pcep pceplayer.PCEP
	var decoded []gopacket.LayerType
	parser := gopacket.NewDecodingLayerParser(layers.LayerTypeTCP, new(layers.TCP), &pcep)
	allocations := testing.AllocsPerRun(5, func() {
		if err := parser.DecodeLayers(data, &decoded); err != nil {
			t.Fatal(err)
		}
	})
	if allocations != 0 || len(decoded) != 3 || pcep.Message.Type != dissect.MessageClose {
		t.Errorf("%v allocations, layers %v, last message %v", allocations, decoded, &pcep)
	}
}

func TestWhatIsNoWholeMessage(t *testing.T) {
	for data, want := range map[string]error{
		"\x20":             pceplayer.ErrTruncated,
		"\x20\x0a\x00\x08": pceplayer.ErrTruncated,
		"\x20\x0a\x00\x00": pceplayer.ErrNotPCEP,
		"GET /":            pceplayer.ErrNotPCEP,
	} {
		packet := gopacket.NewPacket([]byte(data), pceplayer.LayerType, gopacket.Default)
		if got := packet.ErrorLayer().Error(); !errors.Is(got, want) || packet.Metadata().Truncated != errors.Is(want, pceplayer.ErrTruncated) {
			t.Errorf("%q: got %v, want %v", data, got, want)
		}
	}
}

func TestPacketPrints(t *testing.T) {
	packet := gopacket.NewPacket([]byte("\x20\x02\x00\x04"), pceplayer.LayerType, gopacket.Default)
	if text := packet.String(); !strings.Contains(text, "PCEP\tKeepalive") {
		t.Errorf("got %s", text)
	}
}
