package metrics

import (
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"
	"golang.org/x/net/netutil"
)

// What a scraper can hold on to, and for how long.
const (
	maxConnections = 64
	maxHeaderBytes = 16 << 10
	requestTimeout = 10 * time.Second
	idleTimeout    = 2 * time.Minute
)

// Listen serves the metrics at /metrics on address, until the result is closed.
func (m *Monitor) Listen(address string) (io.Closer, error) {
	if _, port, err := net.SplitHostPort(address); err != nil || port == "" {
		return nil, fmt.Errorf("cannot serve metrics on %q; give an address and a port, such as 127.0.0.1:9189", address)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		if op, ok := errors.AsType[*net.OpError](err); ok {
			err = op.Err
		}
		return nil, fmt.Errorf("cannot serve metrics on %s: %w; choose a free port on an address of this machine", address, err)
	}
	server := &http.Server{
		Handler:        m.handler(),
		ReadTimeout:    requestTimeout,
		WriteTimeout:   requestTimeout,
		IdleTimeout:    idleTimeout,
		MaxHeaderBytes: maxHeaderBytes,
		ErrorLog:       log.New(io.Discard, "", 0), // the terminal may belong to the UI
	}
	go func() { _ = server.Serve(netutil.LimitListener(listener, maxConnections)) }()
	return server, nil
}

func (m *Monitor) handler() http.Handler {
	routes := http.NewServeMux()
	// Compressors would cost more memory than the few kilobytes are worth.
	routes.Handle("GET /metrics", promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{DisableCompression: true}))
	routes.Handle("GET /{$}", http.RedirectHandler("/metrics", http.StatusFound))
	return routes
}
