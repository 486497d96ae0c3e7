package analyze

import (
	"slices"
	"time"

	"github.com/pcepdump/pcepdump/dissect"
)

// A pathQuery is what a path request asked for, as far as its reply is judged by it.
type pathQuery struct {
	flags  uint32
	loose  bool
	bounds []bound
	// message is a PCReq of this request alone.
	message []byte
	// cancellation is the PCC's notification, if it has withdrawn the request.
	cancellation *sent
}

type bound struct {
	metric dissect.MetricType
	limit  float32
}

func (c *check) receiveRequest(request *dissect.PathRequest) {
	c.request, c.kind = request, entryPathRequest
	// A receiver may read a second END-POINTS as a request without its RP.
	c.claims.note(noRP, request.RP == nil || hasSecondEndpoints(request))
	c.claims.note(noEndpoints, request.Endpoints == nil)
	c.claims.note(noRRO, request.RRO == nil)
	c.claims.note(noLSP, request.LSP == nil)
	c.readPathEntry(request.RP, request.LSP, &c.sender.asPCC)

	query := &pathQuery{message: c.alone()}
	var key exchangeKey
	if rp := request.RP; rp != nil {
		key, query.flags, query.loose = keyOf(c.sender, rpRequest, rp.RequestID), rp.Flags, rp.Loose
		c.sender.requestIDs.add(rp.RequestID)
	}
	for _, metric := range request.Attributes.Metrics {
		if metric.Bound && metric.Process {
			query.bounds = append(query.bounds, bound{metric.Type, metric.Value})
		}
	}
	if c.damaged(&request.Entry) {
		c.sender.lostRequest = true
	} else {
		c.run(onRequest)
		c.judgeRoutes(request.Objects)
		c.judgeAssociations(request.Associations)
	}

	// A request that is sent again keeps its ID (RFC 5440 §7.4.1).
	twin := c.session.ledger.byKey[key]
	if twin != nil {
		c.session.conclude(twin, superseded, c.at)
		c.session.forget(twin)
	}
	x := c.await(key, entryPathRequest, start(&request.Entry))
	x.path, x.ambiguous = query, twin != nil
	x.setup, x.intendsSetup = c.setup, c.intendsSetup()
	x.doubtful = x.doubtful || key == 0 && len(x.causes) == 0
}

func hasSecondEndpoints(request *dissect.PathRequest) bool {
	return slices.ContainsFunc(request.Objects, func(object dissect.Object) bool {
		ends, ok := object.(*dissect.Endpoints)
		return ok && ends != request.Endpoints
	})
}

func (c *check) readPathEntry(rp *dissect.RP, object *dissect.LSP, table *lspTable) {
	c.table = table
	if rp != nil {
		c.setup, c.statesSetup = setupOf(rp.TLVs)
		c.extended = rp.P2MP || rp.Fragmented || rp.PathKey
	}
	if object == nil {
		return
	}
	c.lsp = table.lsp(object.PLSPID)
	c.wasAlive, c.label.id = table.alive(c.lsp), object.PLSPID
	c.dbVersion = dissect.FindTLV[*dissect.LSPDBVersion](object.TLVs)
	if name := dissect.FindTLV[*dissect.SymbolicPathName](object.TLVs); name != nil {
		c.label.name = string(name.Name)
	} else if c.lsp != nil {
		c.label.name = c.lsp.name
	}
	if c.request != nil {
		c.mention(c.label)
	}
}

func (c *check) receiveReply(reply *dissect.PathReply) {
	c.reply = reply
	c.claims.note(noRP, reply.RP == nil)
	c.claims.note(noERO, len(reply.Paths) == 0)
	c.readPathEntry(reply.RP, reply.LSP, &c.receiver.asPCC)
	var key exchangeKey
	if reply.RP != nil {
		key = keyOf(c.sender, rpEcho, reply.RP.RequestID)
		c.exchange = c.session.ledger.byKey[keyOf(c.receiver, rpRequest, reply.RP.RequestID)]
	} else {
		c.session.ledger.vagueErrors++ // it may answer any request
	}
	if !c.damaged(&reply.Entry) {
		c.run(onReply)
		c.judgeRoutes(reply.Objects)
		c.judgeAssociations(reply.Associations)
	}
	if x := c.exchange; x != nil {
		c.settle(x, actedOn)
	}
	c.awaitError(key)
}

// asked returns what the reply's request asked for, or nil if that is not certain.
func (c *check) asked() *pathQuery {
	if x := c.exchange; x != nil && x.intact() && !x.ambiguous && !x.tolerant {
		return x.path
	}
	return nil
}

// The notifications of RFC 5440 §7.14.
type notice struct{ kind, value uint8 }

var (
	pccCancels    = notice{1, 1}
	pceCancels    = notice{1, 2}
	overloaded    = notice{2, 1}
	notOverloaded = notice{2, 2}
)

// An overload is a PCE's notice that it wants no more requests.
type overload struct {
	sent
	epoch epoch
	until instant
}

func (c *check) receiveNotification(entry *dissect.NotificationEntry) {
	c.notification = entry
	c.claims.note(noRP, len(entry.RPs) == 0)
	if c.damaged(&entry.Entry) {
		c.session.ledger.vagueErrors++
		return
	}
	c.run(onNotification)
	for _, object := range entry.Notifications {
		switch (notice{object.Type, object.Value}) {
		case pccCancels:
			c.cancelOwnRequests(entry.RPs)
		case pceCancels:
			c.declineRequests(entry.RPs)
		case overloaded:
			c.declineRequests(entry.RPs)
			c.sender.overloaded = &overload{sent{c.at, c.offset}, c.sender.epoch, c.overloadEnd(object)}
		case notOverloaded:
			c.sender.overloaded = nil
		}
	}
	c.awaitError(0)
}

func (c *check) overloadEnd(object *dissect.Notification) instant {
	if tlv := dissect.FindTLV[*dissect.OverloadDuration](object.TLVs); tlv != nil {
		return c.at.time.add(time.Duration(tlv.Seconds) * time.Second)
	}
	return never
}

func (c *check) cancelOwnRequests(rps []*dissect.RP) {
	s := c.session
	if len(rps) == 0 {
		s.ledger.vagueErrors++
	}
	for _, rp := range rps {
		x := s.ledger.byKey[keyOf(c.sender, rpRequest, rp.RequestID)]
		if x == nil || x.path.cancellation != nil {
			continue
		}
		x.path.cancellation = &sent{c.at, c.offset}
		if x.list == &s.ledger.waiting {
			s.conclude(x, cancelled, c.at)
			s.shelve(x)
		}
	}
}

func (c *check) declineRequests(rps []*dissect.RP) {
	if len(rps) == 0 {
		c.session.ledger.vagueErrors++
	}
	for _, rp := range rps {
		if x := c.session.ledger.byKey[keyOf(c.receiver, rpRequest, rp.RequestID)]; x != nil {
			c.settle(x, declined)
		}
	}
}
