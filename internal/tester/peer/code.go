package peer

import (
	"errors"
	"fmt"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/fixtures/pcep"
)

// ErrNotNow is returned for an action that the state of the session or the LSP does not allow.
var ErrNotNow = errors.New("the state of the session or the LSP does not allow it")

// A code is the PCErr that a fault calls for.
type code dissect.ErrorCode

var (
	lawful = code{}

	invalidOpen             = code{1, 1}
	noOpen                  = code{1, 2}
	unacceptableProposal    = code{1, 6}
	noKeepalive             = code{1, 7}
	unsupportedCapability   = code{2, 0}
	unknownObject           = code{3, 1}
	unknownObjectType       = code{3, 2}
	unsupportedObject       = code{4, 2}
	unsupportedParameter    = code{4, 4}
	rpMissing               = code{6, 1}
	rroMissing              = code{6, 2}
	endpointsMissing        = code{6, 3}
	lspMissing              = code{6, 8}
	eroMissing              = code{6, 9}
	srpMissing              = code{6, 10}
	identifiersMissing      = code{6, 11}
	dbVersionMissing        = code{6, 12}
	leafStateMissing        = code{6, 13}
	treeIdentifiersMissing  = code{6, 14}
	disjointnessMissing     = code{6, 15}
	policyTLVMissing        = code{6, 21}
	policyMissing           = code{6, 22}
	unknownRequest          = code{8, 0}
	secondSession           = code{9, 0}
	pFlagClear              = code{10, 1}
	badLabel                = code{10, 2}
	tooManySIDs             = code{10, 3}
	mixedERO                = code{10, 5}
	sidAndNAIAbsent         = code{10, 6}
	recordedSIDAndNAIAbsent = code{10, 7}
	nameMissing             = code{10, 8}
	depthAboveSession       = code{10, 9}
	mixedRRO                = code{10, 10}
	malformedObject         = code{10, 11}
	srCapabilityMissing     = code{10, 12}
	naiTypeUnsupported      = code{10, 13}
	sidsInconsistent        = code{10, 20}
	zeroSIDDepth            = code{10, 21}
	leafStateMismatch       = code{10, 22}
	objectiveIncompatible   = code{10, 32}
	srv6CapabilityMissing   = code{10, 34}
	recordedSRv6Absent      = code{10, 35}
	mixedSRv6RRO            = code{10, 36}
	invalidStructure        = code{10, 37}
	pathIDConflict          = code{10, 38}
	tooManySRv6SIDs         = code{10, 40}
	srv6NAITypeUnsupported  = code{10, 41}
	srv6SIDAndNAIAbsent     = code{10, 42}
	mixedSRv6ERO            = code{10, 43}
	policyCapabilityMissing = code{10, 44}
	multipathNotAgreed      = code{10, 45}
	treesNotComputed        = code{16, 2}
	leavesInconsistent      = code{17, 4}
	notDelegated            = code{19, 1}
	updateNotStateful       = code{19, 2}
	unknownLSP              = code{19, 3}
	reportNotStateful       = code{19, 5}
	initiationLimit         = code{19, 6}
	irrevocable             = code{19, 7}
	nonzeroPLSPID           = code{19, 8}
	notInitiated            = code{19, 9}
	treeReportNotAgreed     = code{19, 11}
	treeUpdateNotAgreed     = code{19, 12}
	treeCreationNotAgreed   = code{19, 13}
	srv6NotAgreed           = code{19, 19}
	invalidColor            = code{19, 31}
	colorInconsistent       = code{19, 32}
	algorithmNotAgreed      = code{19, 33}
	tooManyLists            = code{19, 36}
	dbVersionMismatch       = code{20, 2}
	syncNotTriggered        = code{20, 3}
	resyncNotAgreed         = code{20, 4}
	dbVersionInvalid        = code{20, 6}
	setupTypeUnsupported    = code{21, 1}
	setupTypeMismatch       = code{21, 2}
	nameInUse               = code{23, 1}
	speakerIDUnfounded      = code{23, 2}
	unacceptableLSP         = code{24, 1}
	lateStartTLS            = code{25, 1}
	groupTypeUnsupported    = code{26, 1}
	groupUnknown            = code{26, 4}
	groupMismatch           = code{26, 6}
	cannotJoin              = code{26, 7}
	tunnelMismatch          = code{26, 9}
	groupFull               = code{26, 10}
	protectionUnsupported   = code{26, 11}
	secondPair              = code{26, 14}
	pairTunnelMismatch      = code{26, 15}
	pairSetupUnsupported    = code{26, 16}
	directionMismatch       = code{26, 17}
	coRoutingMismatch       = code{26, 18}
	pairEndsMismatch        = code{26, 19}
	policyMismatch          = code{26, 20}
	candidateMismatch       = code{26, 21}
	invalidBinding          = code{32, 1}
	bindingTaken            = code{32, 2}
	noBindingLeft           = code{32, 3}
	bindingNotHeld          = code{32, 4}
	bindingTypesMixed       = code{32, 5}

	// draftNameMissing is what the drafts of RFC 8281 had for nameMissing.
	draftNameMissing = code{6, 14}
)

func (c code) object() pcep.Object { return pcep.Code(c.Type, c.Value) }

// endsWith reports that the RFC has the sender of this PCErr close the session.
func (s *Session) endsWith(c code) bool {
	switch c {
	case identifiersMissing, dbVersionMissing, dbVersionMismatch, updateNotStateful, reportNotStateful, setupTypeUnsupported, setupTypeMismatch,
		dbVersionInvalid, lateStartTLS, policyCapabilityMissing, treeReportNotAgreed, treeUpdateNotAgreed, treeCreationNotAgreed:
		return true
	case treeIdentifiersMissing:
		return s.atPCE() // a PCC means draftNameMissing
	default:
		return false
	}
}

// mistaken returns an assigned code that is about something else.
func (c code) mistaken() code {
	if c == nameInUse {
		return unknownLSP
	}
	return nameInUse
}

// forbids returns the error of an own action that would earn the PCErr c,
// unless the fault that is switched on permits just that.
func (p *speaker) forbids(c code) error {
	if c == lawful || faultEarning[c] != "" && p.commits(faultEarning[c]) {
		return nil
	}
	return fmt.Errorf("it would earn PCErr %v (%s)", dissect.ErrorCode(c), dissect.ErrorCode(c).Name())
}
