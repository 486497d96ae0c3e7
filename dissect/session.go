package dissect

import "cmp"

// Open proposes the terms of a session (RFC 5440 §7.3).
type Open struct {
	ObjectHeader
	// A Version of 0 is encoded as 1.
	Version                         uint8
	Keepalive, DeadTimer, SessionID uint8
}

func (o *Open) describe(c *codec) {
	v := cmp.Or(o.Version, version)
	number(c, "Version", 3, &v)
	decoded(c, &o.Version, v)
	c.unassigned(5)
	quantity(c, "Keepalive", 8, Seconds, &o.Keepalive)
	quantity(c, "Dead timer", 8, Seconds, &o.DeadTimer)
	c.u8("Session ID", &o.SessionID)
	c.tlvs(&o.TLVs)
	if v != version && !c.encoding { // another may be sent on purpose
		c.reject(wrongVersion(uint32(o.Version)))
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

func (o *Notification) describe(c *codec) {
	c.reserved(8)
	c.unassigned(8)
	code(c, "Notification type", 8, registeredNotificationTypes, &o.Type)
	c.u8("Notification value", &o.Value)
	c.means(registeredNotifications, pair(o.Type, o.Value))
	c.tlvs(&o.TLVs)
}

// OverloadDuration is how long a PCE expects to stay overloaded (RFC 5440 §7.14).
type OverloadDuration struct {
	TLVHeader
	Seconds uint32
}

func (t *OverloadDuration) describe(c *codec) { quantity(c, "Duration", 32, Seconds, &t.Seconds) }

// Error is the PCEP-ERROR object (RFC 5440 §7.15).
type Error struct {
	ObjectHeader
	Code ErrorCode
}

func (o *Error) describe(c *codec) {
	c.reserved(8)
	c.unassigned(8)
	code(c, "Error type", 8, registeredErrorTypes, &o.Code.Type)
	c.u8("Error value", &o.Code.Value)
	c.means(registeredErrors, pair(o.Code.Type, o.Code.Value))
	c.tlvs(&o.TLVs)
}

// MissingRequest is the REQ-MISSING TLV (RFC 5440 §7.15).
type MissingRequest struct {
	TLVHeader
	RequestID uint32
}

func (t *MissingRequest) describe(c *codec) { c.u32("Request ID", &t.RequestID) }

// Close ends a session (RFC 5440 §7.17).
type Close struct {
	ObjectHeader
	Reason CloseReason
}

func (o *Close) describe(c *codec) {
	c.reserved(16)
	c.unassigned(8)
	code(c, "Reason", 8, registeredCloseReasons, &o.Reason)
	c.tlvs(&o.TLVs)
}

// PathSetupType is the PATH-SETUP-TYPE TLV (RFC 8408 §4).
type PathSetupType struct {
	TLVHeader
	Type SetupType
}

func (t *PathSetupType) describe(c *codec) {
	c.reserved(24)
	code(c, "Setup type", 8, setupTypeNames, &t.Type)
}

// SetupTypeCapability is the PATH-SETUP-TYPE-CAPABILITY TLV (RFC 8408 §3).
type SetupTypeCapability struct {
	TLVHeader
	// Types may be empty: that breaks a rule, and is no Fault.
	Types []SetupType
	TLVs  []TLV
}

func (t *SetupTypeCapability) describe(c *codec) {
	c.reserved(24)
	count := c.count("Count", 8, len(t.Types))
	list := c.open(ListField, "Setup types")
	for i := 0; hasItem(c, &t.Types, i, i < count); i++ {
		code(c, "Setup type", 8, setupTypeNames, &t.Types[i])
	}
	c.close(list)

	// The length must stop before the last padding: the list's, or a sub-TLV's.
	end := c.offset()
	c.pad(count)
	c.tlvsOf(&known.setupTypeTLVs, &t.TLVs)
	if len(t.TLVs) > 0 && !c.encoding {
		end = t.TLVs[len(t.TLVs)-1].Header().End()
	}
	c.uncountedPadding(end)
}
