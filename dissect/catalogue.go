package dissect

var known = newCatalogue()

func newCatalogue() *catalogue {
	c := new(catalogue)
	c.objects = c.newTable(nil, row[RawObject](0), dialectObjects(), objectRows())
	c.objects.names = classNames

	rawTLV := row[RawTLV](0)
	c.tlvs = c.newTable(registeredTLVs, rawTLV, dialectTLVs(), tlvRows())
	c.setupTypeTLVs = c.newTable(registeredSetupTypeTLVs, rawTLV, setupTypeRows())
	c.ciscoTLVs = c.newTable(nil, rawTLV, ciscoTLVs())

	route := func(kind routeKind, registered names, rows ...[]layout) table {
		t := c.newTable(registered, row[RawSubobject](0), rows...)
		t.route = kind
		return t
	}
	c.explicit = route(explicitRoute, registeredEROSubobjects, dialectExplicitHops(), hopRows(), domainRows(), pathKeyRows(), signalledRows(), []layout{
		row[Exclusions](33).named("EXRS"),
	})
	c.recorded = route(recordedRoute, registeredRROSubobjects, dialectRecordedHops(), hopRows(), pathKeyRows(), signalledRows())
	c.included = route(explicitRoute, registeredIROSubobjects, hopRows(), domainRows(), pathKeyRows(), signalledRows(), []layout{
		row[LabelHop](10).named("Label"),
		row[Exclusions](33).named("EXRS"),
	})
	c.excluded = route(excludedRoute, registeredXROSubobjects, hopRows(), domainRows(), pathKeyRows(), []layout{
		row[LabelHop](10).named("Label"),
		row[SRLGHop](34).named("SRLG"),
	})
	c.pathKeys = route(explicitRoute, registeredPathKeySubobjects, pathKeyRows())
	return c
}

func objectRows() []layout {
	return []layout{
		object[Open](ClassOpen, 1),
		object[RP](ClassRP, 1),
		object[NoPath](ClassNoPath, 1),
		object[Endpoints](ClassEndpoints, 1).sized(ipv4),
		object[Endpoints](ClassEndpoints, 2).sized(ipv6),
		object[Bandwidth](ClassBandwidth, 1),
		object[Bandwidth](ClassBandwidth, 2),
		object[Metric](ClassMetric, 1),
		object[ERO](ClassERO, 1),
		object[RRO](ClassRRO, 1),
		object[LSPA](ClassLSPA, 1),
		object[IRO](ClassIRO, 1),
		object[SVEC](ClassSVEC, 1),
		object[Notification](ClassNotification, 1),
		object[Error](ClassError, 1),
		object[LoadBalancing](ClassLoadBalancing, 1),
		object[Close](ClassClose, 1),
		object[PathKey](ClassPathKey, 1),
		object[XRO](ClassXRO, 1),
		object[LSP](ClassLSP, 1),
		object[SRP](ClassSRP, 1),
		object[VendorInformation](ClassVendorInformation, 1),
		object[Association](ClassAssociation, 1).sized(ipv4),
		object[Association](ClassAssociation, 2).sized(ipv6),
	}
}

func tlvRows() []layout {
	return []layout{
		row[NoPathVector](1),
		row[OverloadDuration](2),
		row[MissingRequest](3),
		row[ObjectiveFunctionList](4),
		row[VendorInformationTLV](7),
		row[StatefulCapability](16),
		row[SymbolicPathName](17),
		row[LSPIdentifiers](18).sized(ipv4),
		row[LSPIdentifiers](19).sized(ipv6),
		row[LSPErrorCode](20),
		row[RSVPErrorSpec](21),
		row[LSPDBVersion](23),
		row[SpeakerEntityID](24),
		row[PathSetupType](28),
		row[AssociationRanges](29),
		row[GlobalAssociationSource](30),
		row[ExtendedAssociationID](31).only(in(ClassAssociation)),
		row[SetupTypeCapability](34),
		row[AssociationTypeList](35),
		row[PathProtection](38),
		row[DisjointnessConfiguration](46),
		row[DisjointnessStatus](47),
		row[PolicyName](56).unconfirmed(),
		row[CandidatePathID](57).unconfirmed(),
		row[CandidatePathName](58).unconfirmed(),
		row[Preference](59).unconfirmed(),
	}
}

func setupTypeRows() []layout {
	return []layout{
		row[SRCapability](26),
		row[SRv6Capability](27),
	}
}

// hopRows are the subobjects of every route.
func hopRows() []layout {
	return []layout{
		row[PrefixHop](1).named("IPv4").sized(ipv4),
		row[PrefixHop](2).named("IPv6").sized(ipv6),
		row[UnnumberedHop](4).named("Unnumbered"),
	}
}

// signalledRows are the subobjects of a path, as against its exclusions.
func signalledRows() []layout {
	return []layout{
		row[LabelHop](3).named("Label"),
		row[SRLGHop](34).named("SRLG"),
		row[SRHop](36).named("SR"),
		row[SRv6Hop](40).named("SRv6"),
	}
}

func domainRows() []layout {
	return []layout{
		row[ASHop](5).named("4-byte AS").sized(4),
		row[OSPFAreaHop](6).named("OSPF area"),
		row[ISISAreaHop](7).named("IS-IS area"),
		row[ASHop](32).named("AS").sized(2),
	}
}

func pathKeyRows() []layout {
	return []layout{
		row[PathKeyHop](64).named("IPv4 path key").sized(ipv4),
		row[PathKeyHop](65).named("IPv6 path key").sized(ipv6),
	}
}

// in confines a row to an object class.
func in(class ObjectClass) func(*reader) bool {
	return func(r *reader) bool { return r.class == class }
}
