package peer

import (
	"net/netip"
	"slices"
)

// when returns value if the condition holds, and otherwise zero.
func when[T comparable](condition bool, value T) (zero T) {
	if condition {
		return value
	}
	return zero
}

func first[T comparable](items []T, matches func(T) bool) (none T) {
	if i := slices.IndexFunc(items, matches); i >= 0 {
		return items[i]
	}
	return none
}

// all returns the objects, TLVs or hops that are of type T.
func all[T, Piece any](pieces []Piece) (found []T) {
	for _, piece := range pieces {
		if t, ok := any(piece).(T); ok {
			found = append(found, t)
		}
	}
	return found
}

// differ reports that both values are known, and are not the same.
func differ[T comparable](a, b T) bool {
	var unknown T
	return a != unknown && b != unknown && a != b
}

// elsewhere is differ for addresses, of which the unspecified one is not known either.
func elsewhere(a, b netip.Addr) bool { return differ(specified(a), specified(b)) }

func specified(a netip.Addr) netip.Addr { return when(!a.IsUnspecified(), a) }
