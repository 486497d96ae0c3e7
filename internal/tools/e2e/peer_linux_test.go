package e2e

import (
	"encoding/binary"
	"io"
	"net"
	"testing"
	"time"

	"github.com/pcepdump/pcepdump/fixtures/pcep"
	"github.com/pcepdump/pcepdump/internal/tools/e2e/lab"
)

const (
	pccAddress = "192.0.2.1"
	pceAddress = "192.0.2.2"
)

// twoHosts returns a PCC's host and a PCE's, joined by lab.Link.
func twoHosts(t testing.TB) (pcc, pce *lab.Host) {
	t.Helper()
	pcc, pce = lab.NewHost(t), lab.NewHost(t)
	lab.Connect(pcc, pccAddress+"/24", pce, pceAddress+"/24")
	return pcc, pce
}

// A peer is a scripted end of a real TCP connection.
type peer struct {
	t    testing.TB
	conn net.Conn
}

func newPeer(t testing.TB, conn net.Conn) *peer {
	t.Cleanup(func() { conn.Close() })
	return &peer{t, conn}
}

func (p *peer) send(messages ...pcep.Message) {
	p.t.Helper()
	for _, message := range messages {
		_, err := p.conn.Write(message)
		must(p.t, err)
	}
}

// await reads up to the first message of the same type as like.
func (p *peer) await(like pcep.Message) pcep.Message {
	p.t.Helper()
	must(p.t, p.conn.SetReadDeadline(time.Now().Add(patience)))
	for {
		message := make([]byte, 4)
		_, err := io.ReadFull(p.conn, message)
		must(p.t, err)
		message = append(message, make([]byte, binary.BigEndian.Uint16(message[2:])-4)...)
		_, err = io.ReadFull(p.conn, message[4:])
		must(p.t, err)
		if message[1] == like[1] {
			return message
		}
	}
}

// tell returns once the other end has the messages.
func (p *peer) tell(other *peer, messages ...pcep.Message) {
	p.t.Helper()
	for _, message := range messages {
		p.send(message)
		other.await(message)
	}
}

// listen starts a PCE's listener, and returns a function that accepts a PCC.
func listen(t testing.TB, host *lab.Host, address string) (accept func() *peer) {
	t.Helper()
	var listener net.Listener
	host.Do(func() (err error) {
		listener, err = net.Listen("tcp", address+":4189")
		return err
	})
	t.Cleanup(func() { listener.Close() })
	return func() *peer {
		t.Helper()
		must(t, listener.(*net.TCPListener).SetDeadline(time.Now().Add(patience)))
		conn, err := listener.Accept()
		must(t, err)
		return newPeer(t, conn)
	}
}

func dial(t testing.TB, host *lab.Host, network, address string) (conn net.Conn) {
	t.Helper()
	host.Do(func() (err error) {
		conn, err = net.DialTimeout(network, address, patience)
		return err
	})
	t.Cleanup(func() { conn.Close() })
	return conn
}

// openingMessages is how many messages openSession sends besides the reports.
const openingMessages = 5

// openSession connects a scripted PCC to a scripted PCE and synchronizes the tunnels.
func openSession(t testing.TB, from, to *lab.Host, address string, tunnels ...pcep.Tunnel) (pcc, pce *peer) {
	t.Helper()
	accept := listen(t, to, address)
	pcc = newPeer(t, dial(t, from, "tcp", address+":4189"))
	pce = accept()
	for _, message := range []pcep.Message{
		pcep.Open(pcep.Stateful(pcep.CanUpdate|pcep.CanInstantiate), pcep.AssociationTypes(1)), pcep.Keepalive(),
	} {
		pcc.tell(pce, message)
		pce.tell(pcc, message)
	}
	for _, tunnel := range tunnels {
		pcc.tell(pce, tunnel.With(pcep.Sync).Report(0))
	}
	pcc.tell(pce, pcep.EndOfSync())
	return pcc, pce
}

// tunnel returns a delegated LSP that is up.
func tunnel(plspID uint16, name string) pcep.Tunnel {
	return pcep.Tunnel{
		PLSPID: uint32(plspID), Name: name, Flags: pcep.Delegate | pcep.Admin | pcep.Up,
		Source: pccAddress, Destination: "192.0.2.9", TunnelID: 1, LSPID: plspID, Route: pcep.Hops("192.0.2.9"),
	}
}
