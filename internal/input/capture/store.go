package capture

// A packetStore keeps copies of packets, in memory that it reuses.
type packetStore struct {
	packets []Packet
	bytes   []byte
}

func (s *packetStore) reset() { s.packets, s.bytes = s.packets[:0], s.bytes[:0] }

// keep returns a copy of b that lasts until reset.
func (s *packetStore) keep(b []byte) []byte {
	start := len(s.bytes)
	s.bytes = append(s.bytes, b...)
	return s.bytes[start:len(s.bytes):len(s.bytes)]
}

// add copies packets, and returns the copies.
func (s *packetStore) add(packets []Packet) []Packet {
	start := len(s.packets)
	for _, p := range packets {
		p.Data = s.keep(p.Data)
		s.packets = append(s.packets, p)
	}
	return s.packets[start:]
}

func totalBytes(packets []Packet) int {
	n := 0
	for i := range packets {
		n += len(packets[i].Data)
	}
	return n
}
