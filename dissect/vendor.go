package dissect

import "encoding/binary"

// VendorInformation is the VENDOR-INFORMATION object (RFC 7470 §4).
type VendorInformation struct {
	ObjectHeader
	Enterprise Enterprise
	// Data is all that follows the enterprise number.
	Data []byte
	// Contents is Data as the vendor's own TLVs, where its format is known.
	// If there are any, they are encoded in place of Data.
	Contents []TLV
}

func (o *VendorInformation) describe(c *codec) {
	c.vendorInformation(&o.Enterprise, &o.Data, &o.Contents)
}

// VendorInformationTLV is VendorInformation inside another object.
type VendorInformationTLV struct {
	TLVHeader
	Enterprise Enterprise
	Data       []byte
	Contents   []TLV
}

func (t *VendorInformationTLV) describe(c *codec) {
	c.vendorInformation(&t.Enterprise, &t.Data, &t.Contents)
}

func (c *codec) vendorInformation(enterprise *Enterprise, data *[]byte, contents *[]TLV) {
	number(c, "Enterprise", 32, enterprise)
	c.means(enterpriseNames, uint32(*enterprise))
	c.suspectSwap("Enterprise", c.behind(32), uint32(*enterprise), enterpriseNames)
	if !c.either(*enterprise == enterpriseCisco && holdsTLVs(c.rest()), len(*contents) > 0) {
		c.bytes("Data", c.left(), data)
		decoded(c, contents, (*contents)[:0])
		return
	}
	decoded(c, data, c.rest())
	// No standard governs these bytes, so nothing in them is a deviation.
	quirks := len(c.message.Quirks)
	c.tlvsOf(&known.ciscoTLVs, contents)
	c.message.Quirks = c.message.Quirks[:quirks]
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
