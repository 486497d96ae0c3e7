package reassembly_test

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/pceps/pcepstest"
	"github.com/pcepdump/pcepdump/reassembly"
)

const (
	secured   = ">StartTLS <StartTLS tls:handshake tls:handshake "
	decrypted = secured + "tls:decrypted >Open <Open >a >b <c >d "
	closed    = ">FIN <FIN [closed]"
)

var versions = []uint16{tls.VersionTLS12, tls.VersionTLS13}

// session lasts longer than secrets are waited for on a live capture.
func session(l *link) []segment {
	return join(l.opened(), l.send(pcc, report("a"), report("b")), l.wait(time.Minute),
		l.send(pce, report("c")), l.send(pcc, report("d")), l.finish())
}

func keyLog(t testing.TB, text []byte) *reassembly.KeyLog {
	var keys reassembly.KeyLog
	if err := keys.Add(text); err != nil {
		t.Fatal(err)
	}
	return &keys
}

func decrypt(t testing.TB, keys []byte, segments ...[]segment) *recorder {
	return newRecorder(t, keyLog(t, keys)).add(segments...).flush()
}

func (r *recorder) lastTLS() reassembly.TLS {
	events := r.only(reassembly.Secured)
	if len(events) == 0 {
		r.t.Fatalf("no TLS in %s", r.transcript())
	}
	return *events[len(events)-1].TLS
}

// forVersions runs a test on the same session under TLS 1.2 and 1.3. The last
// six segments are a and b, c, d, and the three that finish.
func forVersions(t *testing.T, test func(t *testing.T, c pcepstest.Capture)) {
	for _, version := range versions {
		t.Run(tls.VersionName(version), func(t *testing.T) {
			test(t, pcepstest.Secure(t, session(newLink()), pcepstest.Options{Version: version}))
		})
	}
}

func withSuite(id uint16) pcepstest.Options {
	return pcepstest.Options{Version: tls.VersionTLS12, Configure: func(client, _ *tls.Config) { client.CipherSuites = []uint16{id} }}
}

func TestDecryption(t *testing.T) {
	for name, options := range map[string]pcepstest.Options{
		"TLS 1.3":               {},
		"AES-128-GCM":           withSuite(tls.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256),
		"AES-256-GCM":           withSuite(tls.TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384),
		"ChaCha20":              withSuite(tls.TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256),
		"HelloRetryRequest":     {Configure: func(_, server *tls.Config) { server.CurvePreferences = []tls.CurveID{tls.CurveP384} }},
		"no client certificate": {Configure: func(_, server *tls.Config) { server.ClientAuth = tls.NoClientCert }},
	} {
		for _, sizes := range [][2]int{{0, 0}, {7, 0}, {0, 1}, {13, 11}} {
			t.Run(fmt.Sprint(name, sizes), func(t *testing.T) {
				options.RecordSize, options.SegmentSize = sizes[0], sizes[1]
				c := pcepstest.Secure(t, session(newLink()), options)
				r := decrypt(t, c.KeyLog, c.Segments)
				r.want(decrypted + closed)
				if got := r.lastTLS(); got.Version != cmp.Or(options.Version, tls.VersionTLS13) || got.CipherSuite == 0 || got.Client != pcc {
					t.Errorf("%+v", got)
				}
			})
		}
	}
}

func TestResumption(t *testing.T) {
	for _, version := range versions {
		resumed := false
		l := newLink()
		c := pcepstest.Secure(t, join(session(l), session(l.again(77, 88))), pcepstest.Options{
			Version: version,
			Configure: func(client, _ *tls.Config) {
				client.VerifyConnection = func(s tls.ConnectionState) error {
					resumed = s.DidResume
					return nil
				}
			},
		})
		if !resumed {
			t.Fatal("the second connection did not resume")
		}
		decrypt(t, c.KeyLog, c.Segments).want(decrypted + closed + " " + decrypted + closed)
	}
}

func TestWhyTLSCannotBeRead(t *testing.T) {
	forVersions(t, func(t *testing.T, c pcepstest.Capture) {
		assemble(t, c.Segments).want(secured + "tls:no-keys " + closed)
		decrypt(t, nil, c.Segments).want(secured + "tls:no-keys " + closed)
		wrong := regexp.MustCompile(`(?m).{8}$`).ReplaceAll(c.KeyLog, []byte("00000000"))
		decrypt(t, wrong, c.Segments).want(secured + "tls:wrong-keys " + closed)
	})
	c := pcepstest.Secure(t, session(newLink()), withSuite(tls.TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA))
	decrypt(t, c.KeyLog, c.Segments).want(">StartTLS <StartTLS tls:handshake tls:unsupported " + closed)

	c = pcepstest.Secure(t, session(newLink()), pcepstest.Options{})
	for _, label := range []string{"CLIENT", "SERVER"} {
		wrong := regexp.MustCompile(`(?m)^(`+label+`_TRAFFIC.*).{8}$`).ReplaceAll(c.KeyLog, []byte("${1}00000000"))
		if got := decrypt(t, wrong, c.Segments).lastTLS().State; got != reassembly.TLSWrongKeys {
			t.Errorf("only the %s secret is wrong: state %d", label, got)
		}
	}
}

func TestDecryptionResumesAfterALostRecord(t *testing.T) {
	forVersions(t, func(t *testing.T, c pcepstest.Capture) {
		n := len(c.Segments)
		decrypt(t, c.KeyLog, c.Segments[:n-6], c.Segments[n-5:]).
			want(secured + "tls:decrypted >Open <Open >(lost) tls:gap >(lost) <c >(lost) tls:decrypted >d " + closed)
	})
}

func TestCiphertextIsNeverFramed(t *testing.T) {
	forVersions(t, func(t *testing.T, c pcepstest.Capture) {
		sent := []string{"StartTLS", "Open", "a", "b", "c", "d"}
		check := func(what string, r *recorder) *recorder {
			for _, e := range r.only(reassembly.Message, reassembly.Unframed) {
				if e.Kind == reassembly.Unframed || !slices.Contains(sent, nameOf(e.Data)) {
					t.Errorf("%s: %s", what, r.transcript())
				}
			}
			return r
		}
		const serverHello = 7
		for i := range len(c.Segments) - 4 {
			r := check(fmt.Sprint("without packet ", i), decrypt(t, c.KeyLog, c.Segments[:i], c.Segments[i+1:]))
			if state := r.lastTLS().State; state != reassembly.TLSGap && !strings.Contains(r.transcript(), "<c") {
				t.Errorf("without packet %d: %s", i, r.transcript())
			}
			r = check(fmt.Sprint("from packet ", i), decrypt(t, c.KeyLog, c.Segments[i:]))
			if i >= serverHello && r.lastTLS().State != reassembly.TLSGap {
				t.Errorf("from packet %d: %s", i, r.transcript())
			}
		}
		for side, end := range newLink().ends {
			one := slices.DeleteFunc(slices.Clone(c.Segments), func(s segment) bool { return s.Src != end })
			if r := check("one direction", decrypt(t, c.KeyLog, one)); r.lastTLS().State != reassembly.TLSGap {
				t.Errorf("only side %d: %s", side, r.transcript())
			}
		}
	})
}

func TestRefusedStartTLS(t *testing.T) {
	l := newLink()
	refusal := []byte{0x20, 6, 0, 12, 13, 0x10, 0, 8, 0, 0, 25, 4}
	assemble(t, l.handshake(), l.send(pcc, startTLS), l.send(pce, refusal), l.send(pcc, open), l.send(pce, open)).
		want(">StartTLS <Err >Open <Open [eof]")
}

func TestOldStartTLS(t *testing.T) {
	c := pcepstest.Secure(t, session(newLink()), pcepstest.Options{})
	old := edit(c.Segments, func(s *segment) {
		if bytes.Equal(s.Payload, startTLS) {
			s.Payload = []byte{0x20, 20, 0, 4}
		}
	})
	decrypt(t, c.KeyLog, old).want(strings.ReplaceAll(decrypted, "StartTLS", "type20") + closed)
}

func TestLateKeys(t *testing.T) {
	forVersions(t, func(t *testing.T, c pcepstest.Capture) {
		early, late := c.Segments[:len(c.Segments)-5], c.Segments[len(c.Segments)-5:]
		t.Run("at the end of the file", func(t *testing.T) {
			keys := keyLog(t, nil)
			r := newRecorder(t, keys).add(c.Segments)
			if err := keys.Add(c.KeyLog); err != nil {
				t.Fatal(err)
			}
			r.flush().want(decrypted + closed)
		})
		t.Run("in a growing log", func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "keys.log")
			write := func(text []byte) {
				if err := os.WriteFile(path, text, 0o600); err != nil {
					t.Fatal(err)
				}
			}
			write(c.KeyLog[:len(c.KeyLog)-21])
			var keys reassembly.KeyLog
			if err := keys.Follow(path); err != nil {
				t.Fatal(err)
			}
			r := newRecorder(t, &keys).add(early)
			write(c.KeyLog)
			r.Advance(epoch.Add(time.Second))
			r.want(secured + "tls:decrypted >Open <Open >a >b")
		})
		t.Run("after the wait", func(t *testing.T) {
			keys := keyLog(t, nil)
			r := newRecorder(t, keys).add(early)
			r.Advance(epoch.Add(6 * time.Second))
			r.want(secured + "tls:no-keys")
			if err := keys.Add(c.KeyLog); err != nil {
				t.Fatal(err)
			}
			r.add(late).flush().want(secured + "tls:no-keys >(lost) <(lost) tls:decrypted <c >(lost) >d " + closed)
		})
		t.Run("past the limit", func(t *testing.T) {
			r := newRecorder(t, keyLog(t, nil))
			r.SetLimits(10, 1000, 1000)
			r.add(c.Segments).want(secured + "tls:no-keys " + closed)
			r.wantRemark("TLS secrets")
		})
	})
}
