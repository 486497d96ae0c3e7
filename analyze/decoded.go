package analyze

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
)

// decodedAhead is how many events are decoded before the first of them is judged. Decoding and
// judging together overflow the processor's cache of instructions, and decoding alone does not.
const decodedAhead = 24

// decoded is the message of one event, in memory that the next reuses.
type decoded struct {
	decoder dissect.Decoder
	message *dissect.Message // nil for another kind of event
	fields  []dissect.Field
}

func (d *decoded) decode(event *reassembly.Event, options *Options) {
	switch {
	case event.Kind != reassembly.Message:
		d.message = nil
	case options.RecordFields:
		d.message, d.fields = d.decoder.DecodeFields(event.Data)
	default:
		d.decoder.DeferHops = options.OnMessage == nil && len(options.CustomRules) == 0
		d.message = d.decoder.Decode(event.Data)
	}
}
