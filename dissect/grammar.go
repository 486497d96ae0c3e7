package dissect

// Entry is what every group of a message's grammar has.
type Entry struct {
	// Objects is all of the entry's objects in wire order, those without a
	// field of their own too.
	Objects []Object
}

// Has reports whether the entry has an object of the class, decoded or not. A
// typed field is nil also when its object is malformed or of an unknown type.
func (e *Entry) Has(class ObjectClass) bool {
	for _, object := range e.Objects {
		if object.Header().Class == class {
			return true
		}
	}
	return false
}

// Attributes are the constraints or the properties of a path (RFC 5440 §6.5).
type Attributes struct {
	LSPA      *LSPA
	Bandwidth *Bandwidth
	Metrics   []*Metric
	IRO       *IRO
	XRO       *XRO
}

// An LSPEntry is one state report, update request or initiation request
// (RFC 8231 §6, RFC 8281 §5.1, RFC 8697 §6.3.1, RFC 9752).
type LSPEntry struct {
	Entry
	SRP          *SRP
	LSP          *LSP
	Endpoints    *Endpoints
	Associations []*Association
	ERO          *ERO // the first intended path; Routes has all
	RRO          *RRO // the first actual path
	// Actual is the bandwidth and metrics that precede the RRO.
	Intended, Actual Attributes
	Vendor           []*VendorInformation
}

// A PathRequest is one request of a PCReq (RFC 5440 §6.4). The svec-list before
// the first request is only in Message.Objects.
type PathRequest struct {
	Entry
	RP           *RP
	Endpoints    *Endpoints
	LSP          *LSP
	Attributes   Attributes
	Associations []*Association
	RRO          *RRO
	Vendor       []*VendorInformation
}

// A PathReply is one response of a PCRep (RFC 5440 §6.5).
type PathReply struct {
	Entry
	RP           *RP
	LSP          *LSP
	NoPath       *NoPath
	Associations []*Association
	Attributes   Attributes // those before the first path
	Paths        []Path
	Vendor       []*VendorInformation
}

// A Path is one computed path of a reply.
type Path struct {
	ERO        *ERO
	Attributes Attributes
}

// An ErrorEntry is one error of a PCErr, with the requests that it answers
// (RFC 8231 §6.3). Those may stand on either side of the PCEP-ERROR objects.
type ErrorEntry struct {
	Entry
	RPs    []*RP
	SRPs   []*SRP
	Errors []*Error
	Open   *Open // a counter-proposal
	LSP    *LSP
}

// A NotificationEntry is one notification of a PCNtf, with the requests that it
// concerns (RFC 5440 §6.6).
type NotificationEntry struct {
	Entry
	RPs           []*RP
	Notifications []*Notification
}
