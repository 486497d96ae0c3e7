// Package pceplayer makes PCEP a gopacket layer.
//
// A layer is one message. It sees only the TCP segment in hand, so a message
// that spans segments is an error here: use package reassembly for streams.
package pceplayer

import (
	"encoding/binary"
	"errors"

	"github.com/google/gopacket"
	"github.com/google/gopacket/layers"

	"github.com/pcepdump/pcepdump/dissect"
)

// Port is PCEP's TCP port.
const Port = 4189

// LayerType is the type of [PCEP]. Its number is the port's.
var LayerType = gopacket.RegisterLayerType(Port, gopacket.LayerTypeMetadata{Name: "PCEP", Decoder: gopacket.DecodeFunc(decode)})

// The errors of [PCEP.DecodeFromBytes]. What is malformed within a message is
// no error: it is in the message's Faults.
var (
	ErrTruncated = errors.New("the PCEP message continues in a later segment; reassemble the stream first")
	ErrNotPCEP   = errors.New("the segment does not start with a PCEP header; reassemble the stream first")
)

// Register makes gopacket decode a TCP port's payload as PCEP. That setting is
// the whole program's, so make it before decoding starts. For gopacket.NewPacket,
// also set the option DecodeStreamsAsDatagrams.
func Register(port layers.TCPPort) { layers.RegisterTCPPortLayerType(port, LayerType) }

// PCEP is a gopacket.DecodingLayer and a gopacket.ApplicationLayer. Its payload
// is the segment's further messages, which gopacket.NewPacket makes into further
// layers. A DecodingLayerParser decodes them into this same value, one over
// another; to see each, use [PCEP.DecodeFromBytes] on the TCP payload and then
// on each Payload in turn.
type PCEP struct {
	layers.BaseLayer
	// Message is valid until the next call of DecodeFromBytes.
	Message *dissect.Message

	decoder dissect.Decoder
}

// DecodeFromBytes decodes the message at the start of data. Once warm, it does not allocate.
func (p *PCEP) DecodeFromBytes(data []byte, feedback gopacket.DecodeFeedback) error {
	const headerSize, version = 4, 1
	p.BaseLayer, p.Message = layers.BaseLayer{}, nil
	length := headerSize
	if len(data) >= headerSize {
		length = int(binary.BigEndian.Uint16(data[2:]))
	}
	switch {
	case length < headerSize || len(data) > 0 && data[0]>>5 != version:
		return ErrNotPCEP
	case length > len(data):
		feedback.SetTruncated()
		return ErrTruncated
	}
	p.Contents, p.BaseLayer.Payload = data[:length], data[length:]
	p.Message = p.decoder.Decode(p.Contents)
	return nil
}

// LayerType returns [LayerType].
func (p *PCEP) LayerType() gopacket.LayerType { return LayerType }

// CanDecode returns [LayerType].
func (p *PCEP) CanDecode() gopacket.LayerClass { return LayerType }

// NextLayerType returns [LayerType] if the segment has more after this message.
func (p *PCEP) NextLayerType() gopacket.LayerType {
	if len(p.Payload()) == 0 {
		return gopacket.LayerTypeZero
	}
	return LayerType
}

// Payload returns what follows this message in its segment.
func (p *PCEP) Payload() []byte { return p.BaseLayer.Payload }

// String returns the message's type. It keeps gopacket's dumps out of the decoder's memory.
func (p *PCEP) String() string {
	if p.Message == nil {
		return "no message"
	}
	return p.Message.Type.String()
}

func decode(data []byte, builder gopacket.PacketBuilder) error {
	layer := new(PCEP)
	if err := layer.DecodeFromBytes(data, builder); err != nil {
		return err
	}
	builder.AddLayer(layer)
	builder.SetApplicationLayer(layer)
	if len(layer.Payload()) == 0 {
		return nil
	}
	return builder.NextDecoder(gopacket.DecodeFunc(decode))
}
