package dissect

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

// checkInvariants tests what must hold for any bytes. The Decoder may have been used.
func checkInvariants(t *testing.T, dirty *Decoder, data []byte) {
	t.Helper()
	want := snapshot(Decode(data))
	if got := snapshot(dirty.Decode(data)); got != want {
		t.Fatalf("%x: a used Decoder differs from a fresh one:\n got %s\nwant %s", data, got, want)
	}
	if got := snapshot(decodeDeferring(data)); got != want {
		t.Fatalf("%x: deferred hops differ from those decoded at once:\n got %s\nwant %s", data, got, want)
	}
	m, fields := dirty.DecodeFields(data)
	if got := snapshot(m); got != want {
		t.Fatalf("%x: DecodeFields differs from Decode:\n got %s\nwant %s", data, got, want)
	}
	if problem := checkTree(fields, -1, Span{0, len(data)}); problem != "" {
		t.Fatalf("%x: %s", data, problem)
	}
	if problem := checkMessage(m, fields); problem != "" {
		t.Fatalf("%x: %s", data, problem)
	}
	checkRoundTrip(t, m, data)
	if got := snapshot(m); got != want {
		t.Fatalf("%x: encoding changed the message:\n got %s\nwant %s", data, got, want)
	}
	checkRoundTrip(t, (&Decoder{DeferHops: true}).Decode(data), data)
}

// checkRoundTrip encodes a message that was decoded from data. A malformed one
// may come out mended, or be refused.
func checkRoundTrip(t *testing.T, m *Message, data []byte) {
	t.Helper()
	got, err := m.MarshalBinary()
	if len(m.Faults) == 0 && !bytes.Equal(got, data) {
		t.Fatalf("encoding gives other bytes, and error %v:\n got %x\nwant %x", err, got, data)
	}
}

func within(inner, outer Span) bool {
	return inner.Length >= 0 && outer.Offset <= inner.Offset && inner.End() <= outer.End()
}

func checkTree(fields []Field, parent int, span Span) string {
	keys := map[string]bool{}
	for _, index := range children(fields, parent) {
		f := &fields[index]
		f.AppendValue(nil)
		if f.Name == "" || !within(f.Span, span) {
			return "no name, or outside its parent: " + outline(fields, index)
		}
		if !isPiece(f) && (parent < 0 || fields[parent].Kind != ListField) {
			key := string(f.AppendKey(nil))
			if keys[key] || f.Meaning != "" && keys[key+"_name"] {
				return "a second key " + key
			}
			keys[key] = true
			keys[key+"_name"] = keys[key+"_name"] || f.Meaning != ""
		}
		if problem := checkTree(fields, index, f.Span); problem != "" {
			return problem
		}
	}
	return ""
}

func checkMessage(m *Message, fields []Field) string {
	whole := Span{0, len(m.Raw)}
	if slices.ContainsFunc(m.Faults, func(f Fault) bool { return !within(f.Span, whole) || f.Problem == "" }) ||
		slices.ContainsFunc(m.Quirks, func(q Quirk) bool { return !within(q.Span, whole) || q.Within == "" }) {
		return "a fault or quirk is outside the message, or has no words"
	}
	if !slices.IsSortedFunc(m.Faults, func(a, b Fault) int { return a.Offset - b.Offset }) {
		return "faults are out of order"
	}
	if slices.ContainsFunc(fields, func(f Field) bool { return f.Problem != "" }) != (len(m.Faults) > 0) {
		return "the tree and the faults disagree"
	}
	var spans []Span
	for _, f := range fields {
		if f.Kind == ObjectField {
			spans = append(spans, f.Span)
		}
	}
	if !slices.EqualFunc(m.Objects, spans, func(o Object, s Span) bool { return o.Header().Span == s }) {
		return "the tree and the objects disagree"
	}
	if groups := entries(m); len(groups) > 0 {
		grouped := slices.Concat(groups...)
		if !slices.Equal(grouped, m.Objects[len(m.Objects)-len(grouped):]) || m.Type != MessagePCReq && len(grouped) != len(m.Objects) {
			return "the entries are not the objects"
		}
	}
	return ""
}

func entries(m *Message) (groups [][]Object) {
	for _, e := range slices.Concat(m.Reports, m.Updates, m.Initiations) {
		groups = append(groups, e.Objects)
	}
	for _, e := range m.Requests {
		groups = append(groups, e.Objects)
	}
	for _, e := range m.Replies {
		groups = append(groups, e.Objects)
	}
	for _, e := range m.Errors {
		groups = append(groups, e.Objects)
	}
	for _, e := range m.Notifications {
		groups = append(groups, e.Objects)
	}
	return groups
}

func TestVectorsInAUsedDecoder(t *testing.T) {
	var d Decoder
	vectors := allVectors()
	for range 2 {
		for _, v := range vectors {
			checkInvariants(t, &d, v.message())
		}
		slices.Reverse(vectors)
	}
}

func TestDamagedVectors(t *testing.T) {
	var d Decoder
	random := rand.New(rand.NewPCG(1, 2))
	vectors := allVectors()
	for range 2000 {
		var objects []string
		for range 1 + random.IntN(3) {
			objects = append(objects, vectors[random.IntN(len(vectors))].object)
		}
		data := msg(MessageType(3+random.IntN(10)), objects...)
		for range random.IntN(4) {
			data[random.IntN(len(data))] ^= 1 << random.IntN(8)
		}
		if random.IntN(8) == 0 {
			data = data[:random.IntN(len(data))]
		}
		checkInvariants(t, &d, data)
	}
}

func FuzzDecode(f *testing.F) {
	vectors := allVectors()
	for i, v := range vectors {
		f.Add(vectors[max(i-1, 0)].message(), v.message())
	}
	for _, c := range grammarCases {
		f.Add(stormReport(), grammarMessage(c.messageType, c.entries))
	}
	f.Fuzz(func(t *testing.T, earlier, data []byte) {
		var d Decoder
		d.DecodeFields(earlier)
		checkInvariants(t, &d, data)
	})
}

// decodeDeferring asks for the hops only once the whole message is decoded.
func decodeDeferring(data []byte) *Message {
	m := (&Decoder{DeferHops: true}).Decode(data)
	for _, object := range m.Objects {
		if route, ok := object.(interface{ Hops() []Subobject }); ok {
			route.Hops()
		}
	}
	return m
}

func TestDeferHopsLeavesThemUntilAsked(t *testing.T) {
	ero := (&Decoder{DeferHops: true}).Decode(stormReport()).Reports[0].ERO
	if before, after := len(ero.Subobjects), len(ero.Hops()); before != 0 || after == 0 {
		t.Errorf("%d hops before Hops, and %d after", before, after)
	}
}
