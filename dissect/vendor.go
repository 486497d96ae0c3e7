package dissect

import "encoding/binary"

// VendorInformation is the VENDOR-INFORMATION object (RFC 7470 §4).
type VendorInformation struct {
	ObjectHeader
	Enterprise Enterprise
	// Data is all that follows the enterprise number.
	Data []byte
	// Contents is Data as the vendor's own TLVs, where its format is known.
	Contents []TLV
}

func (o *VendorInformation) decode(r *reader) {
	o.Enterprise, o.Data, o.Contents = r.vendorInformation(o.Contents)
}

// VendorInformationTLV is VendorInformation inside another object.
type VendorInformationTLV struct {
	TLVHeader
	Enterprise Enterprise
	Data       []byte
	Contents   []TLV
}

func (t *VendorInformationTLV) decode(r *reader) {
	t.Enterprise, t.Data, t.Contents = r.vendorInformation(t.Contents)
}

func (r *reader) vendorInformation(contents []TLV) (Enterprise, []byte, []TLV) {
	enterprise := Enterprise(r.u32("Enterprise"))
	r.means(enterpriseNames, uint32(enterprise))
	r.suspectSwap("Enterprise", r.behind(32), uint32(enterprise), enterpriseNames)
	data := r.rest()
	if enterprise != enterpriseCisco || !holdsTLVs(data) {
		r.bytes("Data", len(data))
		return enterprise, data, contents[:0]
	}
	// No standard governs these bytes, so nothing in them is a deviation.
	quirks := len(r.message.Quirks)
	contents = r.tlvsOf(&known.ciscoTLVs, contents)
	r.message.Quirks = r.message.Quirks[:quirks]
	return enterprise, data, contents
}

// holdsTLVs reports whether data is one or more whole TLVs.
func holdsTLVs(data []byte) bool {
	for len(data) >= tlvHeaderSize && binary.BigEndian.Uint16(data) != 0 {
		length := tlvHeaderSize + int(binary.BigEndian.Uint16(data[2:]))
		if padded := (length + 3) &^ 3; padded < len(data) {
			data = data[padded:]
		} else {
			return length <= len(data)
		}
	}
	return false
}
