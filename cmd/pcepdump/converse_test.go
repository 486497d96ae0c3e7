package main

import (
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"time"
)

// converse is a command for the live transcripts: "converse ADDRESS:PORT" holds
// a short, correct session with itself at that loopback address. With a second
// argument it then makes that file, and lingers until it is stopped.
func converse() {
	const open, keepalive, closing = "\x20\x01\x00\x0c\x01\x10\x00\x08\x20\x1e\x78\x01", "\x20\x02\x00\x04", "\x20\x07\x00\x0c\x0f\x10\x00\x08\x00\x00\x00\x01"
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	listener, err := net.Listen("tcp", os.Args[1])
	check(err)
	pcc, err := net.Dial("tcp", os.Args[1])
	check(err)
	pce, err := listener.Accept()
	check(err)
	send := func(from, to net.Conn, message string) {
		_, err := io.WriteString(from, message)
		check(err)
		_, err = io.ReadFull(to, make([]byte, len(message)))
		check(err)
	}
	send(pcc, pce, open)
	send(pce, pcc, open)
	send(pcc, pce, keepalive)
	send(pce, pcc, keepalive)
	send(pcc, pce, closing)
	check(pcc.Close())
	check(pce.Close())
	fmt.Println("conversed")
	if len(os.Args) > 2 {
		check(os.WriteFile(os.Args[2], []byte("ready\n"), 0o644))
		time.Sleep(time.Minute)
	}
}
