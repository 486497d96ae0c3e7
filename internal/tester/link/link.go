// Package link is the tester's way to one device: TCP in a lab, or a stand-in with a clock of its own.
package link

import (
	"context"
	"net/netip"
	"time"
)

// A Network gives connections with the device, one after another.
type Network interface {
	Now() time.Time
	Sleep(ctx context.Context, length time.Duration)
	// Connect returns the next connection or, at the deadline, why there is none.
	Connect(ctx context.Context, deadline time.Time) (Conn, error)
}

// A Conn is one TCP connection with the device.
type Conn interface {
	Ends() (tester, device netip.AddrPort)
	Write(data []byte, deadline time.Time) error
	// Read gives os.ErrDeadlineExceeded if nothing came, and io.EOF for the device's FIN.
	Read(buffer []byte, deadline time.Time) (int, error)
	// Unacknowledged counts the bytes written that the device's TCP has not confirmed.
	Unacknowledged() int
	Close() error
}
