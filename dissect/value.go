package dissect

import (
	"encoding/hex"
	"math"
	"strconv"
	"time"
)

// AppendValue appends the field's value as an engineer reads it: "3", "set",
// "1 (SR)", "8 Mbit/s". Text is quoted and escaped, so it is safe in a terminal.
// A header, list or group has no value.
func (f *Field) AppendValue(dst []byte) []byte {
	switch f.Kind {
	case ObjectField:
		dst = appendDecimal(append(dst, "class "...), f.Number)
		return appendDecimal(append(dst, ", type "...), uint64(f.Subtype))
	case TLVField, SubobjectField:
		return appendDecimal(append(dst, "type "...), f.Number)
	case NumberField:
		return f.appendNumber(dst)
	case FlagField:
		if f.Number == 0 {
			return append(dst, "not set"...)
		}
		return append(dst, "set"...)
	case FloatField:
		switch f.Unit {
		case BytesPerSecond:
			return appendBandwidth(dst, f.Float)
		case Percent:
			return append(appendFloat(dst, f.Float), '%')
		}
		return appendFloat(dst, f.Float)
	case AddressField:
		return f.Address.AppendTo(dst)
	case TextField:
		return appendQuoted(dst, f.Data)
	case BytesField, RawField:
		if len(f.Data) == 0 {
			return append(dst, "none"...)
		}
		return hex.AppendEncode(dst, f.Data)
	}
	return dst
}

func (f *Field) appendNumber(dst []byte) []byte {
	if f.Unit == Hexadecimal {
		dst = strconv.AppendUint(append(dst, "0x"...), f.Number, 16)
	} else {
		dst = appendDecimal(dst, f.Number)
	}
	switch f.Unit {
	case Seconds:
		dst = append(dst, " s"...)
	case Milliseconds:
		dst = append(dst, " ms"...)
	case Percent:
		dst = append(dst, '%')
	case UnixTime:
		dst = append(time.Unix(int64(f.Number), 0).UTC().AppendFormat(append(dst, " ("...), time.RFC3339), ')')
	}
	if f.Meaning != "" {
		dst = append(append(append(dst, " ("...), f.Meaning...), ')')
	}
	return dst
}

// appendDecimal is quicker than strconv for the small numbers that most fields hold.
func appendDecimal(dst []byte, n uint64) []byte {
	switch {
	case n < 10:
		return append(dst, '0'+byte(n))
	case n < 100:
		return append(dst, '0'+byte(n/10), '0'+byte(n%10))
	}
	return strconv.AppendUint(dst, n, 10)
}

// appendFloat uses an exponent only for a number that is unreadable without.
func appendFloat(dst []byte, value float32) []byte {
	if whole := uint32(value); 0 < value && value < 1<<24 && float32(whole) == value {
		return appendDecimal(dst, uint64(whole))
	}
	format := byte('f')
	if size := math.Abs(float64(value)); size >= 1e15 || size != 0 && size < 1e-6 {
		format = 'g'
	}
	return strconv.AppendFloat(dst, float64(value), format, -1, 32)
}

// appendBandwidth converts a rate to bits. Any other value stays as it was sent,
// since its sender meant something else by it.
func appendBandwidth(dst []byte, bytesPerSecond float32) []byte {
	if isRate := 0 <= bytesPerSecond && bytesPerSecond <= math.MaxFloat32; !isRate {
		return append(appendFloat(dst, bytesPerSecond), " bytes/s (not a rate)"...)
	}
	units := [...]string{" bit/s", " kbit/s", " Mbit/s", " Gbit/s", " Tbit/s"}
	value, unit := 8*float64(bytesPerSecond), 0
	// The wire has 24 bits of precision, so a round rate may arrive a hair short.
	for value >= 999.9995 && unit < len(units)-1 {
		value /= 1000
		unit++
	}
	if value >= 1 {
		value = math.Round(value*1000) / 1000
	}
	return append(appendFloat(dst, float32(value)), units[unit]...)
}

func appendQuoted(dst, text []byte) []byte {
	for _, c := range text {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			return strconv.AppendQuote(dst, string(text))
		}
	}
	return append(append(append(dst, '"'), text...), '"')
}
