package dissect

// The functions here find where each entry of a message ends. They go by class,
// so that raw objects count, and they keep misordered objects together: a bad
// split would show an object as missing.

func classOf(object Object) ObjectClass { return object.Header().Class }

// nextKey returns the class and index of the first SRP, LSP or ERO from index start, or class 0.
func nextKey(objects []Object, start int) (ObjectClass, int) {
	for i := start; i < len(objects); i++ {
		if class := classOf(objects[i]); class == ClassSRP || class == ClassLSP || class == ClassERO {
			return class, i
		}
	}
	return 0, len(objects)
}

// lspSplitter splits a PCRpt, PCUpd or PCInitiate.
type lspSplitter struct {
	all             []Object
	counted, paired bool
}

// entryLength returns the number of objects in the first entry of rest.
func (s *lspSplitter) entryLength(rest []Object) int {
	var srp, lsp, ero bool
	for i, object := range rest {
		switch classOf(object) {
		case ClassSRP:
			if srp || (lsp || ero) && s.beginsEntry(rest, i, lsp, ero) {
				return i
			}
			srp = true
		case ClassLSP:
			if lsp || ero && s.beginsEntry(rest, i, lsp, ero) {
				return i
			}
			lsp = true
		case ClassERO:
			ero = true
		}
	}
	return len(rest)
}

// beginsEntry judges an SRP or LSP that comes late for the entry in hand. It
// begins another if it leads to an LSP or ERO, and the entry has its own.
func (s *lspSplitter) beginsEntry(rest []Object, at int, haveLSP, haveERO bool) bool {
	if s.isPaired() {
		return false
	}
	next, index := nextKey(rest, at+1)
	if next == ClassLSP && classOf(rest[at]) == ClassSRP {
		if haveLSP {
			return true
		}
		next, _ = nextKey(rest, index+1)
	}
	return next == ClassERO && haveERO
}

// isPaired reports whether the message has an SRP for each LSP and no ERO to
// spare, so that every entry is whole however it is ordered.
func (s *lspSplitter) isPaired() bool {
	if !s.counted {
		srps, lsps := count(s.all, ClassSRP), count(s.all, ClassLSP)
		s.counted, s.paired = true, srps == lsps && count(s.all, ClassERO) <= lsps
	}
	return s.paired
}

func count(objects []Object, class ObjectClass) int {
	n := 0
	for _, object := range objects {
		if classOf(object) == class {
			n++
		}
	}
	return n
}

// preambleLength returns the number of objects before a PCReq's first request:
// monitoring (RFC 5886 §3.1) and the svec-list (RFC 5541 §3.2, RFC 5557 §5, RFC 7470 §2).
func preambleLength(objects []Object) int {
	inSVEC := false
	for i, object := range objects {
		switch classOf(object) {
		case ClassMonitoring, ClassPCCID, ClassPCEID:
		case ClassSVEC:
			inSVEC = true
		case ClassObjectiveFunction, ClassGlobalConstraints, ClassXRO, ClassMetric, ClassVendorInformation:
			if !inSVEC {
				return i
			}
		default:
			return i
		}
	}
	return len(objects)
}

// requestLength returns the number of objects in the first request. A second
// END-POINTS starts no request: it is to be ignored (RFC 5440 §7.6).
func requestLength(objects []Object) int {
	var rp, endpoints, reversed bool
	for i, object := range objects {
		switch classOf(object) {
		case ClassRP:
			// After END-POINTS, the RP is another request's if each to come has its own.
			if rp || endpoints && count(objects[i:], ClassEndpoints) >= count(objects[i:], ClassRP) {
				return i
			}
			rp, reversed = true, endpoints
		case ClassEndpoints:
			if reversed {
				return i
			}
			endpoints = true
		}
	}
	return len(objects)
}

// replyLength returns the number of objects in the first reply.
func replyLength(objects []Object) int {
	rp := false
	for i, object := range objects {
		if classOf(object) == ClassRP {
			if rp {
				return i
			}
			rp = true
		}
	}
	return len(objects)
}

// subjectSplitter splits a PCErr or PCNtf, whose entries are remarks (errors or
// notifications) and the subjects that they are about.
type subjectSplitter struct {
	remark ObjectClass
	// byLSP says that there is no RP or SRP, so the subjects are LSP objects.
	byLSP bool
	// trailing says that subjects follow their remarks, as FRR has it.
	trailing bool
	// remarks counts those that are not yet in an entry.
	remarks int
}

func newSubjectSplitter(objects []Object, remark ObjectClass) subjectSplitter {
	s := subjectSplitter{remark: remark, remarks: count(objects, remark)}
	s.byLSP = count(objects, ClassRP)+count(objects, ClassSRP) == 0
	var first, last ObjectClass
	for _, object := range objects {
		if class := classOf(object); class == remark || s.isSubject(class) {
			if last = class; first == 0 {
				first = class
			}
		}
	}
	s.trailing = first == remark && last != remark
	return s
}

func (s *subjectSplitter) isSubject(class ObjectClass) bool {
	return class == ClassRP || class == ClassSRP || s.byLSP && class == ClassLSP
}

// entryLength returns the number of objects in the first entry of rest.
func (s *subjectSplitter) entryLength(rest []Object) int {
	var remark, subject bool
	for i, object := range rest {
		switch class := classOf(object); {
		case class == s.remark:
			if s.trailing && subject {
				return i
			}
			remark = true
			s.remarks--
		case s.isSubject(class):
			if !s.trailing && remark && s.remarks > 0 {
				return i
			}
			subject = true
		}
	}
	return len(rest)
}
