package hextext

import (
	"net/netip"
	"strings"
	"time"
)

// A Caption is what the text above some hex, or before it in the line, says about it.
type Caption struct {
	// Stamp is the zero one unless the text since the hex before has a time.
	Stamp  Stamp
	Sender Sender
	// Source and Destination are valid where the text names them. Their port may be 0.
	Source, Destination netip.AddrPort
	// Tag is an address whose part the text does not give. It still tells sessions apart.
	Tag netip.Addr
}

// A Sender is how a text says who sent a message.
type Sender uint8

// The senders.
const (
	Unknown Sender = iota
	Logger         // "sent"
	Peer           // "received"
	PCC            // "PCC -> PCE"
	PCE
	Addressed // "192.0.2.1 -> 192.0.2.100"
)

// Opposite returns the other role, or Unknown if s is none.
func (s Sender) Opposite() Sender { return [Addressed + 1]Sender{PCC: PCE, PCE: PCC}[s] }

// A captioner remembers the text since the latest hex.
type captioner struct {
	stamp       Stamp
	stampIndent int
	// recent holds the last lines, the latest first, since one with another time.
	recent    [3]string
	calendar  calendar
	firstNode netip.AddrPort
}

// sameEntry is how far apart the times of a log's lines about one message may be.
const sameEntry = 10 * time.Millisecond

func (c *captioner) note(text string) {
	trimmed := strings.TrimLeft(text, " \t")
	if trimmed == "" {
		return
	}
	// What is indented under a time, as in tcpdump -v, tells of a packet's content.
	indent := len(text) - len(trimmed)
	indent += maxNumberShift * strings.Count(text[:indent], "\t")
	if c.stamp.Time.IsZero() || indent < c.stampIndent+maxNumberShift || strings.HasPrefix(trimmed, "Epoch") {
		if stamp := c.calendar.read(trimmed); !stamp.Time.IsZero() && (!c.stamp.isEpoch || stamp.isEpoch) {
			if stamp.Time.Sub(c.stamp.Time).Abs() > sameEntry {
				clear(c.recent[:])
			}
			c.stamp, c.stampIndent = stamp, indent
		}
	}
	if isRuler := strings.HasPrefix(trimmed, "+--") || strings.HasPrefix(trimmed, "|  0  1  2") || strings.HasPrefix(trimmed, "```"); !isRuler {
		copy(c.recent[1:], c.recent[:])
		c.recent[0] = trimmed
	}
}

// maxNumberShift is the least indentation that is not only a number's alignment.
const maxNumberShift = 4

func (c *captioner) take() (caption Caption) {
	if c.recent[0] == "" {
		return caption
	}
	caption = senderIn(c.recent[0])
	for i := 1; i < len(c.recent) && caption.Sender == Unknown && c.recent[i] != ""; i++ {
		if earlier := senderIn(c.recent[i]); earlier.Sender != Unknown {
			caption = earlier
		}
	}
	caption.Stamp, c.stamp = c.stamp, Stamp{}
	clear(c.recent[:])
	return caption
}

var verbs = map[string]Sender{
	"sent": Logger, "send": Logger, "sends": Logger, "sending": Logger, "tx": Logger, "xmit": Logger, "transmit": Logger,
	"transmitted": Logger, "transmitting": Logger, "wrote": Logger, "write": Logger, "writing": Logger, "encoded": Logger,
	"outgoing": Logger, "outbound": Logger, "snd": Logger,
	"received": Peer, "receive": Peer, "receives": Peer, "receiving": Peer, "rx": Peer, "recv": Peer, "recvd": Peer, "rcvd": Peer,
	"rcv": Peer, "read": Peer, "got": Peer, "incoming": Peer, "inbound": Peer,
}

var captionSeparators = newCharSet(" \t,;{}()\"'`=|/_")

// A clause collects what the words of a line say about direction.
type clause struct {
	verb     Sender
	conflict bool
	// from and to are named by a preposition or an arrow; subject stands before the verb.
	from, to, subject party
	local, remote     netip.AddrPort
	tag               netip.Addr
	arrow             Sender
}

// A party is a role or an address.
type party struct {
	role    Sender
	address netip.AddrPort
}

func (p party) isNamed() bool { return p != party{} }

// senderIn reads who sent what a line is about. Where it says two things, it says nothing.
func senderIn(text string) Caption {
	const longest = 512
	text = strings.ToLower(text[max(len(text)-longest, 0):])
	if strings.ContainsAny(text, "<>→←") {
		text = arrows.Replace(text)
	}
	var c clause
	var before string
	var previous, beforeArrow party
	for _, w := range split(make([]word, 0, 32), text, 0, captionSeparators) {
		name, this := strings.Trim(w.text, "[]:."), partyOf(w.text)
		switch {
		case name == "→":
			beforeArrow, c.arrow = previous, Logger
		case name == "←":
			beforeArrow, c.arrow = previous, Peer
		case this.isNamed():
			c.place(this, before, beforeArrow)
		case name == "to" && previous.isNamed():
			c.from = previous
		case w.text == "out:" || w.text == "[out]" || name == "peer0":
			c.say(Logger, party{})
		case w.text == "in:" || w.text == "[in]" || name == "peer1":
			c.say(Peer, party{})
		case verbs[name] != Unknown:
			c.say(verbs[name], previous)
		}
		if name != "peer" && name != "neighbor" || before != "from" && before != "to" {
			before, previous = name, this
		}
	}
	return c.caption()
}

var arrows = strings.NewReplacer("<->", " ", "<-->", " ", "-->", " → ", "->", " → ", "==>", " → ", "=>", " → ", ">>>", " → ", ">>", " → ", " > ", " → ", "→", " → ",
	"<--", " ← ", "<-", " ← ", "<==", " ← ", "<<<", " ← ", "<<", " ← ", " < ", " ← ", "←", " ← ")

func (c *clause) say(verb Sender, subject party) {
	c.conflict = c.conflict || c.verb != Unknown && c.verb != verb
	if c.verb = verb; subject.role != Unknown && subject != c.from && subject != c.to {
		c.subject = subject
	}
}

// place files a party by the word before it.
func (c *clause) place(p party, before string, beforeArrow party) {
	switch before {
	case "→":
		c.from, c.to = beforeArrow, p
	case "←":
		c.from, c.to = p, beforeArrow
	case "from", "src", "source":
		c.from = p
	case "to", "dst", "destination":
		c.to = p
	case "l", "local":
		c.local = p.address
	case "r", "remote", "peer", "neighbor":
		c.remote = p.address
	case "pcc", "pce": // "from PCC 192.0.2.1"
		if c.from.role != Unknown && !c.to.isNamed() {
			c.from.address = p.address
		} else if c.to.role != Unknown && !c.from.isNamed() {
			c.to.address = p.address
		}
	}
	if p.address.IsValid() {
		c.tag = p.address.Addr()
	}
}

func (c *clause) caption() Caption {
	caption := Caption{Sender: c.verb, Source: c.from.address, Destination: c.to.address}
	switch {
	case c.conflict:
		return Caption{}
	case caption.Source.IsValid() && caption.Destination.IsValid():
		caption.Sender = Addressed
	case c.from.role != Unknown && c.to.role == c.from.role.Opposite():
		caption.Sender = c.from.role
	case c.subject.role != Unknown && c.verb == Logger:
		caption.Sender = c.subject.role
	case c.subject.role != Unknown:
		caption.Sender = c.subject.role.Opposite()
	case c.verb != Unknown:
	case c.from.role != Unknown:
		caption.Sender = c.from.role
	case c.to.role != Unknown:
		caption.Sender = c.to.role.Opposite()
	case caption.Source.IsValid():
		caption.Sender = Peer
	case caption.Destination.IsValid():
		caption.Sender = Logger
	default:
		caption.Sender = c.arrow
	}
	switch caption.Sender {
	case Logger:
		caption.Source, caption.Destination = firstValid(caption.Source, c.local), firstValid(caption.Destination, c.remote)
	case Peer:
		caption.Source, caption.Destination = firstValid(caption.Source, c.remote), firstValid(caption.Destination, c.local)
	}
	if !caption.Source.IsValid() && !caption.Destination.IsValid() {
		caption.Tag = c.tag
	}
	return caption
}

func firstValid(a, b netip.AddrPort) netip.AddrPort {
	if a.IsValid() {
		return a
	}
	return b
}

func partyOf(text string) party {
	switch strings.Trim(text, "[]:.") {
	case "pcc":
		return party{role: PCC}
	case "pce":
		return party{role: PCE}
	}
	return party{address: parseEnd(text)}
}

// parseEnd reads an address, with its port in any of the ways that tools write it.
func parseEnd(text string) netip.AddrPort {
	dots, colons := strings.Count(text, "."), strings.Count(text, ":")
	if dots < 3 && colons < 7 && !strings.Contains(text, "::") {
		return netip.AddrPort{}
	}
	if text = strings.TrimRight(text, ".:"); !strings.Contains(text, "]:") {
		text = strings.Trim(text, "[]")
	}
	text = strings.TrimSuffix(text, "]")
	if end, err := netip.ParseAddrPort(text); err == nil {
		return netip.AddrPortFrom(end.Addr().WithZone(""), end.Port())
	}
	if address, err := netip.ParseAddr(text); err == nil {
		return netip.AddrPortFrom(address.WithZone(""), 0)
	}
	if at := strings.LastIndexByte(text, '.'); at > 0 { // tcpdump's 192.0.2.1.4189
		end, _ := netip.ParseAddrPort(text[:at] + ":" + text[at+1:])
		return end
	}
	return netip.AddrPort{}
}
