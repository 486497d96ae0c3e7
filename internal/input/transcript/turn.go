package transcript

import "github.com/pcepdump/pcepdump/internal/input/printout"

// A turn is held for at most so many messages, or bytes of them.
const maxTurnMessages, maxTurnBytes = 4096, 1 << 20

// A turn is what one side of a followed stream has sent since the other spoke. It is
// held back, because Wireshark marks lost bytes only before their sender's next ones.
type turn struct {
	messages []heldMessage
	data     []byte
}

type heldMessage struct {
	item printout.Item
	at   moment
}

func (t *turn) isOfSender(item *printout.Item) bool {
	if len(t.messages) == 0 {
		return false
	}
	first := &t.messages[0].item
	return first.Stream == item.Stream && first.Sender == item.Sender && first.Source == item.Source
}

func (a *Assembler) hold(item *printout.Item, at moment) {
	t := &a.turn
	if !t.isOfSender(item) || len(t.messages) == maxTurnMessages || len(t.data) > maxTurnBytes {
		a.endTurn()
	}
	held, start := heldMessage{*item, at}, len(t.data)
	t.data = append(t.data, item.Data...)
	held.item.Data = t.data[start:len(t.data):len(t.data)]
	t.messages = append(t.messages, held)
}

func (a *Assembler) endTurn() {
	t := &a.turn
	for i := range t.messages {
		m := &t.messages[i]
		a.sessionOf(&m.item, m.at).addMessage(&m.item, m.at)
	}
	t.messages, t.data = t.messages[:0], t.data[:0]
}
