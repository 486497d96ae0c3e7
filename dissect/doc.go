// Package dissect decodes PCEP messages into typed values, and encodes them.
//
// A [Message] lists its objects in wire order, and again grouped by the
// grammar: a PCRpt is a list of state reports, a PCErr a list of errors with
// their requests. Decoding never stops at a fault. A piece that is malformed or
// unknown keeps its bytes, as a [RawObject], [RawTLV] or [RawSubobject], and
// the rest of the message is still decoded.
//
// [Decoder.DecodeFields] also gives every field with its name, value and bytes,
// for showing a message. Rare pieces, whose structs are not exported, can be
// read only that way. Package pceplayer makes PCEP a gopacket layer.
//
// [Message.MarshalBinary] encodes a message that was decoded, changed or built
// from struct literals.
//
// # Memory
//
// A [Decoder] reuses its memory, so it does not allocate once it is warm,
// except for the text of a [Fault]. What it returns is valid until its next
// call. [Decode] returns a message that the caller owns. Neither keeps a
// reference to its input. A Decoder also reuses any slice that was put into its
// message, so take a message that is to be changed from [Decode].
//
// # Adding a type
//
// Write a struct that embeds [ObjectHeader], [TLVHeader] or [SubobjectHeader].
// Give it a describe method that names the fields in the order of the RFC's
// diagram. That one method decodes, encodes, and makes the field tree, the JSON
// and the byte ranges. Then add a row to the table of its kind in catalogue.go,
// and a test vector. docs/extending.md has the details.
package dissect
