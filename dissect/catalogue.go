package dissect

import "slices"

var known = newCatalogue()

func newCatalogue() *catalogue {
	c := new(catalogue)
	c.objects = c.newTable(nil, row[RawObject](0), dialectObjects(), objectRows())
	c.objects.names = classNames

	rawTLV := row[RawTLV](0)
	c.tlvs = c.newTable(registeredTLVs, rawTLV, dialectTLVs(), tlvRows())
	c.setupTypeTLVs = c.newTable(setupTypeTLVNames, rawTLV, setupTypeRows())
	c.ciscoTLVs = c.newTable(nil, rawTLV, ciscoTLVs())
	c.autoBandwidthTLVs = c.newTable(registeredAutoBandwidthTLVs, rawTLV, autoBandwidthRows())
	c.flowTLVs = c.newTable(flowTLVNames, rawTLV, flowRows())

	route := func(kind routeKind, registered names, rows ...[]layout) table {
		t := c.newTable(registered, row[RawSubobject](0), rows...)
		t.route = kind
		return t
	}
	protection := row[protectionHop](37).named("Protection").only(in(ClassSERO, ClassSRRO))
	c.explicit = route(explicitRoute, registeredEROSubobjects, dialectExplicitHops(), hopRows(), domainRows(), pathKeyRows(), signalledRows(), []layout{
		row[Exclusions](33).named("EXRS"),
		protection,
	})
	c.recorded = route(recordedRoute, registeredRROSubobjects, dialectRecordedHops(), hopRows(), pathKeyRows(), signalledRows(), []layout{protection})
	c.included = route(explicitRoute, registeredIROSubobjects, hopRows(), domainRows(), pathKeyRows(), []layout{
		row[signalHop](8).named("Optical interface classes"),
		row[signalHop](9).named("Client signal"),
		row[LabelHop](10).named("Label"),
		row[Exclusions](33).named("EXRS"),
	}, signalledRows())
	c.excluded = route(excludedRoute, registeredXROSubobjects, hopRows(), domainRows(), pathKeyRows(), []layout{
		row[signalHop](8).named("Optical interface classes"),
		row[signalHop](9).named("Client signal"),
		row[LabelHop](10).named("Label"),
		row[LSPExclusion](lspExclusionType).named("LSP"),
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
		object[P2MPEndpoints](ClassEndpoints, 3).sized(ipv4),
		object[P2MPEndpoints](ClassEndpoints, 4).sized(ipv6),
		object[GeneralizedEndpoints](ClassEndpoints, 5),
		object[Bandwidth](ClassBandwidth, 1),
		object[Bandwidth](ClassBandwidth, 2),
		object[generalizedBandwidth](ClassBandwidth, 3),
		object[generalizedBandwidth](ClassBandwidth, 4),
		object[Metric](ClassMetric, 1),
		object[ERO](ClassERO, 1),
		object[RRO](ClassRRO, 1),
		object[LSPA](ClassLSPA, 1),
		object[IRO](ClassIRO, 1),
		object[SVEC](ClassSVEC, 1),
		object[Notification](ClassNotification, 1),
		object[Error](ClassError, 1),
		object[LoadBalancing](ClassLoadBalancing, 1),
		object[generalizedLoadBalancing](ClassLoadBalancing, 2),
		object[Close](ClassClose, 1),
		object[PathKey](ClassPathKey, 1),
		object[XRO](ClassXRO, 1),
		object[Monitoring](ClassMonitoring, 1),
		object[SpeakerAddress](ClassPCCID, 1).sized(ipv4),
		object[SpeakerAddress](ClassPCCID, 2).sized(ipv6),
		object[OF](ClassObjectiveFunction, 1),
		object[ClassType](ClassClassType, 1),
		object[globalConstraints](ClassGlobalConstraints, 1),
		object[SpeakerAddress](ClassPCEID, 1).sized(ipv4),
		object[SpeakerAddress](ClassPCEID, 2).sized(ipv6),
		object[ProcessingTime](ClassProcessingTime, 1),
		object[Overload](ClassOverload, 1),
		object[Unreachable](ClassUnreachable, 1).sized(ipv4),
		object[Unreachable](ClassUnreachable, 2).sized(ipv6),
		object[SecondaryRoute](ClassSERO, 1),
		object[SecondaryRoute](ClassSRRO, 1),
		object[BranchNodes](ClassBranchNodes, 1),
		object[BranchNodes](ClassBranchNodes, 2),
		object[LSP](ClassLSP, 1),
		object[SRP](ClassSRP, 1),
		object[VendorInformation](ClassVendorInformation, 1),
		object[Utilization](ClassUtilization, 1),
		object[interLayer](ClassInterLayer, 1),
		object[switchLayer](ClassSwitchLayer, 1),
		object[layer](ClassAdaptation, 1),
		object[layer](ClassServerIndication, 1),
		object[Association](ClassAssociation, 1).sized(ipv4),
		object[Association](ClassAssociation, 2).sized(ipv6),
		object[S2LS](ClassS2LS, 1),
		object[wavelengthAssignment](ClassWavelength, 1),
		object[FlowSpec](ClassFlowSpec, 1),
		object[LabelInstruction](ClassCCI, 1),
		object[nativeIPInstruction](ClassCCI, 2).unconfirmed(),
		object[PathAttrib](ClassPathAttrib, 1),
		object[bgpPeer](ClassBGPPeer, 1).sized(ipv4).unconfirmed(),
		object[bgpPeer](ClassBGPPeer, 2).sized(ipv6).unconfirmed(),
		object[peerRoute](ClassPeerRoute, 1).sized(ipv4).unconfirmed(),
		object[peerRoute](ClassPeerRoute, 2).sized(ipv6).unconfirmed(),
		object[peerPrefixes](ClassPeerPrefixes, 1).sized(ipv4).unconfirmed(),
		object[peerPrefixes](ClassPeerPrefixes, 2).sized(ipv6).unconfirmed(),
	}
}

func tlvRows() []layout {
	return []layout{
		row[NoPathVector](1).at(ClassNoPath),
		row[OverloadDuration](2).at(ClassNotification),
		row[MissingRequest](3).at(ClassError),
		row[ObjectiveFunctionList](4).at(ClassOpen, ClassObjectiveFunction, ClassAssociation),
		row[order](5).at(ClassRP),
		row[bareCapability](6).at(ClassOpen),
		row[VendorInformationTLV](7),
		row[wavelengthRestriction](9).unconfirmed(),
		row[wavelengthAllocation](10).unconfirmed(),
		row[hierarchyCapability](13).at(ClassOpen),
		row[DomainID](14).at(ClassOpen, ClassRP),
		row[hierarchyFlags](15).at(ClassRP),
		row[StatefulCapability](16).at(ClassOpen),
		row[SymbolicPathName](17),
		row[LSPIdentifiers](18).sized(ipv4).at(ClassLSP),
		row[LSPIdentifiers](19).sized(ipv6).at(ClassLSP),
		row[LSPErrorCode](20).at(ClassLSP),
		row[RSVPErrorSpec](21).at(ClassLSP),
		row[LSPDBVersion](23).at(ClassOpen, ClassLSP),
		row[SpeakerEntityID](24),
		row[PathSetupType](28).at(ClassRP, ClassSRP),
		row[AssociationRanges](29).at(ClassOpen),
		row[GlobalAssociationSource](30).at(ClassAssociation),
		row[ExtendedAssociationID](31).only(in(ClassAssociation)),
		row[P2MPLSPIdentifiers](32).sized(ipv4).at(ClassLSP),
		row[P2MPLSPIdentifiers](33).sized(ipv6).at(ClassLSP),
		row[SetupTypeCapability](34).only(in(ClassOpen)),
		row[AssociationTypeList](35).at(ClassOpen),
		row[autoBandwidthCapability](36).at(ClassOpen),
		row[autoBandwidthAttributes](37).only(in(ClassLSPA)),
		row[PathProtection](38).at(ClassAssociation),
		row[AddressTLV](39).sized(ipv4).at(ClassEndpoints, ClassCCI),
		row[AddressTLV](40).sized(ipv6).at(ClassEndpoints, ClassCCI),
		row[UnnumberedEndpoint](41).at(ClassEndpoints, ClassCCI),
		row[labelRequest](42).at(ClassEndpoints),
		row[labelSet](43).at(ClassEndpoints),
		row[protectionAttribute](44).at(ClassLSPA),
		row[gmplsCapability](45).at(ClassOpen),
		row[DisjointnessConfiguration](46).at(ClassAssociation),
		row[DisjointnessStatus](47).at(ClassAssociation),
		row[PolicyParameters](48),
		row[Schedule](49).sized(singleSchedule).at(ClassLSP),
		row[Schedule](50).sized(periodicSchedule).at(ClassLSP),
		row[bareCapability](51).at(ClassOpen),
		row[flowFilter](52).only(in(ClassFlowSpec)),
		row[Bidirectional](54).at(ClassAssociation),
		row[PathBinding](55).at(ClassLSP, ClassError),
		row[PolicyName](56).at(ClassAssociation),
		row[CandidatePathID](57).at(ClassAssociation),
		row[CandidatePathName](58).at(ClassAssociation),
		row[Preference](59).at(ClassAssociation),
		row[MultipathCapability](60).only(in(ClassOpen, ClassLSP)).at(ClassOpen), // in an LSP, Junos has used the number too
		row[MultipathWeight](61).only(in(ClassPathAttrib)),
		row[MultipathBackup](62).only(in(ClassPathAttrib)).unconfirmed(),
		row[MultipathOpposite](63).only(in(ClassPathAttrib)).unconfirmed(),
		row[LSPExtendedFlags](64).at(ClassLSP),
		row[VirtualNetwork](65),
		row[SRAlgorithm](66).at(ClassLSPA),
		row[Color](67).at(ClassLSP, ClassPathAttrib),
		row[ComputationPriority](68).at(ClassLSP),
		row[ExplicitNullPolicy](69).at(ClassLSP),
		row[Invalidation](70).at(ClassLSP),
		row[PolicyCapability](71).at(ClassOpen),
		row[MultipathForwardClass](76).only(in(ClassPathAttrib)).unconfirmed(),
	}
}

func setupTypeRows() []layout {
	return []layout{
		row[controllerCapability](1),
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
		row[SRv6Hop](srv6HopType).named("SRv6"),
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

// in confines a row to some classes of object.
func in(classes ...ObjectClass) func(*codec) bool {
	return func(c *codec) bool { return slices.Contains(classes, c.class) }
}
