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

func (r *reader) encoding() uint8 {
	encoding := r.u8("Encoding")
	r.means(encodingNames, uint32(encoding))
	return encoding
}

func (r *reader) switching() uint8 {
	switching := r.u8("Switching type")
	r.means(switchingNames, uint32(switching))
	return switching
}

// interLayer says whether a path may cross layers (RFC 8282 §3.1).
type interLayer struct {
	ObjectHeader
	Triggered, MultiLayer, InterLayer bool
}

func (o *interLayer) decode(r *reader) {
	r.unassigned(29)
	o.Triggered = r.flag("Triggered signaling (T)")
	o.MultiLayer = r.flag("Multi-layer (M)")
	o.InterLayer = r.flag("Inter-layer (I)")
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

func (o *switchLayer) decode(r *reader) {
	o.Layers = o.Layers[:0]
	list := r.open(ListField, "Layers")
	for r.more() {
		group := r.open(GroupField, "Layer")
		layer := layerChoice{Encoding: r.encoding(), Switching: r.switching()}
		r.reserved(15)
		layer.Include = r.flag("Include (I)")
		o.Layers = append(o.Layers, layer)
		r.close(group)
	}
	r.close(list)
}

// layer is the REQ-ADAP-CAP or the SERVER-INDICATION object (RFC 8282 §3.3 and §3.5).
type layer struct {
	ObjectHeader
	Switching, Encoding uint8
}

func (o *layer) decode(r *reader) {
	o.Switching = r.switching()
	o.Encoding = r.encoding()
	r.reserved(16)
	if r.class == ClassServerIndication {
		o.TLVs = r.tlvs(o.TLVs)
	}
}
