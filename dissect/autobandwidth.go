package dissect

// autoBandwidthCapability is of RFC 8733 §5.1.1.
type autoBandwidthCapability struct{ TLVHeader }

func (*autoBandwidthCapability) describe(c *codec) { c.unassigned(32) }

// autoBandwidthAttributes holds the settings of automatic adjustment (RFC 8733 §5.2).
type autoBandwidthAttributes struct {
	TLVHeader
	TLVs []TLV
}

func (t *autoBandwidthAttributes) describe(c *codec) {
	c.tlvsOf(&known.autoBandwidthTLVs, &t.TLVs)
}

func autoBandwidthRows() []layout {
	return []layout{
		row[interval](1), row[interval](2), row[interval](3),
		row[rate](4), row[relativeThreshold](5), row[rate](6), row[relativeThreshold](7),
		row[rate](8), row[rate](9),
		row[countedThreshold](10), row[countedRelativeThreshold](11),
		row[countedThreshold](12), row[countedRelativeThreshold](13),
	}
}

type interval struct {
	TLVHeader
	Seconds uint32
}

func (t *interval) describe(c *codec) { quantity(c, "Interval", 32, Seconds, &t.Seconds) }

type rate struct {
	TLVHeader
	BytesPerSecond float32
}

func (t *rate) describe(c *codec) { c.float("Bandwidth", BytesPerSecond, &t.BytesPerSecond) }

type relativeThreshold struct {
	TLVHeader
	Percent           uint8
	MinBytesPerSecond float32
}

func (t *relativeThreshold) describe(c *codec) {
	c.reserved(25)
	quantity(c, "Percentage", 7, Percent, &t.Percent)
	c.float("Min threshold", BytesPerSecond, &t.MinBytesPerSecond)
}

type countedThreshold struct {
	TLVHeader
	Count          uint8
	BytesPerSecond float32
}

func (t *countedThreshold) describe(c *codec) {
	c.reserved(27)
	number(c, "Count", 5, &t.Count)
	c.float("Threshold", BytesPerSecond, &t.BytesPerSecond)
}

type countedRelativeThreshold struct {
	TLVHeader
	Percent, Count    uint8
	MinBytesPerSecond float32
}

func (t *countedRelativeThreshold) describe(c *codec) {
	quantity(c, "Percentage", 7, Percent, &t.Percent)
	c.reserved(20)
	number(c, "Count", 5, &t.Count)
	c.float("Min threshold", BytesPerSecond, &t.MinBytesPerSecond)
}
