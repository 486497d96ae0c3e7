package pceps

import "cmp"

const (
	// maxDoubt is how many record numbers are tried after a loss.
	maxDoubt = 4096
	// maxFailures is how many records in a row may fail before that search stops.
	maxFailures = 64
	// maxHandshakeRecords is more encrypted records than a TLS 1.3 handshake takes.
	maxHandshakeRecords = 64
	// sealedAlertSize is the size of a TLS 1.3 record that holds an alert.
	sealedAlertSize = minSealedRecord + 3
)

// A direction is what one side sends.
type direction struct {
	records   recordReader
	handshake handshakeReader
	// sealing says that a TLS 1.2 ChangeCipherSpec has passed.
	sealing bool

	cipher *recordCipher
	// The number of the next record is between seq and seq+doubt.
	seq, doubt uint64
	// unopened counts the encrypted records since the last that could be read.
	unopened uint64
	failures int
	opened   bool // the cipher has worked
	// peerFinished says that the peer has shown this side's handshake to be over.
	peerFinished bool
	problem      State
}

// findKeys reports whether both directions have a cipher, after looking in the key log.
func (s *Session) findKeys() bool {
	if s.keyed {
		return true
	}
	client, server := s.newCipher(true), s.newCipher(false)
	if client == nil || server == nil {
		return false
	}
	s.directions[s.status.Client].cipher, s.directions[s.status.Client^1].cipher = client, server
	s.keyed = true
	for side := range Side(2) {
		// Some of the records that went by were the handshake's, with numbers of their own.
		d := &s.directions[side]
		unsure := min(d.unopened, maxHandshakeRecords)
		d.seq, d.doubt = d.unopened-unsure, d.doubt+unsure
		if s.published.State == NoKeys {
			s.handler.Lost(side)
		}
	}
	return true
}

func (s *Session) newCipher(fromClient bool) (cipher *recordCipher) {
	var err error
	if s.server.version == versionTLS13 {
		name := secretName{labelServerTraffic, s.client.random}
		if fromClient {
			name.label = labelClientTraffic
		}
		if secret := s.keys.secret(name, s.suite.hash().Size()); secret != nil {
			cipher, err = s.suite.cipher13(secret)
		}
	} else if s.findMaster() {
		cipher, err = s.suite.cipher12(s.master, s.client.random, s.server.random, fromClient)
	}
	if err != nil { // a FIPS mode forbids the cipher
		s.hopeless = UnsupportedCipher
		return nil
	}
	return cipher
}

// findMaster looks for the master secret. That of a resumed session is the
// earlier one's, and crypto/tls does not log it again.
func (s *Session) findMaster() bool {
	s.master = s.keys.secret(secretName{labelMaster, s.client.random}, masterSecretSize)
	if resumed := s.server.sessionID != "" && s.server.sessionID == s.client.sessionID; resumed && s.master == nil {
		s.master = s.keys.secret(resumableName(cmp.Or(s.client.ticket, s.client.sessionID)), masterSecretSize)
	}
	s.keys.keepResumable(s.server.sessionID, s.master)
	return s.master != nil
}

// sealed takes an encrypted record. TLS 1.3 handshake records are told by their
// failing to open, so the handshake's secrets need not be in the key log.
func (s *Session) sealed(from Side, record []byte, unread int) {
	d, peer := &s.directions[from], &s.directions[from^1]
	fromClient := from == s.status.Client
	if s.server == nil {
		if s.client == nil || !fromClient {
			s.hopeless = Gap
		}
		s.handler.Lost(from) // or else early data, which is not decrypted
		return
	}
	if fromClient && len(record) > sealedAlertSize {
		peer.peerFinished = true
	}
	if !s.findKeys() {
		d.unopened++
		return
	}
	kind, content, skipped, ok := d.open(record)
	if !ok {
		s.failed(from)
		return
	}
	if skipped {
		s.handler.Lost(from)
	}
	switch {
	case kind == typeApplicationData:
		if !fromClient && d.peerFinished {
			peer.peerFinished = true
		}
		s.decrypted = true
		s.publish()
		s.handler.Plaintext(from, content, unread)
	case kind == typeHandshake && s.server.version == versionTLS13:
		d.handshake.read(content, func(kind byte, _ []byte) { s.afterHandshake(d, kind) })
	case kind == typeChangeCipherSpec: // renegotiation
		s.hopeless = UnsupportedCipher
	}
}

func (s *Session) afterHandshake(d *direction, kind byte) {
	if kind != keyUpdate {
		return
	}
	if next, err := d.cipher.updated(); err == nil {
		d.cipher, d.seq = next, 0
	}
}

// open decrypts the next record, and reports whether earlier ones were skipped.
func (d *direction) open(record []byte) (kind byte, content []byte, skipped, ok bool) {
	tries := min(d.doubt, maxDoubt)
	if d.failures >= maxFailures {
		tries = 0
	}
	for ahead := range tries + 1 {
		if kind, content, ok = d.cipher.open(record, d.seq+ahead); ok {
			d.seq += ahead + 1
			d.doubt, d.unopened, d.failures, d.problem, d.opened = 0, 0, 0, 0, true
			return kind, content, ahead > 0, true
		}
	}
	d.unopened++
	d.failures++
	return 0, nil, false, false
}

// failed decides what it means that a record did not open.
func (s *Session) failed(from Side) {
	d := &s.directions[from]
	switch {
	case d.opened || d.problem == Gap:
		d.problem = Gap
		d.doubt++
	case s.server.version == versionTLS12 || d.peerFinished || d.unopened > maxHandshakeRecords:
		d.problem = WrongKeys
	default:
		return // part of the handshake
	}
	s.publish()
	if s.decrypted {
		s.handler.Lost(from)
	}
}
