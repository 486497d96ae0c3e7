package pcepstest

import (
	"crypto/tls"
	"errors"
	"io"
	"net"
	"slices"
	"sync"

	"github.com/pcepdump/pcepdump/reassembly"
)

// An end is one side of a connection in memory. It is the net.Conn under its TLS.
type end struct {
	net.Conn // nil: crypto/tls calls only Read and Write here
	tls      *tls.Conn
	peer     *end
	wire     *wire
	inbox    []byte

	next uint32
	// seqs maps sequence numbers in the clear to those of the secured stream.
	seqs map[uint32]uint32
}

// A wire records what both ends write, in order.
type wire struct {
	sync.Mutex
	changed *sync.Cond
	flights []flight
	failed  bool
	started bool
}

type flight struct {
	from *end
	data []byte
}

func newEnds(clientConfig, serverConfig *tls.Config) (client, server *end) {
	w := &wire{}
	w.changed = sync.NewCond(w)
	client, server = &end{wire: w, seqs: map[uint32]uint32{}}, &end{wire: w, seqs: map[uint32]uint32{}}
	client.peer, server.peer = server, client
	client.tls, server.tls = tls.Client(client, clientConfig), tls.Server(server, serverConfig)
	return client, server
}

func (e *end) Write(data []byte) (int, error) {
	e.wire.Lock()
	defer e.wire.Unlock()
	e.wire.flights = append(e.wire.flights, flight{e, slices.Clone(data)})
	e.peer.inbox = append(e.peer.inbox, data...)
	e.wire.changed.Broadcast()
	return len(data), nil
}

func (e *end) Read(data []byte) (int, error) {
	e.wire.Lock()
	defer e.wire.Unlock()
	for len(e.inbox) == 0 {
		if e.wire.failed {
			return 0, io.EOF
		}
		e.wire.changed.Wait()
	}
	n := copy(data, e.inbox)
	e.inbox = e.inbox[n:]
	return n, nil
}

func (e *end) handshake() error {
	err := e.tls.Handshake()
	if err != nil {
		e.wire.Lock()
		defer e.wire.Unlock()
		e.wire.failed = true
		e.wire.changed.Broadcast()
	}
	return err
}

// startTLS has the client e and its peer exchange StartTLS and shake hands.
func (e *end) startTLS() error {
	message := []byte{0x20, 13, 0, 4}
	e.wire.started, e.wire.flights = true, []flight{{e, message}, {e.peer, message}}
	server := make(chan error)
	go func() { server <- e.peer.handshake() }()
	return errors.Join(e.handshake(), <-server)
}

// secure returns the segments that stand for s.
func (e *end) secure(s reassembly.Segment, recordSize, segmentSize int) (out []reassembly.Segment, err error) {
	if s.Flags&reassembly.SYN != 0 {
		e.next = s.Seq + 1
		return []reassembly.Segment{s}, nil
	}
	if !e.wire.started {
		if err := e.startTLS(); err != nil {
			return nil, err
		}
		for _, f := range e.wire.flights {
			template := reassembly.Segment{Time: s.Time, Src: s.Src, Dst: s.Dst, Ack: f.from.peer.next, Flags: reassembly.ACK}
			if f.from != e {
				template.Src, template.Dst = s.Dst, s.Src
			}
			out = append(out, f.from.segments(template, f.data, segmentSize)...)
		}
		e.peer.seqs[s.Ack] = e.peer.next
	}
	e.wire.flights = nil
	var records []byte
	for chunk := range slices.Chunk(s.Payload, recordSize) {
		if _, err := e.tls.Write(chunk); err != nil {
			return nil, err
		}
		// Reading takes session tickets too, so that a later connection can resume.
		if _, err := io.ReadFull(e.peer.tls, make([]byte, len(chunk))); err != nil {
			return nil, err
		}
	}
	for _, f := range e.wire.flights {
		records = append(records, f.data...)
	}
	end := s.Seq + uint32(len(s.Payload))
	s.Ack = e.peer.seqs[s.Ack]
	out = append(out, e.segments(s, records, segmentSize)...)
	if s.Flags&reassembly.FIN != 0 {
		e.seqs[end] = e.next
		end, e.next = end+1, e.next+1
	}
	e.seqs[end] = e.next
	return out, nil
}

// segments sends data in at least one copy of template.
func (e *end) segments(template reassembly.Segment, data []byte, size int) (out []reassembly.Segment) {
	for len(out) == 0 || len(data) > 0 {
		s, n := template, min(size, len(data))
		s.Seq, s.Payload, data = e.next, data[:n], data[n:]
		if len(data) > 0 {
			s.Flags &^= reassembly.FIN
		}
		e.next += uint32(n)
		out = append(out, s)
	}
	return out
}
