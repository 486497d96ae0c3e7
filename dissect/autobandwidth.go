package dissect

// autoBandwidthCapability is of RFC 8733 §5.1.1.
type autoBandwidthCapability struct{ TLVHeader }

func (*autoBandwidthCapability) decode(r *reader) { r.unassigned(32) }

// autoBandwidthAttributes holds the settings of automatic adjustment (RFC 8733 §5.2).
type autoBandwidthAttributes struct {
	TLVHeader
	TLVs []TLV
}

func (t *autoBandwidthAttributes) decode(r *reader) {
	t.TLVs = r.tlvsOf(&known.autoBandwidthTLVs, t.TLVs)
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

func (t *interval) decode(r *reader) { t.Seconds = r.quantity("Interval", 32, Seconds) }

type rate struct {
	TLVHeader
	BytesPerSecond float32
}

func (t *rate) decode(r *reader) { t.BytesPerSecond = r.float("Bandwidth", BytesPerSecond) }

type relativeThreshold struct {
	TLVHeader
	Percent           uint8
	MinBytesPerSecond float32
}

func (t *relativeThreshold) decode(r *reader) {
	r.reserved(25)
	t.Percent = uint8(r.quantity("Percentage", 7, Percent))
	t.MinBytesPerSecond = r.float("Min threshold", BytesPerSecond)
}

type countedThreshold struct {
	TLVHeader
	Count          uint8
	BytesPerSecond float32
}

func (t *countedThreshold) decode(r *reader) {
	r.reserved(27)
	t.Count = uint8(r.number("Count", 5))
	t.BytesPerSecond = r.float("Threshold", BytesPerSecond)
}

type countedRelativeThreshold struct {
	TLVHeader
	Percent, Count    uint8
	MinBytesPerSecond float32
}

func (t *countedRelativeThreshold) decode(r *reader) {
	t.Percent = uint8(r.quantity("Percentage", 7, Percent))
	r.reserved(20)
	t.Count = uint8(r.number("Count", 5))
	t.MinBytesPerSecond = r.float("Min threshold", BytesPerSecond)
}
