package filter

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// A Field is a name that a filter can use. Users store filters, so a field's
// name and meaning never change.
type Field struct {
	Name    string
	Meaning string
	Example string

	kind  kind
	read  reader
	spell speller // nil if any value can occur
}

// kind is the type of a field, in the words of an error message.
type kind string

const (
	number  kind = "a whole number"
	seconds kind = "a number of seconds"
	text    kind = "text"
	address kind = "an address in quotes"
	flag    kind = "true or false"
)

// zero returns a value from which expr-lang learns the type.
func (k kind) zero() any {
	switch k {
	case number:
		return 0
	case seconds:
		return 0.0
	case flag:
		return false
	default:
		return ""
	}
}

// Fields returns the fields, related ones together.
func Fields() []Field { return slices.Clone(fields) }

func fieldNames() []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	return names
}

func findField(name string) *Field {
	for i := range fields {
		if fields[i].Name == name {
			return &fields[i]
		}
	}
	return nil
}

var fields = []Field{
	{"frame", "Frame that completed the message", `frame >= 100`, number,
		single(func(s scope) int { return s.Event.Frame.Number }), nil},
	{"session", "Number of the session", `session == 2`, number,
		single(func(s scope) int { return s.Session.ID() }), nil},
	{"from", "Role of the sender: pcc or pce", `from == "pce"`, text,
		single(func(s scope) string { return string(s.Sender()) }), oneOf("role", roleNames)},
	{"src", "Address of the sender", `src == "192.0.2.1"`, address,
		single(source), spellAddress},
	{"dst", "Address of the receiver", `dst == "2001:db8::1"`, address,
		single(destination), spellAddress},
	{"host", "Either of those", `host in "192.0.2.0/24"`, address,
		func(s scope, v *values) { v.add(source(s), destination(s)) }, spellAddress},
	{"type", "Message type, by name", `type == "PCErr"`, text,
		single(func(s scope) string { return s.Message.Type.String() }), oneOf("message type", assignedNames[dissect.MessageType])},
	{"type_code", "Message type, by number", `type_code == 10`, number,
		single(func(s scope) int { return int(s.Message.Type) }), nil},
	{"length", "Length of the message in bytes", `length > 1000`, number,
		single(func(s scope) int { return len(s.Message.Raw) }), nil},
	{"object", "Class of an object, by name", `object == "ASSOCIATION"`, text,
		each(func(o dissect.Object) string { return o.Header().Class.String() }), oneOf("object", assignedNames[dissect.ObjectClass])},
	{"tlv_type", "Type of an object's TLV", `tlv_type == 38`, number,
		eachTLV(func(t dissect.TLV) int { return int(t.Header().TLVType) }), nil},
	{"malformed", "A length or version is wrong", `malformed`, flag,
		single(func(s scope) bool { return len(s.Message.Faults) > 0 }), nil},

	{"name", "Name of the LSP, even if not sent", `name contains "gold"`, text, readNames, nil},
	{"plsp_id", "PLSP-ID", `plsp_id == 3`, number, readPLSPIDs, nil},
	{"lsp_id", "LSP ID in LSP-IDENTIFIERS", `lsp_id == 2`, number,
		eachTLV(func(t *dissect.LSPIdentifiers) int { return int(t.LSPID) }), nil},
	{"tunnel_id", "Tunnel ID in LSP-IDENTIFIERS", `tunnel_id in 10..19`, number,
		eachTLV(func(t *dissect.LSPIdentifiers) int { return int(t.TunnelID) }), nil},
	{"state", "Reported state of the LSP", `state == "down"`, text, readStates, oneOf("state", stateNames)},
	{"delegate", "D flag of the LSP", `delegate == false`, flag,
		each(func(o *dissect.LSP) bool { return o.Delegate }), nil},
	{"sync", "S flag of the LSP", `sync`, flag,
		each(func(o *dissect.LSP) bool { return o.Sync }), nil},
	{"create", "C flag of the LSP", `create`, flag,
		each(func(o *dissect.LSP) bool { return o.Create }), nil},
	{"remove", "R flag of the LSP or its SRP", `remove`, flag, readRemovals, nil},

	{"color", "Colour of the LSP or its SR Policy", `color == 100`, number, readColors, nil},
	{"endpoint", "End point of the SR Policy", `endpoint == "192.0.2.9"`, address, readEndpoints, spellAddress},
	{"preference", "Preference of the candidate path", `preference > 100`, number, readPreferences, nil},
	{"binding_sid", "Binding label or SRv6 SID, as text", `binding_sid == "24001"`, text, readBindingSIDs, spellBindingSID},
	{"bound", "The LSP or its SR Policy has a binding SID", `bound == false`, flag, readBound, nil},
	{"policy_name", "Name of the SR Policy", `policy_name contains "gold"`, text, readPolicyNames, nil},

	{"hop", "Address in an ERO or RRO", `hop == "198.51.100.1"`, address, eachHop(readHopAddresses), spellAddress},
	{"label", "MPLS label of an SR hop", `label == 16010`, number, eachHop(readLabel), nil},
	{"srlg", "SRLG in an ERO or RRO", `srlg in [7, 9]`, number, eachHop(readSRLGs), nil},
	{"association_type", "Type of an association", `association_type == 1`, number,
		each(func(o *dissect.Association) int { return int(o.Type) }), nil},
	{"association_id", "ID of an association", `association_id == 7`, number,
		each(func(o *dissect.Association) int { return int(o.ID) }), nil},
	{"enterprise", "Enterprise of vendor data", `enterprise == 9`, number, readEnterprises, nil},

	{"srp_id", "SRP-ID", `srp_id == 12`, number,
		each(func(o *dissect.SRP) int { return int(o.ID) }), nil},
	{"request_id", "Request-ID", `request_id == 1`, number,
		each(func(o *dissect.RP) int { return int(o.RequestID) }), nil},
	{"delay", "Seconds that this answer took", `delay > 0.5`, seconds, readDelays, nil},
	{"error", "Error-Type/Error-value", `error == "26/10"`, text,
		each(func(o *dissect.Error) string { return o.Code.String() }), spellErrorCode},
	{"error_type", "Error-Type", `error_type == 26`, number,
		each(func(o *dissect.Error) int { return int(o.Code.Type) }), nil},

	{"rule", "Rule of a finding", `rule startsWith "ppag"`, text, readRules, oneOf("rule", ruleNames)},
	{"severity", "Severity of a finding", `severity == "error"`, text, readSeverities, oneOf("severity", severityNames)},
}
