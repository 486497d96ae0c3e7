package dissect

// group fills the message's entries from its objects. Every message that has
// entries has at least one, if only an empty one.
func (m *Message) group() {
	m.Reports, m.Updates, m.Initiations = m.Reports[:0], m.Updates[:0], m.Initiations[:0]
	m.Requests, m.Replies = m.Requests[:0], m.Replies[:0]
	m.Errors, m.Notifications = m.Errors[:0], m.Notifications[:0]
	switch m.Type {
	case MessagePCRpt:
		m.groupLSPs(&m.Reports)
	case MessagePCUpd:
		m.groupLSPs(&m.Updates)
	case MessagePCInitiate:
		m.groupLSPs(&m.Initiations)
	case MessagePCReq:
		for rest := m.Objects[preambleLength(m.Objects):]; len(rest) > 0 || len(m.Requests) == 0; {
			extend(&m.Requests).fill(cut(&rest, requestLength(rest)))
		}
	case MessagePCRep:
		for rest := m.Objects; len(rest) > 0 || len(m.Replies) == 0; {
			extend(&m.Replies).fill(cut(&rest, replyLength(rest)))
		}
	case MessagePCErr:
		splitter := newSubjectSplitter(m.Objects, ClassError)
		for rest := m.Objects; len(rest) > 0 || len(m.Errors) == 0; {
			extend(&m.Errors).fill(cut(&rest, splitter.entryLength(rest)))
		}
	case MessagePCNtf:
		splitter := newSubjectSplitter(m.Objects, ClassNotification)
		for rest := m.Objects; len(rest) > 0 || len(m.Notifications) == 0; {
			extend(&m.Notifications).fill(cut(&rest, splitter.entryLength(rest)))
		}
	}
}

func (m *Message) groupLSPs(entries *[]LSPEntry) {
	objects := m.Objects
	if !m.repeated.has(ClassSRP) && !m.repeated.has(ClassLSP) && !m.repeated.has(ClassERO) {
		extend(entries).fill(cut(&objects, len(objects)))
		return
	}
	splitter := lspSplitter{all: objects}
	for rest := objects; len(rest) > 0 || len(*entries) == 0; {
		extend(entries).fill(cut(&rest, splitter.entryLength(rest)))
	}
}

// cut takes an entry of the given length from the front of rest.
func cut(rest *[]Object, length int) Entry {
	entry := Entry{Objects: (*rest)[:length:length]}
	*rest = (*rest)[length:]
	return entry
}

// keepFirst fills a field unless an earlier object has.
func keepFirst[T any](field **T, object *T) {
	if *field == nil {
		*field = object
	}
}

func (a *Attributes) reset() { *a = Attributes{Metrics: a.Metrics[:0]} }

func (a *Attributes) add(object Object) {
	switch o := object.(type) {
	case *LSPA:
		keepFirst(&a.LSPA, o)
	case *Bandwidth:
		keepFirst(&a.Bandwidth, o)
	case *Metric:
		a.Metrics = append(a.Metrics, o)
	case *IRO:
		keepFirst(&a.IRO, o)
	case *XRO:
		keepFirst(&a.XRO, o)
	}
}

func (e *LSPEntry) fill(entry Entry) {
	e.Entry, e.Associations, e.Vendor = entry, e.Associations[:0], e.Vendor[:0]
	e.SRP, e.LSP, e.Endpoints, e.ERO, e.RRO = nil, nil, nil, nil, nil
	e.Intended.reset()
	e.Actual.reset()
	recorded := false
	for _, object := range e.Objects {
		switch o := object.(type) {
		case *SRP:
			keepFirst(&e.SRP, o)
		case *LSP:
			keepFirst(&e.LSP, o)
		case *Endpoints:
			keepFirst(&e.Endpoints, o)
		case *Association:
			e.Associations = append(e.Associations, o)
		case *ERO:
			keepFirst(&e.ERO, o)
		case *VendorInformation:
			e.Vendor = append(e.Vendor, o)
		case *RRO, *RawObject:
			if classOf(o) == ClassRRO && !recorded {
				// What came before the RRO turns out to be of the actual path.
				recorded = true
				e.RRO, _ = o.(*RRO)
				e.Actual.Bandwidth, e.Intended.Bandwidth = e.Intended.Bandwidth, nil
				e.Actual.Metrics, e.Intended.Metrics = append(e.Actual.Metrics, e.Intended.Metrics...), e.Intended.Metrics[:0]
			}
		default:
			e.Intended.add(object)
		}
	}
}

func (e *PathRequest) fill(entry Entry) {
	*e = PathRequest{Entry: entry, Attributes: e.Attributes, Associations: e.Associations[:0], Vendor: e.Vendor[:0]}
	e.Attributes.reset()
	for _, object := range e.Objects {
		switch o := object.(type) {
		case *RP:
			keepFirst(&e.RP, o)
		case *Endpoints:
			keepFirst(&e.Endpoints, o)
		case *LSP:
			keepFirst(&e.LSP, o)
		case *Association:
			e.Associations = append(e.Associations, o)
		case *RRO:
			keepFirst(&e.RRO, o)
		case *VendorInformation:
			e.Vendor = append(e.Vendor, o)
		default:
			e.Attributes.add(object)
		}
	}
}

func (e *PathReply) fill(entry Entry) {
	*e = PathReply{Entry: entry, Attributes: e.Attributes, Associations: e.Associations[:0], Paths: e.Paths[:0], Vendor: e.Vendor[:0]}
	attributes := &e.Attributes
	attributes.reset()
	for _, object := range e.Objects {
		switch o := object.(type) {
		case *RP:
			keepFirst(&e.RP, o)
		case *LSP:
			keepFirst(&e.LSP, o)
		case *NoPath:
			keepFirst(&e.NoPath, o)
		case *Association:
			e.Associations = append(e.Associations, o)
		case *VendorInformation:
			e.Vendor = append(e.Vendor, o)
		case *ERO, *RawObject:
			if classOf(o) == ClassERO {
				path := extend(&e.Paths)
				path.ERO, _ = o.(*ERO)
				attributes = &path.Attributes
				attributes.reset()
			}
		default:
			attributes.add(object)
		}
	}
}

func (e *ErrorEntry) fill(entry Entry) {
	*e = ErrorEntry{Entry: entry, RPs: e.RPs[:0], SRPs: e.SRPs[:0], Errors: e.Errors[:0]}
	for _, object := range e.Objects {
		switch o := object.(type) {
		case *RP:
			e.RPs = append(e.RPs, o)
		case *SRP:
			e.SRPs = append(e.SRPs, o)
		case *Error:
			e.Errors = append(e.Errors, o)
		case *Open:
			keepFirst(&e.Open, o)
		case *LSP:
			keepFirst(&e.LSP, o)
		}
	}
}

func (e *NotificationEntry) fill(entry Entry) {
	*e = NotificationEntry{Entry: entry, RPs: e.RPs[:0], Notifications: e.Notifications[:0]}
	for _, object := range e.Objects {
		switch o := object.(type) {
		case *RP:
			e.RPs = append(e.RPs, o)
		case *Notification:
			e.Notifications = append(e.Notifications, o)
		}
	}
}
