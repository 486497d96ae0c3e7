package dissect

import "cmp"

// Open proposes the terms of a session (RFC 5440 §7.3).
type Open struct {
	ObjectHeader
	Version, Keepalive, DeadTimer, SessionID uint8
}

func (o *Open) decode(r *reader) {
	o.Version = uint8(r.number("Version", 3))
	r.unassigned(5)
	o.Keepalive = uint8(r.quantity("Keepalive", 8, Seconds))
	o.DeadTimer = uint8(r.quantity("Dead timer", 8, Seconds))
	o.SessionID = r.u8("Session ID")
	o.TLVs = r.tlvs(o.TLVs)
	if o.Version != version {
		r.reject(wrongVersion(uint32(o.Version)))
	}
}

// Notification is the NOTIFICATION object (RFC 5440 §7.14).
type Notification struct {
	ObjectHeader
	Type, Value uint8
}

// Name returns the name of the value or, if it has none, of the type, or else "unassigned".
func (o *Notification) Name() string {
	return cmp.Or(registeredNotifications.name(pair(o.Type, o.Value)), registeredNotificationTypes.name(uint32(o.Type)), unassignedName)
}

func (o *Notification) decode(r *reader) {
	r.reserved(8)
	r.unassigned(8)
	o.Type = uint8(r.code("Notification type", 8, registeredNotificationTypes))
	o.Value = r.u8("Notification value")
	r.means(registeredNotifications, pair(o.Type, o.Value))
	o.TLVs = r.tlvs(o.TLVs)
}

// OverloadDuration is how long a PCE expects to stay overloaded (RFC 5440 §7.14).
type OverloadDuration struct {
	TLVHeader
	Seconds uint32
}

func (t *OverloadDuration) decode(r *reader) { t.Seconds = r.quantity("Duration", 32, Seconds) }

// Error is the PCEP-ERROR object (RFC 5440 §7.15).
type Error struct {
	ObjectHeader
	Code ErrorCode
}

func (o *Error) decode(r *reader) {
	r.reserved(8)
	r.unassigned(8)
	o.Code.Type = uint8(r.code("Error type", 8, registeredErrorTypes))
	o.Code.Value = r.u8("Error value")
	r.means(registeredErrors, pair(o.Code.Type, o.Code.Value))
	o.TLVs = r.tlvs(o.TLVs)
}

// MissingRequest is the REQ-MISSING TLV (RFC 5440 §7.15).
type MissingRequest struct {
	TLVHeader
	RequestID uint32
}

func (t *MissingRequest) decode(r *reader) { t.RequestID = r.u32("Request ID") }

// Close ends a session (RFC 5440 §7.17).
type Close struct {
	ObjectHeader
	Reason CloseReason
}

func (o *Close) decode(r *reader) {
	r.reserved(16)
	r.unassigned(8)
	o.Reason = CloseReason(r.code("Reason", 8, registeredCloseReasons))
	o.TLVs = r.tlvs(o.TLVs)
}

// PathSetupType is the PATH-SETUP-TYPE TLV (RFC 8408 §4).
type PathSetupType struct {
	TLVHeader
	Type SetupType
}

func (t *PathSetupType) decode(r *reader) {
	r.reserved(24)
	t.Type = SetupType(r.code("Setup type", 8, setupTypeNames))
}

// SetupTypeCapability is the PATH-SETUP-TYPE-CAPABILITY TLV (RFC 8408 §3).
type SetupTypeCapability struct {
	TLVHeader
	// Types may be empty: that breaks a rule, and is no Fault.
	Types []SetupType
	TLVs  []TLV
}

func (t *SetupTypeCapability) decode(r *reader) {
	r.reserved(24)
	count := int(r.u8("Count"))
	t.Types = t.Types[:0]
	list := r.open(ListField, "Setup types")
	for range count {
		t.Types = append(t.Types, SetupType(r.code("Setup type", 8, setupTypeNames)))
	}
	r.close(list)

	// The length must stop before the last padding: the list's, or a sub-TLV's.
	end := r.offset()
	r.pad(count)
	t.TLVs = r.tlvsOf(&known.setupTypeTLVs, t.TLVs)
	if len(t.TLVs) > 0 {
		end = t.TLVs[len(t.TLVs)-1].Header().End()
	}
	if padding := r.offset() - end; padding > 0 {
		r.quirk(PaddingCounted, Span{end, padding}, "")
	}
}
