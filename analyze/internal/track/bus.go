package track

// An Act is who did something, and where. Every fact embeds one.
type Act struct {
	Session          *Session
	Sender, Receiver *Speaker
	At               Mark
	// Label names the LSP that it is about, if any.
	Label Label

	reported           *LSP
	inHand, answerable bool
}

// ActBy returns an act of the sender that is not part of the message in hand.
func ActBy(sender *Speaker, at Mark, label Label) Act {
	return Act{Session: sender.Session, Sender: sender, Receiver: sender.Peer, At: at, Label: label}
}

// Origin returns a, for the Fact constraint.
func (a *Act) Origin() *Act { return a }

// InHand reports that the act is the message, or the entry of it, that is being read.
func (a *Act) InHand() bool { return a.inHand }

// Answerable reports that the act is a well-formed message which a PCErr could answer.
func (a *Act) Answerable() bool { return a.answerable }

// ReportedLSP returns the LSP whose state the act reports, or nil.
func (a *Act) ReportedLSP() *LSP { return a.reported }

// A Fact is a pointer to a struct that embeds an Act.
type Fact[F any] interface {
	*F
	Origin() *Act
}

// A Bus carries facts to their listeners, by type. The zero value is ready.
type Bus struct {
	topics Notes
	onNew  func(topic any)
}

// OnEachTopic calls greet with each *Topic, now and when another is first needed.
// Most types of fact never occur in a capture, and so nothing is set up for them.
func (b *Bus) OnEachTopic(greet func(topic any)) {
	b.onNew = greet
	for n := b.topics.first; n != nil; n = n.next {
		greet(n.value)
	}
}

// A Topic is the listeners of one type of fact.
//
// P is a pointer to the fact. Were it the struct, every package that can reach a
// Tracker would compile all the methods that each fact embeds: over a second each.
type Topic[P any] struct {
	// Published counts the facts so far.
	Published int
	listeners []func(P)
}

// TopicOf returns the topic of a type of fact. Finding it takes longer than publishing on it.
func TopicOf[F any](b *Bus) *Topic[*F] {
	topic := Noted[Topic[*F]](&b.topics)
	if topic == nil {
		if topic = Note[Topic[*F]](&b.topics); b.onNew != nil {
			b.onNew(topic)
		}
	}
	return topic
}

// Listen adds a listener. They are called in the order in which they were added.
func (t *Topic[P]) Listen(listener func(P)) { t.listeners = append(t.listeners, listener) }

// Publish gives a fact to each listener.
func (t *Topic[P]) Publish(fact P) {
	t.Published++
	for _, listener := range t.listeners {
		listener(fact)
	}
}

// Publish is for a fact that is too rare to keep its Topic at hand.
func Publish[F any](b *Bus, fact *F) { TopicOf[F](b).Publish(fact) }

// An Outlet publishes a frequent fact from memory that it reuses. P is as for Topic.
type Outlet[P any] struct {
	topic *Topic[P]
	fact  P
}

// PublishFrom gives the fact to its listeners on the bus, which is always the same one.
func PublishFrom[F any](o *Outlet[*F], b *Bus, fact F) {
	if o.topic == nil {
		o.topic, o.fact = TopicOf[F](b), new(F)
	}
	*o.fact = fact
	o.topic.Publish(o.fact)
}
