package dissect

import (
	"cmp"
	"slices"
	"strconv"
)

// An ErrorCode is the Error-Type and Error-value of a PCEP-ERROR object.
type ErrorCode struct {
	Type, Value uint8
}

// String returns the two numbers, such as "26/10".
func (c ErrorCode) String() string {
	return strconv.Itoa(int(c.Type)) + "/" + strconv.Itoa(int(c.Value))
}

// Name returns the name of the value or, if it has none, of the type. It is
// "unassigned" if the type has none either.
func (c ErrorCode) Name() string { return cmp.Or(c.registration().name, unassignedName) }

// TypeName returns the name of the Error-Type, or "unassigned".
func (c ErrorCode) TypeName() string {
	return cmp.Or(registeredErrorTypes.name(uint32(c.Type)), unassignedName)
}

// Reference returns the document that Name comes from, such as "RFC 8745", or "".
func (c ErrorCode) Reference() string { return c.registration().reference }

func (c ErrorCode) registration() registration {
	return cmp.Or(registeredErrors.find(pair(c.Type, c.Value)), registeredErrorTypes.find(uint32(c.Type)))
}

// Assigned reports whether the code has a meaning. A type for which the
// registry lists no values has one with the value 0.
func (c ErrorCode) Assigned() bool {
	const secondSession, unrecognizedEXRS = 9, 11
	switch {
	case registeredErrors.has(pair(c.Type, c.Value)):
		return true
	case c == ErrorCode{secondSession, 1}: // RFC 5440 §7.15 has it, and the registry does not
		return true
	case c.Type == unrecognizedEXRS: // the value is the subobject's type (RFC 5521 §2.2.2)
		return true
	}
	hasValues := func(r registration) bool { return r.first>>8 == uint32(c.Type) }
	return c.Value == 0 && registeredErrorTypes.has(uint32(c.Type)) && !slices.ContainsFunc(registeredErrors, hasValues)
}

// ErrorCodes returns the registry's codes in order, without the experimental range.
func ErrorCodes() []ErrorCode {
	var codes []ErrorCode
	for _, errorType := range registeredErrorTypes {
		if errorType.first != errorType.last {
			continue
		}
		for value := range 256 {
			code := ErrorCode{uint8(errorType.first), uint8(value)}
			if registeredErrors.has(pair(code.Type, code.Value)) || value == 0 && code.Assigned() {
				codes = append(codes, code)
			}
		}
	}
	return codes
}
