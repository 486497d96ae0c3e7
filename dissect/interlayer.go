package dissect

// These are the values of GMPLS signalling (RFC 3471 §3.1.1 and later).
var (
	encodingNames = listed(map[uint32]string{
		1: "packet", 2: "Ethernet", 3: "PDH", 5: "SDH/SONET", 7: "digital wrapper", 8: "lambda", 9: "fiber",
		11: "Fibre Channel", 12: "G.709 ODUk", 13: "G.709 optical channel", 14: "line",
	})
	switchingNames = listed(map[uint32]string{
		1: "PSC-1", 2: "PSC-2", 3: "PSC-3", 4: "PSC-4", 30: "EVPL", 40: "PBB-TE", 51: "L2SC", 100: "TDM",
		110: "OTN-TDM", 125: "DCSC", 150: "LSC", 151: "WSON-LSC", 152: "flexi-grid LSC", 200: "FSC",
	})
)

func (c *codec) lspEncoding(encoding *uint8) {
	c.u8("Encoding", encoding)
	c.means(encodingNames, uint32(*encoding))
}

func (c *codec) switching(switching *uint8) {
	c.u8("Switching type", switching)
	c.means(switchingNames, uint32(*switching))
}

// interLayer says whether a path may cross layers (RFC 8282 §3.1).
type interLayer struct {
	ObjectHeader
	Triggered, MultiLayer, InterLayer bool
}

func (o *interLayer) describe(c *codec) {
	c.unassigned(29)
	c.flag("Triggered signaling (T)", &o.Triggered)
	c.flag("Multi-layer (M)", &o.MultiLayer)
	c.flag("Inter-layer (I)", &o.InterLayer)
}

// switchLayer lists layers to use or to avoid (RFC 8282 §3.2).
type switchLayer struct {
	ObjectHeader
	Layers []layerChoice
}

type layerChoice struct {
	Encoding, Switching uint8
	Include             bool
}

func (o *switchLayer) describe(c *codec) {
	list := c.open(ListField, "Layers")
	for i := 0; hasItem(c, &o.Layers, i, c.more()); i++ {
		group := c.open(GroupField, "Layer")
		c.lspEncoding(&o.Layers[i].Encoding)
		c.switching(&o.Layers[i].Switching)
		c.reserved(15)
		c.flag("Include (I)", &o.Layers[i].Include)
		c.close(group)
	}
	c.close(list)
}

// layer is the REQ-ADAP-CAP or the SERVER-INDICATION object (RFC 8282 §3.3 and §3.5).
type layer struct {
	ObjectHeader
	Switching, Encoding uint8
}

func (o *layer) describe(c *codec) {
	c.switching(&o.Switching)
	c.lspEncoding(&o.Encoding)
	c.reserved(16)
	if c.class == ClassServerIndication {
		c.tlvs(&o.TLVs)
	}
}
