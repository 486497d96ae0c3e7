package track

import "github.com/pcepdump/pcepdump/dissect"

// An Entry is one report, request, reply, notification or error of a message, or
// the body of an Open or Close. One that may be damaged is not published.
type Entry struct {
	Sent
	Kind    Kind
	Objects []dissect.Object
	// Later counts the entries of the message after this one.
	Later int
	// Extended says that P2MP, fragments, path keys or central control change what it must carry.
	Extended bool
	form     Form
	// ForAnswer are notes that pass to the Exchange of a request.
	ForAnswer Notes
}

// Title names the entry and its LSP.
func (e *Entry) Title() Title {
	if e.Message.Type == dissect.MessagePCRep {
		return Title{pathReply, e.Label}
	}
	return Title{e.Kind, e.Label}
}

// Has reports whether the entry has an object of the class, decoded or not.
func (e *Entry) Has(class dissect.ObjectClass) bool {
	return e.Message.Has(class) && (&dissect.Entry{Objects: e.Objects}).Has(class)
}

// Start returns the entry's first object, for a fault that lies in no one field.
func (e *Entry) Start() dissect.Span {
	if len(e.Objects) == 0 {
		return dissect.Span{}
	}
	return e.Objects[0].Header().Span
}

// damaged reports whether a fault of the message may have changed how the entry
// reads. Nothing is concluded from what such an entry lacks.
func (e *Entry) damaged() bool {
	m := e.Message
	if len(m.Faults) == 0 {
		return false
	}
	if len(e.Objects) == 0 {
		return true
	}
	start, end := e.Objects[0].Header().Offset, e.Objects[len(e.Objects)-1].Header().End()
	for _, fault := range m.Faults {
		inHeader := fault.Offset < m.Objects[0].Header().Offset
		if inHeader || fault.Offset >= start && (fault.Offset < end || e.Later == 0) {
			return true
		}
	}
	return false
}

// publishWhole publishes the body of a message that has no entries.
func (t *Tracker) publishWhole() {
	e := &t.entry.PathEntry.Entry
	e.Objects = e.Message.Objects
	t.outlets.entry.Publish(e)
}

// Done ends the facts of an entry, and at last those of its message. The facts of
// the message as a whole count with its first entry.
type Done struct {
	*Entry
	// Request is the entry as an open request, or nil if it is none.
	Request *Exchange
	// Unusable is set at the end of a message that its receiver may refuse in any words.
	Unusable bool

	tracker *Tracker
	key     exchangeKey
}

// Await opens an exchange for what is no request, since a PCErr may answer it.
func (d *Done) Await() *Exchange {
	x := d.tracker.newExchange()
	d.tracker.await(x, d.key, Other, dissect.Span{})
	if d.Unusable {
		x.Unusable, x.Doubtful = true, true
	}
	return x
}

func (t *Tracker) finishEntry(outcome Done) {
	e, done := &t.entry.PathEntry.Entry, &t.done
	done.Request, done.Unusable, done.key = outcome.Request, outcome.Unusable, outcome.key
	if e.ForAnswer != (Notes{}) {
		e.ForAnswer.passTo(outcome.Request)
	}
	t.outlets.done.Publish(done)
	e.Sender.Form.add(e.form)
	e.Kind, e.Label, e.reported, e.Objects, e.Extended, e.form = Other, Label{}, nil, nil, false, Form{}
}

// A PathEntry is what a report, a request and a reply have in common.
type PathEntry struct {
	Entry
	// Table is that of the PCC.
	Table *Table
	// Known is the LSP as it stood before the entry, or nil if it is not in the table.
	Known *LSP
	// Alive says that it existed, with no gap since its last report.
	Alive bool
	// Answers is the open request that a report or reply answers, or nil.
	Answers *Exchange

	// Setup is RSVP-TE unless StatesSetup.
	Setup       dissect.SetupType
	StatesSetup bool
	// IntendsSetup says that the entry is about a path, and so has a setup type even
	// when it states none. Real peers leave the TLV out of all others.
	IntendsSetup bool

	groups entryGroups
}

func (e *PathEntry) begin(objects []dissect.Object, table *Table) {
	e.Objects, e.Table, e.Known, e.Alive, e.Answers = objects, table, nil, false, nil
	e.Setup, e.StatesSetup, e.IntendsSetup = dissect.SetupRSVP, false, false
}

func (e *PathEntry) readSetup(tlvs []dissect.TLV) {
	if tlv := dissect.FindTLV[*dissect.PathSetupType](tlvs); tlv != nil {
		e.Setup, e.StatesSetup = tlv.Type, true
	}
}

// findLSP looks the LSP up, and labels the entry with the name that it gives or else had.
func (e *PathEntry) findLSP(id dissect.PLSPID, name *dissect.SymbolicPathName) {
	e.Known, e.Label.ID = e.Table.LSP(id), id
	if e.Alive = e.Table.Alive(e.Known); e.Known != nil {
		e.Label = e.Known.Label()
	}
	if name != nil && string(name.Name) != e.Label.Name {
		e.Label.Name = string(name.Name)
	}
}

// VersionSent is an LSP-DB-VERSION TLV in an LSP object (RFC 8232 §3.3.1).
type VersionSent struct {
	*PathEntry
	LSP     *dissect.LSP
	Version *dissect.LSPDBVersion
}

// SecondTLV returns the header of the second TLV of type T, or nil.
func SecondTLV[T dissect.TLV](tlvs []dissect.TLV) *dissect.TLVHeader {
	seen := false
	for _, tlv := range tlvs {
		if _, ok := tlv.(T); ok && seen {
			return tlv.Header()
		} else if ok {
			seen = true
		}
	}
	return nil
}
