package pcepstest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"io"
	"testing"
	"time"
)

// Certificate returns a new self-signed certificate for pce.example.
func Certificate(tb testing.TB) tls.Certificate {
	tb.Helper()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		tb.Fatal(err)
	}
	template := &x509.Certificate{DNSNames: []string{"pce.example"}, NotAfter: time.Now().Add(time.Hour)}
	der, err := x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key)
	if err != nil {
		tb.Fatal(err)
	}
	leaf, err := x509.ParseCertificate(der)
	if err != nil {
		tb.Fatal(err)
	}
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key, Leaf: leaf}
}

// configs returns settings with certificates on both sides, as RFC 8253 §3.4 requires.
func configs(tb testing.TB, options Options, keyLog io.Writer) (client, server *tls.Config) {
	certificate := Certificate(tb)
	roots := x509.NewCertPool()
	roots.AddCert(certificate.Leaf)
	server = &tls.Config{
		Certificates: []tls.Certificate{certificate},
		MinVersion:   options.Version, MaxVersion: options.Version,
		ClientAuth: tls.RequireAnyClientCert,
	}
	client = server.Clone()
	client.RootCAs, client.ServerName, client.KeyLogWriter = roots, "pce.example", keyLog
	client.ClientSessionCache = tls.NewLRUClientSessionCache(1)
	if options.Configure != nil {
		options.Configure(client, server)
	}
	return client, server
}
