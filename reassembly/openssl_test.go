package reassembly_test

import (
	"bytes"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/internal/input/pceps/pcepstest"
	"github.com/pcepdump/pcepdump/reassembly"
)

// An openssl is a running s_client or s_server.
type openssl struct {
	t      *testing.T
	input  io.Writer
	output io.Reader
	unread []byte
}

func startOpenSSL(t *testing.T, args ...string) *openssl {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	cmd := exec.CommandContext(ctx, "openssl", args...)
	input, err := cmd.StdinPipe()
	must(t, err)
	output, err := cmd.StdoutPipe()
	must(t, err)
	cmd.Stderr = cmd.Stdout
	must(t, cmd.Start())
	t.Cleanup(func() {
		cancel()
		_ = cmd.Wait() // it was killed
	})
	return &openssl{t: t, input: input, output: output}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (o *openssl) write(data []byte) {
	_, err := o.input.Write(data)
	must(o.t, err)
}

// await reads the output up to mark, and returns what came before it.
func (o *openssl) await(mark []byte) []byte {
	for {
		if before, after, found := bytes.Cut(o.unread, mark); found {
			o.unread = after
			return before
		}
		buffer := make([]byte, 4096)
		n, err := o.output.Read(buffer)
		if o.unread = append(o.unread, buffer[:n]...); err != nil {
			o.t.Fatalf("openssl ended before printing %q: %s", mark, o.unread)
		}
	}
}

// A tap relays one connection on loopback and records it.
type tap struct {
	sync.Mutex
	link     *link
	segments []segment
}

func (tap *tap) relay(from reassembly.Side, src, dst net.Conn) {
	for buffer := make([]byte, 300); ; {
		n, err := src.Read(buffer)
		if err != nil {
			return
		}
		tap.Lock()
		tap.segments = append(tap.segments, tap.link.send(from, buffer[:n])...)
		tap.Unlock()
		if _, err := dst.Write(buffer[:n]); err != nil {
			return
		}
	}
}

func writeCertificate(t *testing.T, path string) {
	certificate := pcepstest.Certificate(t)
	key, err := x509.MarshalPKCS8PrivateKey(certificate.PrivateKey)
	must(t, err)
	must(t, os.WriteFile(path, slices.Concat(
		pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate.Leaf.Raw}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})), 0o600))
}

// converse has two openssl processes exchange messages, and returns their capture and key log.
func converse(t *testing.T, options []string, updateKeys bool) ([]segment, []byte) {
	certificate, keys := filepath.Join(t.TempDir(), "peer.pem"), filepath.Join(t.TempDir(), "keys.log")
	writeCertificate(t, certificate)
	options = append(options, "-cert", certificate)
	server := startOpenSSL(t, append([]string{"s_server", "-accept", "127.0.0.1:0", "-naccept", "1", "-verify", "1"}, options...)...)
	server.await([]byte("ACCEPT "))
	toServer, err := net.Dial("tcp", strings.TrimSpace(string(server.await([]byte("\n")))))
	must(t, err)
	defer toServer.Close()

	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	must(t, err)
	defer listener.Close()
	must(t, listener.SetDeadline(time.Now().Add(time.Minute)))
	client := startOpenSSL(t, append([]string{"s_client", "-connect", listener.Addr().String(), "-keylogfile", keys}, options...)...)
	toClient, err := listener.Accept()
	must(t, err)
	defer toClient.Close()

	l := newLink()
	tap := &tap{link: l, segments: join(l.handshake(), l.send(pcc, startTLS), l.send(pce, startTLS))}
	go tap.relay(pcc, toClient, toServer)
	go tap.relay(pce, toServer, toClient)
	say := func(from, to *openssl, messages ...[]byte) {
		from.write(slices.Concat(messages...))
		to.await(messages[len(messages)-1])
	}
	say(client, server, open)
	say(server, client, open)
	say(client, server, report("a"), report("b"))
	if updateKeys {
		client.write([]byte("K\n")) // asks the server to update its keys too
		client.await([]byte("KEYUPDATE"))
	}
	say(client, server, report("c"))
	say(server, client, report("d"))

	text, err := os.ReadFile(keys)
	must(t, err)
	tap.Lock()
	defer tap.Unlock()
	return slices.Clone(tap.segments), text
}

func TestOpenSSL(t *testing.T) {
	if version, err := exec.Command("openssl", "version").Output(); err != nil || !bytes.HasPrefix(version, []byte("OpenSSL 3")) {
		t.Skip("needs the openssl command of OpenSSL 3")
	}
	const readable = secured + "tls:decrypted >Open <Open >a >b >c <d [eof]"
	for _, c := range []struct {
		options string
		suite   uint16
		want    string
	}{
		{"-ciphersuites TLS_AES_128_GCM_SHA256 -record_padding 256", tls.TLS_AES_128_GCM_SHA256, readable},
		{"-ciphersuites TLS_AES_256_GCM_SHA384 -max_send_frag 512", tls.TLS_AES_256_GCM_SHA384, readable},
		{"-ciphersuites TLS_CHACHA20_POLY1305_SHA256", tls.TLS_CHACHA20_POLY1305_SHA256, readable},
		{"-tls1_2 -cipher ECDHE-ECDSA-AES256-GCM-SHA384", tls.TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384, readable},
		{"-tls1_2 -cipher ECDHE-ECDSA-CHACHA20-POLY1305", tls.TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256, readable},
		{"-ciphersuites TLS_AES_128_CCM_SHA256", 0x1304, ">StartTLS <StartTLS tls:handshake tls:unsupported [eof]"},
	} {
		t.Run(c.options, func(t *testing.T) {
			segments, keys := converse(t, strings.Fields(c.options), !strings.Contains(c.options, "-tls1_2"))
			r := decrypt(t, keys, segments)
			if r.want(c.want); r.lastTLS().CipherSuite != c.suite {
				t.Errorf("%+v, want suite %#x", r.lastTLS(), c.suite)
			}
		})
	}
}
