package dissect

// MessageType is the type in the common header.
type MessageType uint8

// The message types.
const (
	MessageOpen       MessageType = 1
	MessageKeepalive  MessageType = 2
	MessagePCReq      MessageType = 3
	MessagePCRep      MessageType = 4
	MessagePCNtf      MessageType = 5
	MessagePCErr      MessageType = 6
	MessageClose      MessageType = 7
	MessagePCMonReq   MessageType = 8
	MessagePCMonRep   MessageType = 9
	MessagePCRpt      MessageType = 10
	MessagePCUpd      MessageType = 11
	MessagePCInitiate MessageType = 12
	MessageStartTLS   MessageType = 13
)

// ObjectClass is the class in an object's header.
type ObjectClass uint8

// The object classes.
const (
	ClassOpen              ObjectClass = 1
	ClassRP                ObjectClass = 2
	ClassNoPath            ObjectClass = 3
	ClassEndpoints         ObjectClass = 4
	ClassBandwidth         ObjectClass = 5
	ClassMetric            ObjectClass = 6
	ClassERO               ObjectClass = 7
	ClassRRO               ObjectClass = 8
	ClassLSPA              ObjectClass = 9
	ClassIRO               ObjectClass = 10
	ClassSVEC              ObjectClass = 11
	ClassNotification      ObjectClass = 12
	ClassError             ObjectClass = 13
	ClassLoadBalancing     ObjectClass = 14
	ClassClose             ObjectClass = 15
	ClassPathKey           ObjectClass = 16
	ClassXRO               ObjectClass = 17
	ClassMonitoring        ObjectClass = 19
	ClassPCCID             ObjectClass = 20
	ClassObjectiveFunction ObjectClass = 21
	ClassClassType         ObjectClass = 22
	ClassGlobalConstraints ObjectClass = 24
	ClassPCEID             ObjectClass = 25
	ClassProcessingTime    ObjectClass = 26
	ClassOverload          ObjectClass = 27
	ClassUnreachable       ObjectClass = 28
	ClassSERO              ObjectClass = 29
	ClassSRRO              ObjectClass = 30
	ClassBranchNodes       ObjectClass = 31
	ClassLSP               ObjectClass = 32
	ClassSRP               ObjectClass = 33
	ClassVendorInformation ObjectClass = 34
	ClassUtilization       ObjectClass = 35
	ClassInterLayer        ObjectClass = 36
	ClassSwitchLayer       ObjectClass = 37
	ClassAdaptation        ObjectClass = 38
	ClassServerIndication  ObjectClass = 39
	ClassAssociation       ObjectClass = 40
	ClassS2LS              ObjectClass = 41
	ClassWavelength        ObjectClass = 42
	ClassFlowSpec          ObjectClass = 43
	ClassCCI               ObjectClass = 44
	ClassPathAttrib        ObjectClass = 45
	ClassBGPPeer           ObjectClass = 46
	ClassPeerRoute         ObjectClass = 47
	ClassPeerPrefixes      ObjectClass = 48
)

// TLVType is the type in a TLV's header.
type TLVType uint16

// LSPError is the code of an LSP-ERROR-CODE TLV (RFC 8231 §7.3.3).
type LSPError uint32

// CloseReason says why a session is closed.
type CloseReason uint8

// The reasons of RFC 5440 §7.17.
const (
	CloseUnexplained     CloseReason = 1
	CloseDeadTimer       CloseReason = 2
	CloseMalformed       CloseReason = 3
	CloseUnknownRequests CloseReason = 4
	CloseUnknownMessages CloseReason = 5
)

// MetricType says what a METRIC object measures.
type MetricType uint8

// MetricSIDDepth is the maximum SID depth of a path (RFC 8664 §4.5).
const MetricSIDDepth MetricType = 11

// ObjectiveFunction is an OF code (RFC 5541).
type ObjectiveFunction uint16

// PLSPID identifies an LSP within a session.
type PLSPID uint32

// OperationalState is the O field of an LSP object.
type OperationalState uint8

// The states of RFC 8231 §7.3.
const (
	StateDown OperationalState = iota
	StateUp
	StateActive
	StateGoingDown
	StateGoingUp
)

// SetupType says how a path is set up (RFC 8408).
type SetupType uint8

// The setup types that have procedures of their own.
const (
	SetupRSVP SetupType = 0
	SetupSR   SetupType = 1
	SetupSRv6 SetupType = 3
)

// AssociationType says what an association group is for (RFC 8697).
type AssociationType uint16

// The association types of RFC 8745, RFC 8800, RFC 9059 and RFC 9862.
const (
	AssociationProtection  AssociationType = 1
	AssociationDisjoint    AssociationType = 2
	AssociationSingleSided AssociationType = 4 // bidirectional
	AssociationDoubleSided AssociationType = 5 // bidirectional
	AssociationSRPolicy    AssociationType = 6
)

// ProtectionType is the recovery scheme of a path protection group.
type ProtectionType uint8

// The protection types of RFC 4872 §14.1 and RFC 9270.
const (
	ProtectionNone                    ProtectionType = 0x00
	ProtectionRerouting               ProtectionType = 0x01
	ProtectionReroutingNoExtraTraffic ProtectionType = 0x02
	ProtectionOneToN                  ProtectionType = 0x04
	ProtectionOnePlusOne              ProtectionType = 0x08
	ProtectionOnePlusOneBidirectional ProtectionType = 0x10
	ProtectionSharedMesh              ProtectionType = 0x20
)

// NAIType is the form of an SR hop's node or adjacency identifier (RFC 8664 §4.3.1).
type NAIType uint8

// Enterprise is an IANA private enterprise number.
type Enterprise uint32
