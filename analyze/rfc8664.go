package analyze

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
)

var srCapabilityRules = []*Rule{srCapabilityMissing, srCapabilityFromPCE, srMSDInvalid, srMetricExceedsMSD}

var srCapabilityMissing = &Rule{
	ID: "sr-capability-missing", Citation: rfc("8664", "5.1"), Level: Must, Severity: Error, Errors: codes(code(10, 12)),
	Summary: "An Open lists SR and lacks the SR-PCE-CAPABILITY sub-TLV",
	Meaning: "Setup type 1 must come with the sub-TLV inside PATH-SETUP-TYPE-CAPABILITY. A receiver that supports SR owes the PCErr. " +
		"The values that a PCErr suggests for the next Open are not judged.",
	Why:        "The PCE does not know how many labels the PCC can push, and must close the session.",
	UsualCause: "The capability is sent in its pre-standard place, at the top of the OPEN object.",
	on:         onOpen,
	judge: func(c *check) {
		list := dissect.FindTLV[*dissect.SetupTypeCapability](c.open.TLVs)
		missing := list == nil || dissect.FindTLV[*dissect.SRCapability](list.TLVs) == nil
		c.claims.note(noSRCapability, missing)
		if list != nil && slices.Contains(list.Types, dissect.SetupSR) && c.breaks(missing) {
			c.blame(list.Span, "The Open lists the SR setup type and has no SR-PCE-CAPABILITY sub-TLV.")
			c.owedOnlyIf(func(a *Capabilities) bool { return slices.Contains(a.SetupTypes, dissect.SetupSR) })
		}
	},
}

var srCapabilityFromPCE = &Rule{
	ID: "sr-capability-from-pce", Citation: rfc("8664", "5.1"), Level: Must, Severity: Note,
	Summary:    "A PCE announces a SID depth",
	Meaning:    "The values of the SR capability mean something only from a PCC. A PCE must send N clear, X set and depth 0.",
	Why:        "PCCs ignore it.",
	UsualCause: "One encoder serves both roles.",
	on:         onRoles,
	judge: func(c *check) {
		sr := c.sender.announced().SR
		if sr == nil || c.session.pcc == c.sender.side || !c.knows(c.session.roleProof > byGuess) {
			return
		}
		if c.breaks(*sr != SRCapabilities{UnlimitedDepth: true}) {
			c.blame(c.sender.opening.srCapability, "The PCE announces %s; a PCE must send depth 0, X set and N clear.", sr.describe())
		}
	},
}

func (sr *SRCapabilities) describe() string {
	state := map[bool]string{true: "set", false: "clear"}
	return fmt.Sprintf("SID depth %d, X %s and N %s", sr.MSD, state[sr.UnlimitedDepth], state[sr.ResolvesNAI])
}

var srMSDInvalid = &Rule{
	ID: "sr-msd-invalid", Citation: rfc("8664", "5.1"), Level: Must, Severity: Warning,
	Summary:    "A PCC's SID depth and X flag contradict each other",
	Meaning:    "Without the X flag the depth must be above 0, or the PCE answers 10/21. With the flag it must be 0.",
	Why:        "A strict PCE closes the session; another has to guess the limit.",
	UsualCause: "Depth 0 is sent for \"no limit\", as the drafts had it.",
	on:         onRoles,
	judge: func(c *check) {
		sr := c.sender.announced().SR
		if sr == nil || c.sender.opening.earlySR || c.session.pcc != c.sender.side {
			return
		}
		// Who connected is too little to go on, unless the peer has objected.
		if c.knows(c.session.roleProof >= byRequests || c.receiver.lastError != 0) && c.breaks(sr.UnlimitedDepth == (sr.MSD != 0)) {
			c.blame(c.sender.opening.srCapability, "The PCC announces %s; exactly one of depth and X must be set.", sr.describe())
		}
	},
}

// maxSIDs returns the PCC's limit on the SIDs of a path; 0 for none.
func maxSIDs(pcc *Capabilities) int {
	if pcc.SR == nil || pcc.SR.UnlimitedDepth {
		return 0
	}
	return int(pcc.SR.MSD)
}

var srMetricExceedsMSD = &Rule{
	ID: "sr-metric-exceeds-msd", Citation: rfc("8664", "4.5"), Level: Must, Severity: Error, Errors: codes(code(10, 9)),
	Summary:    "A request for a greater SID depth than the PCC announced",
	Meaning:    "A METRIC of type 11 may lower the depth of the session's Open, and not raise it.",
	Why:        "The PCE must refuse the request.",
	UsualCause: "A policy's limit is configured above the platform's.",
	on:         onRequest,
	judge: func(c *check) {
		for _, metric := range c.request.Attributes.Metrics {
			pcc := c.sender.announced()
			if metric.Type != dissect.MetricSIDDepth || !c.knows(pcc != nil) || maxSIDs(pcc) == 0 {
				continue
			}
			if c.breaks(metric.Value > float32(maxSIDs(pcc))) {
				c.blame(metric.Span, "The path request allows %g SIDs, and the PCC's Open only %d.", metric.Value, maxSIDs(pcc)).
					because("Open", c.sender.opening.mark, "")
				return
			}
		}
	},
}
