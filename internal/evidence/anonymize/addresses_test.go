package anonymize

import (
	"errors"
	"math/rand/v2"
	"net/netip"
	"testing"
)

func settled(t *testing.T, originals ...netip.Addr) *addresses {
	t.Helper()
	a := &newCleaner().addresses
	for _, original := range originals {
		a.replace(original)
	}
	if err := a.settle(); err != nil {
		t.Fatal(err)
	}
	return a
}

func commonBits(a, b netip.Addr) (n int) {
	for n < a.BitLen() && netip.PrefixFrom(a, n+1).Contains(b) {
		n++
	}
	return n
}

func TestAddressesKeepTheirRelations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, heads := range [][]string{{"\x0a", "\xc0", "\xf0", "\x7f"}, {"\x20\x01", "\xfd\x00", "\x5f\x00"}} {
		var originals []netip.Addr
		for range 60 {
			b := []byte(heads[random.IntN(len(heads))])
			for size := 4 * len(b) * len(b); len(b) < size; {
				b = append(b, []byte{0, 0, 1, 0x40, byte(random.Uint32())}[random.IntN(5)])
			}
			address, _ := netip.AddrFromSlice(b)
			originals = append(originals, address)
		}
		a := settled(t, originals...)
		for _, x := range originals {
			newX := a.replace(x)
			for bits := headBits(x); bits < x.BitLen(); bits++ {
				if (netip.PrefixFrom(x, bits).Masked().Addr() == x) != (netip.PrefixFrom(newX, bits).Masked().Addr() == newX) {
					t.Fatalf("only one of %s and %s is a prefix of %d bits", x, newX, bits)
				}
			}
			for _, y := range originals {
				newY := a.replace(y)
				if newX == y || x.Compare(y) != newX.Compare(newY) || max(commonBits(x, y), headBits(x)-1) != max(commonBits(newX, newY), headBits(x)-1) {
					t.Fatalf("%s and %s become %s and %s", x, y, newX, newY)
				}
			}
		}
	}
}

func TestSpecialAddresses(t *testing.T) {
	want := map[string]string{
		"0.0.0.0": "0.0.0.0", "::": "::", "255.255.255.255": "255.255.255.255", "0.0.0.7": "0.0.0.7",
		"10.99.88.77": "240.0.0.1", "::ffff:10.99.88.77": "::ffff:240.0.0.1", "::10.99.88.77": "::f000:1",
		"127.0.0.1": "241.0.0.1", "::1": "fd00::1", "232.1.2.3": "225.0.0.1", "fe80::a8bb:ccff:fedd:eeff": "fe81::1",
	}
	var originals []netip.Addr
	for original := range want {
		originals = append(originals, netip.MustParseAddr(original))
	}
	a := settled(t, originals...)
	for original, replacement := range want {
		if got := a.replace(netip.MustParseAddr(original)).String(); got != replacement {
			t.Errorf("%s becomes %s, want %s", original, got, replacement)
		}
	}
}

func TestNoRoomForAddressesIsAnError(t *testing.T) {
	a := &newCleaner().addresses
	for head := range byte(150) {
		a.replace(netip.AddrFrom4([4]byte{head, 1, 1, 1}))
	}
	if err := a.settle(); !errors.Is(err, errCrowded) {
		t.Errorf("got %v", err)
	}
}
