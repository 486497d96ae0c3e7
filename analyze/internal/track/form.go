package track

// A Feature is something about the form of an entry that a PCErr can complain of.
type Feature uint32

// The features.
const (
	WithRP Feature = 1 << iota // and no second END-POINTS, which reads as a request without one
	WithEndpoints
	WithRRO
	WithLSP
	WithERO
	WithSRP
	WithIdentifiers
	WithName
	WithPLSPIDZero
	WithSRCapability
	WithOnlySRHops
	WithSIDOrNAI // in each SR hop
	WithSRv6Capability
	WithOnlySRv6Hops
	WithSRv6SIDOrNAI // in each SRv6 hop
	WithEveryPFlag   // noted only where both Opens have the R flag
	WithDelegation
	WithFoundedSpeakerID // none, or one beside the C flag
	WithProtectionGroup
	WithProtectionGroupInPathRequest
	WithStatefulVendorObject
	WithDomainOrEXRS
	WithGMPLS // noted only where it is had
)

// A Form records, for one entry or for many, which features some had and which
// some lacked. An entry to which a feature cannot apply does neither.
type Form struct {
	had, lacked Feature
}

// Ever reports that some entry had the feature.
func (f Form) Ever(feature Feature) bool { return f.had&feature != 0 }

// Always reports that some entry had the feature, and none lacked it.
func (f Form) Always(feature Feature) bool { return f.Ever(feature) && f.lacked&feature == 0 }

func (f *Form) note(feature Feature, has bool) {
	if has {
		f.had |= feature
	} else {
		f.lacked |= feature
	}
}

func (f *Form) add(other Form) {
	f.had |= other.had
	f.lacked |= other.lacked
}
