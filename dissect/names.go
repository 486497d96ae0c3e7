package dissect

import (
	"slices"
	"strconv"
)

//go:generate go run ../internal/tools/genregistry -pcep=$PCEP_REGISTRY -rsvp=$RSVP_REGISTRY
//go:generate go test -run TestCoverageTable -update .

// A registration names a run of code points.
type registration struct {
	first, last     uint32
	name, reference string
}

// names is a registry, in order of code point.
type names []registration

// find returns the zero registration for a code point that has none.
func (n names) find(code uint32) registration {
	low, high := 0, len(n)
	for low < high {
		if middle := (low + high) / 2; n[middle].last < code {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < len(n) && n[low].first <= code {
		return n[low]
	}
	return registration{}
}

func (n names) name(code uint32) string { return n.find(code).name }
func (n names) has(code uint32) bool    { return n.name(code) != "" }

// describe returns the code point's name, or else the noun and the number.
func (n names) describe(code uint32, noun string) string {
	if r := n.find(code); r.name != "" && r.first == r.last {
		return r.name
	}
	return noun + " " + strconv.FormatUint(uint64(code), 10)
}

// with returns a copy in which the given names replace or join those of n.
func (n names) with(more map[uint32]string) names {
	result := slices.Clone(n)
	for code, name := range more {
		at, found := slices.BinarySearchFunc(result, code, func(r registration, code uint32) int { return int(r.first) - int(code) })
		if !found {
			result = slices.Insert(result, at, registration{first: code, last: code})
		}
		result[at].name = name
	}
	return result
}

// listed makes the names of values that have no registry.
func listed(values map[uint32]string) names { return names{}.with(values) }

// Where the registry has a sentence, these have the name that engineers use.
var (
	messageNames = registeredMessages.with(map[uint32]string{
		3: "PCReq", 4: "PCRep", 5: "PCNtf", 6: "PCErr", 8: "PCMonReq", 9: "PCMonRep", 10: "PCRpt", 11: "PCUpd", 12: "PCInitiate",
	})
	classNames     = registeredClasses.with(map[uint32]string{44: "CCI", 46: "BPI", 47: "EPR", 48: "PPA"})
	setupTypeNames = registeredSetupTypes.with(map[uint32]string{0: "RSVP-TE", 1: "SR", 2: "PCECC", 3: "SRv6", 4: "native IP"})
	// Pola's manual shows TLV 73 in here too.
	setupTypeTLVNames = registeredSetupTypeTLVs.with(map[uint32]string{73: registeredTLVs.name(73)})
	naiTypeNames      = registeredNAITypes.with(map[uint32]string{
		0: "absent", 1: "IPv4 node", 2: "IPv6 node", 3: "IPv4 adjacency", 4: "IPv6 adjacency",
		5: "unnumbered adjacency", 6: "IPv6 link-local adjacency",
	})
	associationTypeNames = registeredAssociationTypes.with(map[uint32]string{
		1: "path protection", 2: "disjoint", 3: "policy", 4: "single-sided bidirectional", 5: "double-sided bidirectional",
		6: "SR policy", 7: "virtual network", 8: "bidirectional SR", 9: "P2MP SR policy",
		uint32(associationCisco): "Cisco private", uint32(associationJuniper): "Juniper SR policy", uint32(associationFRR): "FRR SR policy",
	})
	objectiveFunctionNames = registeredObjectiveFunctions.with(map[uint32]string{
		1: "Minimum Cost Path (MCP)", 2: "Minimum Load Path (MLP)", 3: "Maximum residual Bandwidth Path (MBP)",
		4: "Minimize aggregate Bandwidth Consumption (MBC)", 5: "Minimize the Load of the most loaded Link (MLL)",
		6: "Minimize the Cumulative Cost of a set of paths (MCC)", 7: "Shortest Path Tree (SPT)", 8: "Minimum Cost Tree (MCT)",
	})
)

var (
	stateNames      = listed(map[uint32]string{0: "down", 1: "up", 2: "active", 3: "going-down", 4: "going-up"})
	protectionNames = listed(map[uint32]string{
		0x00: "unprotected", 0x01: "full rerouting", 0x02: "rerouting without extra traffic", 0x04: "1:N",
		0x08: "1+1 unidirectional", 0x10: "1+1 bidirectional", 0x20: "shared mesh",
	})
	enterpriseNames = listed(map[uint32]string{
		9: "Cisco", 94: "Nokia", 193: "Ericsson", 637: "Nokia", 1271: "Ciena", 2011: "Huawei",
		2636: "Juniper", 3902: "ZTE", 6527: "Nokia", 30065: "Arista",
	})
)

// String returns the message's short name, such as "PCRpt".
func (t MessageType) String() string { return messageNames.describe(uint32(t), "type") }

// String returns the object's name, such as "END-POINTS".
func (c ObjectClass) String() string { return classNames.describe(uint32(c), "class") }

// String returns the name that the type has at the top level of an object.
func (t TLVType) String() string { return registeredTLVs.describe(uint32(t), "TLV") }

func (c CloseReason) String() string      { return registeredCloseReasons.describe(uint32(c), "reason") }
func (t MetricType) String() string       { return registeredMetrics.describe(uint32(t), "metric") }
func (e LSPError) String() string         { return registeredLSPErrors.describe(uint32(e), "code") }
func (s OperationalState) String() string { return stateNames.describe(uint32(s), "state") }
func (t SetupType) String() string        { return setupTypeNames.describe(uint32(t), "type") }
func (t AssociationType) String() string  { return associationTypeNames.describe(uint32(t), "type") }
func (t ProtectionType) String() string   { return protectionNames.describe(uint32(t), "type") }
func (t NAIType) String() string          { return naiTypeNames.describe(uint32(t), "type") }
func (f ObjectiveFunction) String() string {
	return objectiveFunctionNames.describe(uint32(f), "function")
}

// String returns the vendor's name, if it is one of those that make PCEP speakers.
func (e Enterprise) String() string { return enterpriseNames.describe(uint32(e), "enterprise") }

// Assigned reports whether the registry has the type. Here and in the other
// Assigned methods, temporary registrations and experimental ranges count.
func (t MessageType) Assigned() bool {
	return MessageOpen <= t && t <= MessageStartTLS || registeredMessages.has(uint32(t))
}

// Assigned reports whether the registry has the class.
func (c ObjectClass) Assigned() bool { return registeredClasses.has(uint32(c)) }

// TypeAssigned reports whether the registry has the object type in this class.
func (c ObjectClass) TypeAssigned(objectType uint8) bool {
	return registeredObjectTypes.has(pair(uint8(c), objectType))
}

// Assigned reports whether the registry has the type.
func (t TLVType) Assigned() bool { return registeredTLVs.has(uint32(t)) }

// Assigned reports whether the registry has the reason.
func (c CloseReason) Assigned() bool { return registeredCloseReasons.has(uint32(c)) }

// Assigned reports whether an RFC defines the type.
func (t ProtectionType) Assigned() bool { return protectionNames.has(uint32(t)) }

// Assigned reports whether the registry has the type.
func (t SetupType) Assigned() bool { return registeredSetupTypes.has(uint32(t)) }

// Assigned reports whether the registry has the type.
func (t AssociationType) Assigned() bool { return registeredAssociationTypes.has(uint32(t)) }

// Assigned reports whether the registry has the type.
func (t NAIType) Assigned() bool { return registeredNAITypes.has(uint32(t)) }

// pair is the key of a registry of two levels.
func pair(outer, inner uint8) uint32 { return uint32(outer)<<8 | uint32(inner) }
