package track

import (
	"net/netip"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

// PathRequested is one request of a PCReq.
type PathRequested struct {
	*PathEntry
	*dissect.PathRequest
	Objects []dissect.Object
	// SameID is an unanswered request with its Request-ID, or nil.
	SameID *Exchange
}

// Replied is one response of a PCRep.
type Replied struct {
	*PathEntry
	*dissect.PathReply
	Objects []dissect.Object
}

// Has is that of the Entry.
func (r *PathRequested) Has(class dissect.ObjectClass) bool { return r.PathEntry.Has(class) }

// Has is that of the Entry.
func (r *Replied) Has(class dissect.ObjectClass) bool { return r.PathEntry.Has(class) }

// Asked returns what the reply's request asked for, or nil if that is not certain.
func (r *Replied) Asked() *Query {
	if x := r.Answers; x != nil && x.Intact() && !x.Ambiguous && !x.Unusable {
		return x.Query
	}
	return nil
}

// A Query is what a path request asked for.
type Query struct {
	// Flags are those of its RP.
	Flags uint32
	Loose bool
	// Fragment says that more of it is to come under the same ID (RFC 8306 §3.13).
	Fragment bool
	// MetOverload says that it reached a PCE which had announced an overload.
	MetOverload bool
	// Source and Destination are invalid without END-POINTS.
	Source, Destination netip.Addr
	Objects             []QueryObject
	// Cancellation is the PCC's notification, if it has withdrawn the request.
	Cancellation *Position
}

// A QueryObject is one object of a path request.
type QueryObject struct {
	Class      dissect.ObjectClass
	ObjectType uint8
	// Mandatory is its P flag.
	Mandatory bool
	// Metric is nil for any other object.
	Metric *dissect.Metric
}

func queryOf(request *dissect.PathRequest) *Query {
	q := &Query{Objects: make([]QueryObject, len(request.Objects))}
	if rp := request.RP; rp != nil {
		q.Flags, q.Loose, q.Fragment = rp.Flags, rp.Loose, rp.Fragmented
	}
	if ends := request.Endpoints; ends != nil {
		q.Source, q.Destination = ends.Source, ends.Destination
	}
	for i, object := range request.Objects {
		h := object.Header()
		q.Objects[i] = QueryObject{Class: h.Class, ObjectType: h.ObjectType, Mandatory: h.Process}
		if metric, ok := object.(*dissect.Metric); ok {
			q.Objects[i].Metric = new(*metric)
		}
	}
	return q
}

// Has reports whether the request had an object of the class.
func (q *Query) Has(class dissect.ObjectClass) bool {
	return slices.ContainsFunc(q.Objects, func(o QueryObject) bool { return o.Class == class })
}

func (t *Tracker) receivePathRequest(request *dissect.PathRequest) {
	e := t.readPathEntry(request.Objects, request.RP, request.LSP, &t.entry.Sender.Table)
	e.Kind, e.IntendsSetup = PathRequest, request.RP != nil
	e.form.note(WithRP, request.RP != nil && !hasSecondEndpoints(request))
	e.form.note(WithEndpoints, request.Endpoints != nil)
	e.form.note(WithRRO, request.RRO != nil)
	e.form.note(WithLSP, request.LSP != nil)
	e.form.note(WithDomainOrEXRS, slices.ContainsFunc(request.Objects, hasDomainOrEXRS))

	var key exchangeKey
	if rp := request.RP; rp != nil {
		key = keyOf(e.Sender, rpRequest, rp.RequestID)
		e.Sender.RequestIDs.add(rp.RequestID)
	}
	twin, refused := e.Session.exchanges.find(key), false
	if e.damaged() {
		e.Sender.LostRequest = true
	} else {
		publishPathEntry(t, &t.outlets.pathRequested, PathRequested{e, request, request.Objects, twin}, request.LSP, request.Associations)
		refused = restOfRefused(t.followPathFragments(request.RP), twin)
		e.Sender.NamelessRequest = e.Sender.NamelessRequest || !e.Has(dissect.ClassRP)
	}

	// A request that is sent again keeps its ID (RFC 5440 §7.4.1).
	if twin != nil {
		t.endWait(twin, Superseded, e.At)
		t.forget(twin)
	}
	x := t.newExchange()
	t.await(x, key, PathRequest, e.Start())
	x.Query, x.Ambiguous = queryOf(request), twin != nil
	x.Doubtful = x.Doubtful || refused
	x.Query.MetOverload = e.Receiver.Overload.Covers(e.At.Time)
	x.fragment = request.RP != nil && request.RP.Fragmented
	x.Setup, x.IntendsSetup = e.Setup, e.IntendsSetup
	t.finishEntry(Done{Request: x})
}

func hasSecondEndpoints(request *dissect.PathRequest) bool {
	return slices.ContainsFunc(request.Objects, func(object dissect.Object) bool {
		ends, ok := object.(*dissect.Endpoints)
		return ok && ends != request.Endpoints
	})
}

// hasDomainOrEXRS looks only at decoded hops, since deferred ones are all IPv4.
func hasDomainOrEXRS(object dissect.Object) bool {
	var hops []dissect.Subobject
	switch route := object.(type) {
	case *dissect.ERO:
		hops = route.Subobjects
	case *dissect.IRO:
		hops = route.Subobjects
	case *dissect.XRO:
		hops = route.Subobjects
	}
	return slices.ContainsFunc(hops, func(hop dissect.Subobject) bool {
		const fourByteAS, ospfArea, isisArea, exrs = 5, 6, 7, 33
		t := hop.Header().SubobjectType
		return t == fourByteAS || t == ospfArea || t == isisArea || t == exrs
	})
}

func (t *Tracker) receiveReply(reply *dissect.PathReply) {
	e := t.readPathEntry(reply.Objects, reply.RP, reply.LSP, &t.entry.Receiver.Table)
	e.form.note(WithRP, reply.RP != nil)
	e.form.note(WithERO, len(reply.Paths) > 0)
	e.form.note(WithDomainOrEXRS, slices.ContainsFunc(reply.Objects, hasDomainOrEXRS))
	var key exchangeKey
	if reply.RP != nil {
		key = keyOf(e.Sender, rpEcho, reply.RP.RequestID)
		e.Answers = e.Session.exchanges.find(keyOf(e.Receiver, rpRequest, reply.RP.RequestID))
	} else {
		e.Session.exchanges.vagueAnswers++
	}
	if !e.damaged() {
		answerable := e.answerable
		e.answerable = answerable && !mayBeDiscarded(e, reply.RP)
		publishPathEntry(t, &t.outlets.replied, Replied{e, reply, reply.Objects}, reply.LSP, reply.Associations)
		t.followPathFragments(reply.RP)
		e.answerable = answerable
	}
	if x := e.Answers; x != nil {
		t.settle(x, CarriedOut)
	}
	t.finishEntry(Done{key: key})
}

// mayBeDiscarded reports that the PCC may drop a reply unread, since it has had one
// already, has cancelled the request or may have timed it out (RFC 5440 §7.4.1, §7.14, §8.1).
func mayBeDiscarded(e *PathEntry, rp *dissect.RP) bool {
	if x := e.Answers; x != nil {
		return !x.Intact() || x.Query.Cancellation != nil || e.At.Time.Since(x.Time) >= e.Session.Network.Grace
	}
	return rp != nil && (e.Receiver.RequestIDs.Has(rp.RequestID) || !e.Receiver.AllRequestsSeen())
}

func (t *Tracker) readPathEntry(objects []dissect.Object, rp *dissect.RP, object *dissect.LSP, table *Table) *PathEntry {
	e := &t.entry.PathEntry
	e.begin(objects, table)
	if rp != nil {
		e.readSetup(rp.TLVs)
		e.Extended = rp.P2MP || rp.Fragmented || rp.PathKey
	}
	if object != nil {
		e.findLSP(object.PLSPID, dissect.FindTLV[*dissect.SymbolicPathName](object.TLVs))
	}
	return e
}

// publishPathEntry publishes a request or reply, and then its parts.
func publishPathEntry[F any](t *Tracker, outlet *Outlet[*F], fact F, object *dissect.LSP, associations []*dissect.Association) {
	e := &t.entry.PathEntry
	e.readGroups(associations)
	t.outlets.entry.Publish(&e.Entry)
	if object != nil {
		t.publishVersion(e, object, dissect.FindTLV[*dissect.LSPDBVersion](object.TLVs))
	}
	PublishFrom(outlet, &t.Bus, fact)
	t.publishMultipath(e, object)
	t.publishRoutes(e)
	t.publishAlgorithms(e, dissect.FindObject[*dissect.LSPA](e.Objects))
	for i := range e.groups.list {
		t.publishAssociation(e, &e.groups.list[i])
	}
}
