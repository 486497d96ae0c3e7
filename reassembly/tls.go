package reassembly

import "github.com/pcepdump/pcepdump/internal/input/pceps"

// A tlsLayer stands between a connection's streams and its messages once TLS
// has begun. It is the pceps.Handler of its session.
type tlsLayer struct {
	c       *conn
	session *pceps.Session
	framers [2]framer

	// at and end describe the bytes being written, and causes each side's last loss.
	at     moment
	end    int64
	causes [2]Cause
}

// enterTLS hands the rest of the direction to TLS.
func (f *framer) enterTLS() {
	c := f.c
	f.mode = ciphertext
	if c.tls != nil {
		return
	}
	c.tls = &tlsLayer{c: c, causes: [2]Cause{Lost, Lost}}
	for side := range Side(2) {
		c.tls.framers[side] = newFramer(c, side)
		c.tls.framers[side].decrypted = true
	}
	var client pceps.Side
	if !c.Handshake && c.Ends[0].Port() == Port && c.Ends[1].Port() != Port {
		client = 1
	}
	c.tls.session = pceps.NewSession(c.a.keys, client, c.tls)
}

// wantsKeys reports whether packets should wait for secrets that may yet come.
func (c *conn) wantsKeys() bool { return c.tls != nil && c.tls.session.WantsKeys() }

func (t *tlsLayer) write(from Side, data []byte, p piece) {
	t.at, t.end = p.at, p.end
	t.session.Write(pceps.Side(from), data)
}

func (t *tlsLayer) lose(from Side, n int64, cause Cause, at *moment) {
	t.at, t.causes[from] = *at, cause
	t.session.Lose(pceps.Side(from), n)
}

func (t *tlsLayer) stopWaiting(at *moment) {
	t.at = *at
	t.session.StopWaiting()
}

func (t *tlsLayer) Changed(s pceps.Status) {
	e := t.c.newEvent(Secured, Side(s.Client), 0, &t.at)
	e.TLS = &TLS{State: TLSState(s.State), Version: s.Version, CipherSuite: s.CipherSuite, OfferedVersion: s.Offered, Client: Side(s.Client)}
	t.c.a.handle(e)
}

func (t *tlsLayer) Plaintext(from pceps.Side, data []byte, unread int) {
	if len(data) > 0 {
		t.framers[from].write(data, t.end-int64(unread), &t.at)
	}
}

func (t *tlsLayer) Lost(from pceps.Side) {
	f := &t.framers[from]
	f.settle()
	t.c.gap(f.from, t.causes[from], &t.at)
	f.lose(unknownSize, t.causes[from])
}
