package dissect

import (
	"strings"
	"testing"
)

// grammarObjects are the words of grammarCases. Those with "!" are malformed.
var grammarObjects = map[string]string{
	"SRP": inSRP.with(), "LSP": inLSP.with(), "ERO": inERO.with(), "RRO": inRRO.with(), "LSPA": inLSPA.with(),
	"BW": obj(5, 1, megabyte), "METRIC": obj(6, 1, "00000002", megabyte), "ASSOC": inAssociation(1).with(),
	"VENDOR": obj(34, 1, "00000001"), "RP": inRP.with(), "EP": obj(4, 1, a4, b4), "NOPATH": inNoPath.with(),
	"SVEC": obj(11, 1, "00000000"), "OF": obj(21, 1, "00010000"), "MON": obj(19, 1, "00000000 00000001"), "PCC": obj(20, 1, a4),
	"RP-P2MP": obj(2, 1, "00001000 00000001"), "EP-P2MP": obj(4, 3, "00000001", a4, b4), "IRO": inIRO.with(), "XRO": inXRO.with(),
	"PA": inPathAttrib.with(), "S2LS": obj(41, 1, "00000001"), "SERO": inSERO.with(), "SRRO": inSRRO.with(),
	"ERR": inError.with(), "NTF": inNotice.with(), "OPEN": inOpen.with(),
	"SRP!": obj(33, 1), "LSP!": obj(32, 1), "RP!": obj(2, 1), "ERO?": obj(7, 9), "RRO?": obj(8, 9), "?": obj(200, 1),
}

// Each case lists a message's objects, with brackets round its entries.
var grammarCases = []struct {
	messageType MessageType
	entries     string
}{
	{MessagePCRpt, "[]"},
	{MessagePCRpt, "[SRP LSP ASSOC ERO BW RRO LSPA BW METRIC VENDOR] [SRP LSP ERO]"},
	{MessagePCRpt, "[LSP ERO] [LSP ERO]"},
	{MessagePCRpt, "[LSP ERO] [SRP LSP ERO]"},
	{MessagePCRpt, "[SRP LSP ERO] [LSP ERO] [SRP LSP ERO]"},
	{MessagePCRpt, "[LSP] [SRP LSP ERO]"},
	{MessagePCRpt, "[LSP ERO] [LSP]"},
	{MessagePCRpt, "[LSP ERO] [SRP ERO]"},
	{MessagePCRpt, "[SRP ERO] [LSP ERO]"},
	{MessagePCRpt, "[ERO] [SRP LSP ERO]"},
	{MessagePCRpt, "[ERO] [LSP ERO]"},
	{MessagePCRpt, "[SRP LSP ERO ? ERO]"},
	{MessagePCRpt, "[SRP! LSP! ERO?] [SRP! LSP! ERO?]"},
	{MessagePCRpt, "[SRP LSP PA ERO PA ERO PA RRO PA RRO] [LSP PA ERO PA ERO] [SRP LSP ERO]"},
	{MessagePCRpt, "[LSP EP-P2MP S2LS ERO SERO EP-P2MP S2LS ERO] [SRP LSP EP-P2MP S2LS ERO]"},
	{MessagePCUpd, "[LSP SRP PA ERO PA ERO] [LSP SRP PA ERO PA ERO]"},
	{MessagePCUpd, "[LSP SRP ERO]"},
	{MessagePCUpd, "[SRP ERO LSP]"},
	{MessagePCUpd, "[LSP ERO SRP]"},
	{MessagePCUpd, "[ERO SRP LSP]"},
	{MessagePCUpd, "[ERO LSP SRP]"},
	{MessagePCUpd, "[VENDOR SRP LSP ERO]"},
	{MessagePCUpd, "[LSP SRP ERO] [LSP SRP ERO]"},
	{MessagePCUpd, "[SRP ERO LSP] [SRP ERO LSP]"},
	{MessagePCUpd, "[LSP ERO SRP] [LSP ERO SRP]"},
	{MessagePCUpd, "[SRP LSP ERO] [LSP SRP ERO] [SRP LSP ERO]"},
	{MessagePCUpd, "[SRP LSP] [SRP LSP ERO]"},
	{MessagePCInitiate, "[SRP] [SRP LSP EP ERO]"},
	{MessagePCInitiate, "[LSP SRP] [LSP SRP]"},

	{MessagePCReq, "[]"},
	{MessagePCReq, "SVEC []"},
	{MessagePCReq, "MON PCC SVEC OF XRO METRIC VENDOR SVEC [RP EP OF METRIC] [RP EP]"},
	{MessagePCReq, "[EP RP] [EP RP]"},
	{MessagePCReq, "[METRIC RP EP]"},
	{MessagePCReq, "[RP] [RP EP]"},
	{MessagePCReq, "[RP EP BW EP BW]"},
	{MessagePCReq, "[RP-P2MP EP EP] [RP EP]"},
	{MessagePCReq, "[RP EP-P2MP RRO EP-P2MP]"},
	{MessagePCReq, "[RP! EP EP]"},

	{MessagePCRep, "[]"},
	{MessagePCRep, "[RP ERO METRIC ERO] [RP NOPATH]"},
	{MessagePCRep, "[ERO RP]"},

	{MessagePCErr, "[]"},
	{MessagePCErr, "[ERR ERR OPEN]"},
	{MessagePCErr, "[SRP SRP ERR ERR] [RP ERR]"},
	{MessagePCErr, "[ERR] [SRP ERR]"},
	{MessagePCErr, "[ERR SRP]"},
	{MessagePCErr, "[ERR ERR SRP SRP] [ERR SRP]"},
	{MessagePCErr, "[SRP ERR LSP] [SRP ERR LSP]"},
	{MessagePCErr, "[ERR SRP LSP] [ERR SRP LSP]"},
	{MessagePCErr, "[ERR LSP] [ERR LSP]"},
	{MessagePCErr, "[SRP ERR SRP]"},
	{MessagePCErr, "[SRP]"},
	{MessagePCNtf, "[]"},
	{MessagePCNtf, "[RP NTF] [RP RP NTF NTF]"},
	{MessagePCNtf, "[NTF RP] [NTF RP]"},
}

func grammarWords(text string) []string {
	return strings.Fields(strings.NewReplacer("[", " ", "]", " ").Replace(text))
}

func grammarMessage(messageType MessageType, text string) []byte {
	var objects []string
	for _, word := range grammarWords(text) {
		objects = append(objects, grammarObjects[word])
	}
	return msg(messageType, objects...)
}

func TestEntriesSplit(t *testing.T) {
	var d Decoder
	for _, c := range grammarCases {
		data := grammarMessage(c.messageType, c.entries)
		checkInvariants(t, &d, data)
		words, groups := grammarWords(c.entries), entries(d.Decode(data))
		var got []string
		for i := len(groups) - 1; i >= 0; i-- {
			start := len(words) - len(groups[i])
			got, words = append([]string{"[" + strings.Join(words[start:], " ") + "]"}, got...), words[:start]
		}
		if text := strings.Join(append(words, got...), " "); text != c.entries {
			t.Errorf("%s: got %s, want %s", c.messageType, text, c.entries)
		}
	}
}

// fieldsHold checks that each typed field holds the object at the index that it is keyed by.
func fieldsHold(t *testing.T, m *Message, fields map[int]Object) {
	t.Helper()
	for index, object := range fields {
		if object != m.Objects[index] {
			t.Errorf("%s: the field for object %d holds %v", m.Type, index, object)
		}
	}
}

func TestEntryFields(t *testing.T) {
	m := Decode(grammarMessage(MessagePCRpt, "SRP LSP EP ASSOC ERO LSPA BW METRIC RRO BW METRIC IRO XRO VENDOR ERO RRO BW"))
	e := m.Reports[0]
	fieldsHold(t, m, map[int]Object{
		0: e.SRP, 1: e.LSP, 2: e.Endpoints, 3: e.Associations[0], 4: e.ERO, 5: e.Intended.LSPA, 6: e.Actual.Bandwidth, 7: e.Actual.Metrics[0],
		8: e.RRO, 9: e.Intended.Bandwidth, 10: e.Intended.Metrics[0], 11: e.Intended.IRO, 12: e.Intended.XRO, 13: e.Vendor[0],
	})

	m = Decode(grammarMessage(MessagePCReq, "SVEC METRIC RP EP LSP BW METRIC ASSOC RRO BW VENDOR"))
	q := m.Requests[0]
	fieldsHold(t, m, map[int]Object{
		2: q.RP, 3: q.Endpoints, 4: q.LSP, 5: q.Attributes.Bandwidth, 6: q.Attributes.Metrics[0], 7: q.Associations[0], 8: q.RRO, 10: q.Vendor[0],
	})

	m = Decode(grammarMessage(MessagePCRep, "RP LSP NOPATH ASSOC BW ERO METRIC ERO? METRIC VENDOR"))
	p := m.Replies[0]
	fieldsHold(t, m, map[int]Object{
		0: p.RP, 1: p.LSP, 2: p.NoPath, 3: p.Associations[0], 4: p.Attributes.Bandwidth, 5: p.Paths[0].ERO,
		6: p.Paths[0].Attributes.Metrics[0], 8: p.Paths[1].Attributes.Metrics[0], 9: p.Vendor[0],
	})

	m = Decode(grammarMessage(MessagePCErr, "RP SRP ERR OPEN LSP"))
	x := m.Errors[0]
	fieldsHold(t, m, map[int]Object{0: x.RPs[0], 1: x.SRPs[0], 2: x.Errors[0], 3: x.Open, 4: x.LSP})

	m = Decode(grammarMessage(MessagePCNtf, "NTF RP"))
	fieldsHold(t, m, map[int]Object{0: m.Notifications[0].Notifications[0], 1: m.Notifications[0].RPs[0]})
}

func TestRawObjectIsPresentButNotTyped(t *testing.T) {
	e := Decode(grammarMessage(MessagePCRpt, "LSP! BW RRO?")).Reports[0]
	if e.LSP != nil || !e.Has(ClassLSP) || e.Has(ClassERO) || e.RRO != nil || e.Actual.Bandwidth == nil {
		t.Errorf("got %+v", e)
	}
}
