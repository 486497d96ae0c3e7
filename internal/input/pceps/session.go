package pceps

// State says whether a session can be read, or why not.
type State uint8

// The states of a session, numbered as reassembly.TLSState is.
const (
	Handshake State = iota + 1
	Decrypted
	NoKeys
	WrongKeys
	UnsupportedCipher
	Gap
)

// A Side is one end of the connection: 0 or 1.
type Side uint8

// Status is what is known of a session.
type Status struct {
	State                State
	Version, CipherSuite uint16
	// Offered is the version field of the ClientHello.
	Offered uint16
	Client  Side
}

// A Handler receives what a Session finds.
type Handler interface {
	// Changed is called with each new Status, before the data that it concerns.
	Changed(Status)
	// Plaintext is application data, valid until it returns. Its record ended
	// unread bytes before the end of what was written.
	Plaintext(from Side, data []byte, unread int)
	// Lost says that application data may be missing here.
	Lost(from Side)
}

// A Session follows both directions of one TLS connection. They must be
// written to it in causal order.
type Session struct {
	keys    *Keys
	handler Handler

	status, published Status
	// hopeless is the state of a session that no key can help.
	hopeless       State
	client, server *hello
	suite          *suite
	master         []byte // the secret of TLS 1.2
	directions     [2]direction

	keyed     bool // both directions have a cipher
	impatient bool // missing keys are no longer waited for
	decrypted bool // application data has been read
}

// NewSession returns a session whose client is taken to be the given side until
// a hello shows better. keys may be nil.
func NewSession(keys *Keys, client Side, handler Handler) *Session {
	return &Session{keys: keys, handler: handler, status: Status{Client: client}, impatient: keys == nil}
}

// Write takes the next bytes that a side sent.
func (s *Session) Write(from Side, data []byte) {
	for len(data) > 0 && s.hopeless == 0 {
		record, rest, skipped := s.directions[from].records.next(data)
		if data = rest; skipped > 0 {
			s.miss(from, int64(skipped))
		}
		if record != nil && s.hopeless == 0 {
			s.record(from, record, len(rest))
			s.publish()
		}
	}
}

// Lose says that the next n bytes that a side sent are missing.
func (s *Session) Lose(from Side, n int64) {
	records := &s.directions[from].records
	n += int64(len(records.partial))
	records.lose()
	s.miss(from, n)
}

// WantsKeys looks for the session's secrets, and reports whether it is worth
// holding back further bytes until they come.
func (s *Session) WantsKeys() bool {
	return !s.impatient && s.suite != nil && s.hopeless == 0 && !s.findKeys()
}

// StopWaiting makes WantsKeys false. Keys that come later are used from then on.
func (s *Session) StopWaiting() {
	s.impatient = true
	s.publish()
}

func (s *Session) miss(from Side, n int64) {
	if s.hopeless != 0 {
		return
	}
	// Only the second ClientHello, after a HelloRetryRequest, can be done without.
	if s.server == nil && (s.client == nil || from != s.status.Client) {
		s.hopeless = Gap
	}
	d := &s.directions[from]
	d.problem, d.handshake = Gap, handshakeReader{}
	d.doubt += uint64(n/minSealedRecord) + 1
	s.publish()
	s.handler.Lost(from)
}

func (s *Session) record(from Side, record []byte, unread int) {
	d := &s.directions[from]
	switch kind := record[0]; {
	case kind == typeApplicationData || d.sealing:
		s.sealed(from, record, unread)
	case kind == typeChangeCipherSpec:
		// In TLS 1.3 it means nothing (RFC 8446 §5).
		d.sealing = s.server != nil && s.server.version == versionTLS12
	case kind == typeHandshake:
		d.handshake.read(record[HeaderSize:], func(kind byte, body []byte) { s.hello(from, kind, body) })
	}
}

func (s *Session) hello(from Side, kind byte, body []byte) {
	if s.hopeless != 0 {
		return
	}
	if s.server != nil {
		if kind == newSessionTicket {
			s.keys.keepResumable(parseTicket(body), s.master)
		}
		return
	}
	switch kind {
	case clientHello:
		if h, ok := parseClientHello(body); ok {
			s.client, s.status.Client = &h, from
			return
		}
	case serverHello:
		if h, ok := parseServerHello(body); ok {
			s.choose(from, h)
			return
		}
	}
	s.hopeless = Gap
}

// choose takes the server's choice of version and cipher suite.
func (s *Session) choose(server Side, h hello) {
	s.status.Version, s.status.CipherSuite, s.status.Client = h.version, h.suite, server^1
	if s.client != nil {
		s.status.Offered = s.client.version
	}
	if h.asksForRetry() {
		return
	}
	s.server, s.suite = &h, findSuite(h.version, h.suite)
	if s.suite == nil || h.compressed {
		s.hopeless = UnsupportedCipher
	} else if s.client == nil {
		s.hopeless = Gap
	}
}

func (s *Session) publish() {
	if s.status.State = s.state(); s.status != s.published {
		s.published = s.status
		s.handler.Changed(s.status)
	}
}

func (s *Session) state() State {
	a, b := &s.directions[0], &s.directions[1]
	switch {
	case s.hopeless != 0:
		return s.hopeless
	case !s.keyed && s.impatient && a.unopened+b.unopened > 0:
		return NoKeys
	case a.problem == WrongKeys || b.problem == WrongKeys:
		return WrongKeys
	case a.problem == Gap || b.problem == Gap:
		return Gap
	case s.decrypted:
		return Decrypted
	}
	return Handshake
}
