package pceps

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"
)

// A collector is a Handler that keeps what it is given.
type collector struct {
	statuses  []Status
	plaintext [2][]byte
}

func (c *collector) Changed(s Status) { c.statuses = append(c.statuses, s) }
func (c *collector) Lost(Side)        {}
func (c *collector) Plaintext(from Side, data []byte, _ int) {
	c.plaintext[from] = append(c.plaintext[from], data...)
}

func record(kind byte, body ...[]byte) []byte {
	content := slices.Concat(body...)
	return append(binary.BigEndian.AppendUint16([]byte{kind, 3, 3}, uint16(len(content))), content...)
}

// seal makes the TLS 1.3 record numbered seq.
func seal(c *recordCipher, seq byte, content []byte) []byte {
	sealed := record(typeApplicationData, make([]byte, len(content)+tagSize))
	nonce := c.iv
	nonce[nonceSize-1] ^= seq
	return c.aead.Seal(slices.Clone(sealed[:HeaderSize]), nonce[:], content, sealed[:HeaderSize])
}

// FuzzRecords checks that no bytes crash a session, and that how they are cut
// into segments changes nothing that is decrypted. inner is sealed with the
// right key, to reach what lies behind decryption.
func FuzzRecords(f *testing.F) {
	secret := testSecret[:32]
	var keys Keys
	keys.keep(testName, testSecret)
	keys.keep(secretName{labelClientTraffic, testName.client}, secret)
	keys.keep(secretName{labelServerTraffic, testName.client}, secret)
	cipher, err := findSuite(versionTLS13, 0x1301).cipher13(secret)
	if err != nil {
		f.Fatal(err)
	}
	client := record(typeHandshake, []byte{clientHello, 0, 0, 35, 3, 3}, testName.client[:], []byte{0})
	server12 := record(typeHandshake, []byte{serverHello, 0, 0, 38, 3, 3}, make([]byte, 33), []byte{0xc0, 0x2b, 0})
	server13 := record(typeHandshake, []byte{serverHello, 0, 0, 46, 3, 3}, make([]byte, 33), []byte{0x13, 1, 0, 0, 6, 0, 43, 0, 2, 3, 4})
	f.Add(client, server13, []byte("data\x17\x00"), uint8(0), uint8(1))
	f.Add(client, server13, []byte{keyUpdate, 0, 0, 1, 0, typeHandshake}, uint8(40), uint8(7))
	f.Add(client, slices.Concat(server12, record(typeChangeCipherSpec, []byte{1})), []byte{}, uint8(0), uint8(3))

	f.Fuzz(func(t *testing.T, client, server, inner []byte, loss, cut uint8) {
		run := func(size int) *collector {
			c := &collector{}
			s := NewSession(&keys, 0, c)
			write := func(from Side, data []byte) {
				for chunk := range slices.Chunk(data, size) {
					s.Write(from, chunk)
				}
			}
			write(0, client)
			write(1, server)
			if s.WantsKeys() {
				s.StopWaiting()
			}
			if loss > 0 {
				s.Lose(0, int64(loss))
			}
			write(0, seal(cipher, loss/minSealedRecord, inner))
			write(0, seal(cipher, loss/minSealedRecord+1, inner))
			return c
		}
		whole, pieces := run(1<<20), run(int(cut)+1)
		for side := range 2 {
			if !bytes.Equal(whole.plaintext[side], pieces.plaintext[side]) {
				t.Errorf("side %d: %q whole, %q in pieces", side, whole.plaintext[side], pieces.plaintext[side])
			}
		}
		if len(whole.plaintext[0]) > 0 && whole.statuses[len(whole.statuses)-1].Version == 0 {
			t.Errorf("plaintext with no version: %+v", whole.statuses)
		}
	})
}
