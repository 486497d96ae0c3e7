package dissect

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestNames(t *testing.T) {
	for want, value := range map[string]fmt.Stringer{
		"PCRpt": MessagePCRpt, "Open": MessageOpen, "type 20": MessageType(20), "type 253": MessageType(253),
		"END-POINTS": ClassEndpoints, "CCI": ClassCCI, "class 99": ObjectClass(99),
		"SYMBOLIC-PATH-NAME": TLVType(17), "TLV 65505": TLVType(65505),
		"going-down": StateGoingDown, "state 7": OperationalState(7), "1:N": ProtectionOneToN, "SR": SetupSR,
		"path protection": AssociationProtection, "DeadTimer expired": CloseDeadTimer, "Segment-ID (SID) Depth": MetricSIDDepth,
		"Juniper": Enterprise(2636), "enterprise 1": Enterprise(1), "LSP preempted": LSPError(7), "IPv4 node": NAIType(1),
		"Minimum Cost Path (MCP)": ObjectiveFunction(1), "26/10": ErrorCode{26, 10},
	} {
		if got := value.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAssigned(t *testing.T) {
	type code interface{ Assigned() bool }
	for want, codes := range map[bool][]code{
		true: {
			MessageStartTLS, MessageType(252), ClassPeerPrefixes, ObjectClass(248), TLVType(73), TLVType(65505), CloseUnexplained,
			ProtectionNone, SetupRSVP, AssociationType(9), NAIType(0),
			ErrorCode{26, 10}, ErrorCode{2, 0}, ErrorCode{8, 0}, ErrorCode{9, 0}, ErrorCode{9, 1}, ErrorCode{11, 34}, ErrorCode{19, 20}, ErrorCode{253, 7},
		},
		false: {
			MessageType(0), MessageType(20), ObjectClass(0), ObjectClass(18), TLVType(0), TLVType(22), CloseReason(0), CloseReason(6),
			ProtectionType(3), SetupType(9), AssociationType(0), AssociationType(20), NAIType(7),
			ErrorCode{0, 0}, ErrorCode{2, 1}, ErrorCode{26, 0}, ErrorCode{26, 99}, ErrorCode{14, 0}, ErrorCode{19, 4},
		},
	} {
		for _, c := range codes {
			if c.Assigned() != want {
				t.Errorf("%T %v: Assigned is %t", c, c, !want)
			}
		}
	}
	if !ClassEndpoints.TypeAssigned(5) || ClassEndpoints.TypeAssigned(6) || ClassLSP.TypeAssigned(0) {
		t.Error("TypeAssigned is wrong")
	}
}

func TestErrorCodes(t *testing.T) {
	for code, want := range map[ErrorCode][3]string{
		{26, 11}: {"Protection type is not supported", "Association Error", "RFC 8745"},
		{19, 1}:  {"Attempted LSP Update Request for a non-delegated LSP", "Invalid Operation", "RFC 8231"},
		{2, 0}:   {"Capability not supported", "Capability not supported", "RFC 5440"},
		{99, 1}:  {"unassigned", "unassigned", ""},
	} {
		if got := [3]string{code.Name(), code.TypeName(), code.Reference()}; got != want {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
	codes := ErrorCodes()
	if codes[0] != (ErrorCode{1, 1}) || !slices.Contains(codes, ErrorCode{2, 0}) || slices.Contains(codes, ErrorCode{252, 0}) {
		t.Errorf("got %v", codes)
	}
	if got := (&Notification{Type: 2, Value: 1}).Name(); got != "PCE in congested state" {
		t.Errorf("notification 2/1 is %q", got)
	}
}

func TestAppendValue(t *testing.T) {
	bandwidth := func(value float64) Field { return Field{Kind: FloatField, Unit: BytesPerSecond, Float: float32(value)} }
	for want, field := range map[string]Field{
		"0 bit/s": bandwidth(0), "800 bit/s": bandwidth(100), "1.544 Mbit/s": bandwidth(193000), "100 Gbit/s": bandwidth(12.5e9),
		"1 Tbit/s": bandwidth(125e9),

		"-1 bytes/s (not a rate)":       bandwidth(-1),
		"-1250000 bytes/s (not a rate)": bandwidth(-1.25e6),
		"NaN bytes/s (not a rate)":      bandwidth(math.NaN()),
		"+Inf bytes/s (not a rate)":     bandwidth(math.Inf(1)),
		"-Inf bytes/s (not a rate)":     bandwidth(math.Inf(-1)),

		"16777216":                {Kind: FloatField, Float: 1 << 24},
		"3.4028235e+38":           {Kind: FloatField, Float: math.MaxFloat32},
		`"a\x1b[2J\"\xff\u202eé"`: {Kind: TextField, Data: []byte("a\x1b[2J\"\xff\u202eé")},
	} {
		if got := string(field.AppendValue(nil)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
