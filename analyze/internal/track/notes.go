package track

// Notes hold what other packages remember about a session, speaker, LSP or the
// like, for as long as that lives. The tracker never reads them.
type Notes struct {
	first *noted
}

// noted is a value under its type, which is therefore the key.
type noted struct {
	value any
	next  *noted
}

// Note returns the value of type T among the notes, which it adds if there is none.
// A package declares a type of its own for each thing that it remembers.
func Note[T any](notes *Notes) *T {
	value := Noted[T](notes)
	if value == nil {
		value = new(T)
		notes.first = &noted{value, notes.first}
	}
	return value
}

// Noted returns the value of type T among the notes, or nil.
func Noted[T any](notes *Notes) *T {
	for n := notes.first; n != nil; n = n.next {
		if value, ok := n.value.(*T); ok {
			return value
		}
	}
	return nil
}

// passTo moves the notes to an exchange, or drops them if that is nil.
func (notes *Notes) passTo(x *Exchange) {
	for n := notes.first; n != nil && x != nil; n = n.next {
		x.Notes.first = &noted{n.value, x.Notes.first}
	}
	*notes = Notes{}
}
