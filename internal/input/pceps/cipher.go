package pceps

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/binary"
	"hash"
	"slices"

	"golang.org/x/crypto/chacha20poly1305"
)

const (
	versionTLS12 = 0x0303
	versionTLS13 = 0x0304

	masterSecretSize = 48
	nonceSize        = 12
)

// A suite is what the record layer needs to know of a cipher suite.
type suite struct {
	keySize int
	// explicitNonce is how much of the nonce a TLS 1.2 record carries (RFC 5288 §3).
	explicitNonce int
	hash          func() hash.Hash
	aead          func(key []byte) (cipher.AEAD, error)
}

// findSuite returns nil for a version or a suite that is not implemented.
func findSuite(version, id uint16) *suite {
	switch version {
	case versionTLS13:
		switch id {
		case 0x1301:
			return &suite{16, 0, sha256.New, newGCM}
		case 0x1302:
			return &suite{32, 0, sha512.New384, newGCM}
		case 0x1303:
			return &suite{32, 0, sha256.New, chacha20poly1305.New}
		}
	case versionTLS12:
		// The key exchanges differ, but the key log gives their result.
		switch id {
		case 0x009c, 0x009e, 0x00a2, 0x00a8, 0x00aa, 0x00ac, 0xc02b, 0xc02d, 0xc02f, 0xc031:
			return &suite{16, 8, sha256.New, newGCM}
		case 0x009d, 0x009f, 0x00a3, 0x00a9, 0x00ab, 0x00ad, 0xc02c, 0xc02e, 0xc030, 0xc032:
			return &suite{32, 8, sha512.New384, newGCM}
		case 0xcca8, 0xcca9, 0xccaa, 0xccab, 0xccac, 0xccad, 0xccae:
			return &suite{32, 0, sha256.New, chacha20poly1305.New}
		}
	}
	return nil
}

func newGCM(key []byte) (cipher.AEAD, error) {
	block, err := aes.NewCipher(key)
	if err != nil {
		return nil, err
	}
	return cipher.NewGCM(block)
}

// A recordCipher opens the records of one direction.
type recordCipher struct {
	suite  *suite
	aead   cipher.AEAD
	iv     [nonceSize]byte
	secret []byte // the traffic secret; nil in TLS 1.2

	// Scratch space, so that opening a record allocates nothing.
	nonce      [nonceSize]byte
	additional [13]byte
	plain      []byte
}

func (s *suite) newCipher(key, iv, secret []byte) (*recordCipher, error) {
	aead, err := s.aead(key)
	c := &recordCipher{suite: s, aead: aead, secret: secret}
	copy(c.iv[:], iv)
	return c, err
}

// cipher13 derives the keys of a traffic secret (RFC 8446 §7.3).
func (s *suite) cipher13(secret []byte) (*recordCipher, error) {
	key, err := s.expandLabel(secret, "key", s.keySize)
	if err != nil {
		return nil, err
	}
	iv, err := s.expandLabel(secret, "iv", nonceSize)
	if err != nil {
		return nil, err
	}
	return s.newCipher(key, iv, secret)
}

// updated returns the cipher that follows a KeyUpdate (RFC 8446 §7.2).
func (c *recordCipher) updated() (*recordCipher, error) {
	secret, err := c.suite.expandLabel(c.secret, "traffic upd", len(c.secret))
	if err != nil {
		return nil, err
	}
	return c.suite.cipher13(secret)
}

// expandLabel is HKDF-Expand-Label with an empty context (RFC 8446 §7.1).
func (s *suite) expandLabel(secret []byte, label string, size int) ([]byte, error) {
	label = "tls13 " + label
	info := slices.Concat([]byte{0, byte(size), byte(len(label))}, []byte(label), []byte{0})
	return hkdf.Expand(s.hash, secret, string(info), size)
}

// cipher12 derives one direction's keys from the master secret (RFC 5246 §5, §6.3).
func (s *suite) cipher12(master []byte, client, server random, fromClient bool) (*recordCipher, error) {
	mac := func(parts ...[]byte) []byte {
		h := hmac.New(s.hash, master)
		h.Write(slices.Concat(parts...))
		return h.Sum(nil)
	}
	ivSize := nonceSize - s.explicitNonce
	seed := slices.Concat([]byte("key expansion"), server[:], client[:])
	var block []byte
	for a := mac(seed); len(block) < 2*(s.keySize+ivSize); a = mac(a) {
		block = append(block, mac(a, seed)...)
	}
	key, iv := block, block[2*s.keySize:]
	if !fromClient {
		key, iv = key[s.keySize:], iv[ivSize:]
	}
	return s.newCipher(key[:s.keySize], iv[:ivSize], nil)
}

// open decrypts record as the one numbered seq. The content is valid until the next call.
func (c *recordCipher) open(record []byte, seq uint64) (kind byte, content []byte, ok bool) {
	body, explicit := record[HeaderSize:], c.suite.explicitNonce
	if len(body) < explicit+tagSize {
		return 0, nil, false
	}
	c.nonce = c.iv
	if explicit > 0 {
		copy(c.nonce[nonceSize-explicit:], body)
	} else {
		binary.BigEndian.PutUint64(c.nonce[4:], binary.BigEndian.Uint64(c.iv[4:])^seq)
	}
	body = body[explicit:]
	additional := record[:HeaderSize]
	if c.secret == nil { // RFC 5246 §6.2.3.3
		additional = append(binary.BigEndian.AppendUint64(c.additional[:0], seq), record[:3]...)
		additional = binary.BigEndian.AppendUint16(additional, uint16(len(body)-tagSize))
	}
	c.plain = slices.Grow(c.plain[:0], len(body))
	content, err := c.aead.Open(c.plain, c.nonce[:], body, additional)
	if err != nil {
		return 0, nil, false
	}
	if c.secret == nil {
		return record[0], content, true
	}
	// The true type is the last byte before the padding (RFC 8446 §5.2).
	for i, b := range slices.Backward(content) {
		if b != 0 {
			return b, content[:i], true
		}
	}
	return 0, nil, true
}
