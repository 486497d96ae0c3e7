package dissect_test

import (
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/pcepdump/pcepdump/dissect"
)

func ExampleDecode() {
	data, _ := hex.DecodeString("200a002c" + // PCRpt
		"20100014" + "00003019" + "00110005" + "6c73702d33000000" + // LSP, with a name
		"07100014" + "2408000903e8a000" + "2408000903e94000") // ERO of two labels

	for _, report := range dissect.Decode(data).Reports {
		name := dissect.FindTLV[*dissect.SymbolicPathName](report.LSP.TLVs)
		fmt.Printf("LSP %d, %q, is %s on %v\n", report.LSP.PLSPID, name.Name, report.LSP.State, report.ERO.Subobjects)
	}
	// Output: LSP 3, "lsp-3", is up on [label 16010 label 16020]
}

func ExampleDecoder_DecodeFields() {
	data, _ := hex.DecodeString("2007000c" + "0f100008" + "00000002")

	var decoder dissect.Decoder
	_, fields := decoder.DecodeFields(data)
	for _, field := range fields {
		line := strings.Repeat("  ", field.Depth) + field.Name
		if value := field.AppendValue(nil); len(value) > 0 {
			line += ": " + string(value)
		}
		fmt.Println(line)
	}
	// Output:
	// Common header
	//   Version: 1
	//   Type: 7 (Close)
	//   Length: 12
	// CLOSE: class 15, type 1
	//   Object header
	//     Class: 15 (CLOSE)
	//     Object type: 1 (Close)
	//     Process (P): not set
	//     Ignore (I): not set
	//     Length: 8
	//   Reason: 2 (DeadTimer expired)
}

func ExampleFault() {
	// The name claims 40 bytes. The LSP around it and the ERO after it are still read.
	data, _ := hex.DecodeString("200a0018" + "20100010" + "00003019" + "00110028" + "6c73702d" + "07100004")

	message := dissect.Decode(data)
	for _, fault := range message.Faults {
		fmt.Printf("at byte %d: %s\n", fault.Offset, fault.Problem)
	}
	fmt.Println(message.Reports[0].LSP.PLSPID, message.Reports[0].ERO != nil)
	// Output:
	// at byte 12: SYMBOLIC-PATH-NAME TLV claims 40 bytes after its header, with only 4 left
	// 3 true
}

func ExampleMessage_MarshalBinary() {
	name := &dissect.SymbolicPathName{Name: []byte("lsp-3")}
	update := &dissect.Message{Type: dissect.MessagePCUpd, Objects: []dissect.Object{
		&dissect.SRP{ID: 1},
		&dissect.LSP{PLSPID: 3, Delegate: true, ObjectHeader: dissect.ObjectHeader{TLVs: []dissect.TLV{name}}},
		&dissect.ERO{Subobjects: []dissect.Subobject{&dissect.SRHop{NoNAI: true, MPLS: true, SID: 16010 << 12}}},
	}}
	data, err := update.MarshalBinary()
	fmt.Printf("%x %v\n", data, err)

	// Decode, change a field, and encode again.
	message := dissect.Decode(data)
	message.Updates[0].SRP.ID = 0xff
	data, err = message.MarshalBinary()
	fmt.Printf("%x %v\n", data, err)

	message.Updates[0].LSP.PLSPID = 1 << 20
	_, err = message.MarshalBinary()
	fmt.Println(err)
	// Output:
	// 200b00302110000c00000000000000012010001400003001001100056c73702d330000000710000c2408000903e8a000 <nil>
	// 200b00302110000c00000000000000ff2010001400003001001100056c73702d330000000710000c2408000903e8a000 <nil>
	// cannot encode PCUpd: object 2 (LSP): PLSP-ID is 1048576, and its 20 bits hold at most 1048575
}
