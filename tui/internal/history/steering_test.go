package history

import (
	"net/netip"
	"reflect"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
)

func TestSteeringComesBackAsItWasStored(t *testing.T) {
	address := netip.MustParseAddr
	for _, want := range []*analyze.Steering{
		nil,
		{HasColor: true},
		{BindingSIDs: []analyze.BindingSID{{Label: 24001}, {SID: address("2001:db8::b")}}},
		{Color: 1 << 31, HasColor: true, Candidate: &analyze.CandidatePath{
			Policy:     analyze.PolicyID{HeadEnd: address("192.0.2.1"), Color: 1 << 31, Endpoint: address("::")},
			PolicyName: "gold\xff", Name: "main", Preference: 200, Dropping: true,
			Origin: 10, Originator: address("192.0.2.100"), OriginatorAS: 65000, Discriminator: 7,
		}},
	} {
		stored := cursor(appendSteering(nil, want))
		if got := stored.steering(); !reflect.DeepEqual(got, want) || len(stored) > 0 {
			t.Errorf("got %+v and %d bytes more, want %+v", got, len(stored), want)
		}
	}
}
