package track

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// A PCErr is one entry of such a message. It may be kept.
type PCErr struct {
	From *Speaker
	At   Mark
	// Span is its first PCEP-ERROR object.
	Span  dissect.Span
	Codes []dissect.ErrorCode
	// SRPIDs and RequestIDs are the requests that it names, and LSP the LSP.
	SRPIDs, RequestIDs []uint32
	LSP                dissect.PLSPID
	// EchoesOptionalVendor says that the vendor object which it returns has P clear.
	EchoesVendor, EchoesOptionalVendor bool
	// CauseSeen says that it cannot be the answer to a message that the capture lacks.
	CauseSeen bool
}

// NamesRequest reports that it has an SRP-ID or a Request-ID.
func (p *PCErr) NamesRequest() bool { return len(p.SRPIDs)+len(p.RequestIDs) > 0 }

// Says reports that it has the code.
func (p *PCErr) Says(code dissect.ErrorCode) bool { return slices.Contains(p.Codes, code) }

// SaysType reports that it has a code of the Error-Type.
func (p *PCErr) SaysType(errorType uint8) bool {
	return slices.ContainsFunc(p.Codes, func(code dissect.ErrorCode) bool { return code.Type == errorType })
}

// keys returns the keys of the exchanges that it may name.
func (p *PCErr) keys() (keys []exchangeKey) {
	for _, id := range p.SRPIDs {
		keys = append(keys, keyOf(p.From.Peer, srpRequest, id), keyOf(p.From.Peer, srpEcho, id))
	}
	for _, id := range p.RequestIDs {
		keys = append(keys, keyOf(p.From.Peer, rpRequest, id), keyOf(p.From.Peer, rpEcho, id))
	}
	return keys
}

// Named yields the open exchanges whose ID it has.
func (p *PCErr) Named(yield func(*Exchange) bool) {
	for _, key := range p.keys() {
		if x := p.From.Session.exchanges.find(key); x != nil && !yield(x) {
			return
		}
	}
}

// NamedEarlier yields the requests whose ID it has, and that were answered not long ago.
func (p *PCErr) NamedEarlier(yield func(Mark) bool) {
	keys := p.keys()
	for _, earlier := range p.From.Session.exchanges.recent {
		if earlier.key != 0 && slices.Contains(keys, earlier.key) && !yield(earlier.at) {
			return
		}
	}
}

// ErrorSent is one entry of a PCErr.
type ErrorSent struct {
	*Entry
	Error *PCErr
}

// ErrorToJoin follows ErrorSent. Which message a PCErr refuses can depend on that
// message's faults, so the tracker leaves it to a listener to say.
type ErrorToJoin struct {
	*ErrorSent
	tracker *Tracker
}

// Refuses settles x with the PCErr.
func (e *ErrorToJoin) Refuses(x *Exchange) {
	x.Refused = true
	if x.Kind == Deletion {
		x.From.Peer.Table.keep(x)
	} else if table := &x.From.Peer.Table; x.Kind == SyncTrigger && x.Message == table.Sync.resync {
		table.abandonResync()
	}
	e.tracker.settle(x, Refused)
}

// MayRefuse joins the PCErr to x, which stays open: the PCErr may be about something else.
func (e *ErrorToJoin) MayRefuse(x *Exchange) {
	x.maybeRefused = true
	e.tracker.noteAnswer(x)
}

// MayRefuseAny says that the PCErr could be about any open request.
func (e *ErrorToJoin) MayRefuseAny() { e.Session.exchanges.vagueAnswers++ }

var (
	cannotRevoke      = dissect.ErrorCode{Type: 19, Value: 7}
	cannotSynchronize = dissect.ErrorCode{Type: 20, Value: 5}
)

func (t *Tracker) receiveError(objects *dissect.ErrorEntry) {
	e := &t.entry.PathEntry.Entry
	e.Objects = objects.Objects
	t.endOpenWait(e.Receiver, true)
	e.Sender.LastError = e.At.Message
	if e.damaged() || len(objects.Errors) == 0 {
		e.Sender.loseTrack() // it may be the right answer to anything
		return
	}
	if proposal := dissect.FindObject[*dissect.Open](objects.Objects); proposal != nil {
		e.form.noteSRCapability(proposal)
	}
	sent := &ErrorSent{e, readError(e, objects)}
	t.outlets.entry.Publish(e)
	Publish(&t.Bus, sent)
	Publish(&t.Bus, &ErrorToJoin{sent, t})
	e.Receiver.Table.noteRefusal(sent.Error)
	if sent.Error.Says(cannotSynchronize) {
		e.Sender.Table.abandonResync()
	}
	if sent.Error.Says(cannotRevoke) {
		Note[revocationRefused](&e.Sender.Notes).at = e.At.Message
	}
	for _, code := range sent.Error.Codes {
		e.Sender.errorTypes |= 1 << min(code.Type, 63)
	}
}

// HasSentErrorType reports whether an earlier PCErr of it had the Error-Type.
func (sp *Speaker) HasSentErrorType(errorType uint8) bool {
	return sp.errorTypes&(1<<min(errorType, 63)) != 0
}

func readError(e *Entry, objects *dissect.ErrorEntry) *PCErr {
	p := &PCErr{From: e.Sender, At: e.At, Span: objects.Errors[0].Span, CauseSeen: e.Receiver.recentlyWhole() || e.Receiver.loggedFromOpen()}
	for _, object := range objects.Errors {
		p.Codes = append(p.Codes, object.Code)
	}
	for _, srp := range objects.SRPs {
		if srp.ID != 0 {
			p.SRPIDs = append(p.SRPIDs, srp.ID)
		}
	}
	for _, rp := range objects.RPs {
		if rp.RequestID != 0 {
			p.RequestIDs = append(p.RequestIDs, rp.RequestID)
		}
	}
	if objects.LSP != nil {
		p.LSP = objects.LSP.PLSPID
	}
	vendor := dissect.FindObject[*dissect.VendorInformation](objects.Objects)
	p.EchoesVendor, p.EchoesOptionalVendor = objects.Has(dissect.ClassVendorInformation), vendor != nil && !vendor.Process
	return p
}
