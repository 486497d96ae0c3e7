package dissect

// hopVectors are written from the RFCs' diagrams. Each also gives the hop's String.
func hopVectors() []vector {
	var vectors []vector
	add := func(hosts []host, firstByte uint8, body, want, text string) {
		for _, h := range hosts {
			vectors = append(vectors, hopIs(h, firstByte, body, want, text))
		}
	}
	var (
		explicit = []host{inERO, inIRO}
		recorded = []host{inRRO}
		excluded = []host{inXRO}
		paths    = []host{inERO, inIRO, inRRO}
		domains  = []host{inERO, inIRO, inXRO}
		wishes   = []host{inIRO, inXRO}
		keyed    = []host{inERO, inIRO, inRRO, inXRO, inPathKey}
	)
	add(explicit, 0x81, "0a000000 08 00", "PrefixHop{Loose Address:10.0.0.0 PrefixLength:8}", "10.0.0.0/8")
	add(recorded, 1, a4+"20 29", "PrefixHop{Address:192.0.2.1 PrefixLength:32 Flags:41}", "192.0.2.1")
	add(recorded, 1, a4+"20 c2", "PrefixHop{Address:192.0.2.1 PrefixLength:32 Flags:194}", "192.0.2.1")
	add(excluded, 0x81, a4+"20 01", "PrefixHop{Loose Address:192.0.2.1 PrefixLength:32 Attribute:1}", "192.0.2.1")
	add(paths, 2, a6+"80 00", "PrefixHop{Address:2001:db8::1 PrefixLength:128}", "2001:db8::1")
	add(excluded, 2, a6+"40 02", "PrefixHop{Address:2001:db8::1 PrefixLength:64 Attribute:2}", "2001:db8::1/64")
	add(explicit, 3, "80 02 00003e8a", "LabelHop{Upstream CType:2 Label:16010}", "label 16010")
	add(recorded, 3, "01 01 00003e8a", "LabelHop{Global CType:1 Label:16010}", "label 16010")
	add(wishes, 10, "00 02 01020304 05060708", "LabelHop{CType:2 Generalized:0102030405060708}", "label 0x0102030405060708")
	add(explicit, 4, "0000"+a4+"00000007", "UnnumberedHop{RouterID:192.0.2.1 InterfaceID:7}", "192.0.2.1 interface 7")
	add(recorded, 4, "0200"+a4+"00000007", "UnnumberedHop{RouterID:192.0.2.1 InterfaceID:7 Flags:2}", "192.0.2.1 interface 7")
	add(excluded, 4, "0001"+a4+"00000007", "UnnumberedHop{RouterID:192.0.2.1 InterfaceID:7 Attribute:1}", "192.0.2.1 interface 7")
	add(domains, 5, "0000 00010000", "ASHop{AS:65536}", "AS 65536")
	add(domains, 6, "0000 00000001", "OSPFAreaHop{Area:0.0.0.1}", "OSPF area 0.0.0.1")
	add(domains, 7, "03 00 490001 00", "ISISAreaHop{Area:490001}", "IS-IS area 490001")
	add(wishes, 8, "00 01 01020304", "signalHop{Attribute:1 Data:01020304}", "Optical Interface Class List")
	add(wishes, 9, "00 00 01020304", "signalHop{Data:01020304}", "Client Signal Information")
	add(excluded, 11, "0000"+ascii("lsp-3")+"000000", "LSPExclusion{Name:'lsp-3'}", `LSP "lsp-3"`)
	add(domains, 32, "fbf0", "ASHop{AS:64496}", "AS 64496")
	add(explicit, 33, "0000"+sub(0x81, a4, "2001")+sub(34, "00000007 0002"),
		"Exclusions{Subobjects:[PrefixHop{Loose Address:192.0.2.1 PrefixLength:32 Attribute:1} SRLGHop{IDs:[7]}]}", "excluding 192.0.2.1, SRLG 7")
	add(paths, 34, "8000 00000007 00000009", "SRLGHop{Upstream IDs:[7 9]}", "SRLG 7, 9")
	add(paths[:1], 34, "0000", "SRLGHop{}", "no SRLG")
	add(excluded, 34, "00000007 00 02", "SRLGHop{IDs:[7]}", "SRLG 7")
	add([]host{inSERO, inSRRO}, 37, "00 02 5010 0000 8000 0000",
		"protectionHop{CType:2 Protection:protection{Protecting Operational Type:16 InPlace}}", "protection")
	add(keyed, 64, "0007"+a4, "PathKeyHop{Key:7 PCE:192.0.2.1}", "path key 7 of 192.0.2.1")
	add(keyed, 65, "0007"+a6, "PathKeyHop{Key:7 PCE:2001:db8::1}", "path key 7 of 2001:db8::1")

	ero := paths[:1]
	add(paths, 36, "0009 03e8a000", "SRHop{NoNAI MPLS SID:65576960}", "label 16010")
	add(ero, 0xa4, "1003 03e8a340"+a4, "SRHop{Loose NAIType:1 FullLabelEntry MPLS SID:65577792 Local:192.0.2.1}", "label 16010")
	add(ero, 36, "2000 00000005"+a6, "SRHop{NAIType:2 SID:5 Local:2001:db8::1}", "SID index 5")
	add(ero, 36, "1004"+a4, "SRHop{NAIType:1 NoSID Local:192.0.2.1}", "192.0.2.1")
	add(ero, 36, "3004"+a4+b4, "SRHop{NAIType:3 NoSID Local:192.0.2.1 Remote:192.0.2.2}", "link 192.0.2.1 to 192.0.2.2")
	add(ero, 36, "4004"+a6+b6, "SRHop{NAIType:4 NoSID Local:2001:db8::1 Remote:2001:db8::2}", "link 2001:db8::1 to 2001:db8::2")
	add(ero, 36, "5000 00000005"+a4+"00000007"+b4+"00000009",
		"SRHop{NAIType:5 SID:5 Local:192.0.2.1 Remote:192.0.2.2 LocalInterface:7 RemoteInterface:9}", "SID index 5")
	add(ero, 36, "6000 00000005"+a6+"00000007"+b6+"00000009",
		"SRHop{NAIType:6 SID:5 Local:2001:db8::1 Remote:2001:db8::2 LocalInterface:7 RemoteInterface:9}", "SID index 5")
	add(ero, 36, "0019 03e8a000 00000080", "SRHop{HasAlgorithm NoNAI MPLS SID:65576960 Algorithm:128}", "label 16010")
	// These are for the analyzer to judge, and are not malformed.
	add(ero, 36, "1009 03e8a000", "SRHop{NAIType:1 NoNAI MPLS SID:65576960}", "label 16010")
	add(ero, 36, "0019 03e8a000", "SRHop{HasAlgorithm NoNAI MPLS SID:65576960 AlgorithmMissing}", "label 16010")
	add(ero, 40, "2005 0000 0000"+a6, "SRv6Hop{NAIType:2 HasStructure NoSID Local:2001:db8::1}", "2001:db8::1")
	add(ero, 36, "000c", "SRHop{NoNAI NoSID}", "no SID")
	add(ero, 36, "000c 00000001", "SRHop{NoNAI NoSID}", "no SID")
	add(ero, 36, "1005"+a4, "SRHop{NAIType:1 NoSID MPLS Local:192.0.2.1}", "192.0.2.1")
	add(ero, 36, "000a 00000005", "SRHop{NoNAI FullLabelEntry SID:5}", "SID index 5")
	add(ero, 36, "9000 00000005 01020304", "SRHop{NAIType:9 SID:5}", "SID index 5")

	add(paths, 40, "0002 0000 0001"+a6, "SRv6Hop{NoNAI Behavior:1 SID:2001:db8::1}", "SID 2001:db8::1")
	add(ero, 40, "201c 0080 0005"+a6+b6+"20101008 00000000",
		"SRv6Hop{NAIType:2 HasAlgorithm Verify HasStructure Algorithm:128 Behavior:5 SID:2001:db8::1 Local:2001:db8::2 "+
			"Structure:SIDStructure{Block:32 Node:16 Function:16 Argument:8}}", "SID 2001:db8::1")
	add(ero, 40, "4001 0000 0000"+a6+b6, "SRv6Hop{NAIType:4 NoSID Local:2001:db8::1 Remote:2001:db8::2}", "link 2001:db8::1 to 2001:db8::2")
	add(ero, 40, "1000 0000 0000"+a6+a4, "SRv6Hop{NAIType:1 SID:2001:db8::1}", "SID 2001:db8::1")
	add(ero, 40, "0003 0000 0000", "SRv6Hop{NoNAI NoSID}", "no SID")

	add(paths, 99, "0102", "RawSubobject{Data:0102}", "subobject 99")
	add(recorded, 0x81, a4+"2000", "RawSubobject{Data:c00002012000}", "subobject 129")
	add(recorded, 5, "0000 00000001", "RawSubobject{Data:000000000001}", "subobject 5")
	add(ero, 5, "1001 03e8a000", "RawSubobject{Data:100103e8a000}", "subobject 5")

	const early = "Cisco, OpenDaylight"
	return append(vectors,
		hopIs(inERO, 36, "0039 03e8a000 00000080 01020304", "SRHop{HasAlgorithm NoNAI MPLS SID:65576960 Algorithm:128}", "label 16010").quirk(ReservedSet, ""),
		hopIs(inERO, 5, "1001 03e8a000"+a4, "SRHop{NAIType:1 MPLS SID:65576960 Local:192.0.2.1}", "label 16010").quirk(PreStandard, early),
		hopIs(inERO, 5, "0009 03e8a000", "SRHop{NoNAI MPLS SID:65576960}", "label 16010").quirk(PreStandard, early),
		hopIs(inRRO, 6, "0009 03e8a000", "SRHop{NoNAI MPLS SID:65576960}", "label 16010").quirk(PreStandard, early),
	)
}
