package xls

import (
	"encoding/binary"
	"math"
	"unicode/utf16"
)

// A record is one BIFF record with the CONTINUE records after it. Reading past
// its end gives zeros and sets short.
type record struct {
	kind  uint16
	data  []byte
	more  [][]byte
	short bool
}

// nextRecord returns the record at the start of stream, and what follows it.
func nextRecord(stream []byte) (r *record, rest []byte, ok bool) {
	const continuation = 0x003C
	for len(stream) >= 4 {
		kind, end := binary.LittleEndian.Uint16(stream), 4+int(binary.LittleEndian.Uint16(stream[2:]))
		switch {
		case r != nil && kind != continuation:
			return r, stream, true
		case end > len(stream):
			return nil, nil, false
		case r == nil:
			r = &record{kind: kind, data: stream[4:end]}
		default:
			r.more = append(r.more, stream[4:end])
		}
		stream = stream[end:]
	}
	return r, stream, r != nil
}

func (r *record) done() bool { return len(r.data) == 0 && len(r.more) == 0 }

func (r *record) u8() int {
	for len(r.data) == 0 {
		if r.short = len(r.more) == 0; r.short {
			return 0
		}
		r.data, r.more = r.more[0], r.more[1:]
	}
	b := r.data[0]
	r.data = r.data[1:]
	return int(b)
}

func (r *record) u16() int    { return r.u8() | r.u8()<<8 }
func (r *record) u32() uint32 { return uint32(r.u16()) | uint32(r.u16())<<16 }
func (r *record) u64() uint64 { return uint64(r.u32()) | uint64(r.u32())<<32 }

func (r *record) skip(n int) {
	for ; n > 0 && !r.short; n-- {
		r.u8()
	}
}

// text reads the flags and then the characters of a string of this length.
func (r *record) text(length int) string {
	const wide, phonetic, rich = 1, 4, 8
	flags, trailer := r.u8(), 0
	if flags&rich != 0 {
		trailer += 4 * r.u16()
	}
	if flags&phonetic != 0 {
		trailer += int(r.u32() & math.MaxInt32)
	}
	var units []uint16
	for len(units) < length && !r.short {
		if len(r.data) == 0 { // each continuation says anew how wide its characters are
			flags = r.u8()
		}
		if flags&wide != 0 {
			units = append(units, uint16(r.u16()))
		} else {
			units = append(units, uint16(r.u8()))
		}
	}
	r.skip(trailer)
	return string(utf16.Decode(units))
}

// rk reads a number in Excel's four-byte form.
func (r *record) rk() float64 {
	const hundredths, integer = 1, 2
	bits := r.u32()
	x := math.Float64frombits(uint64(bits&^3) << 32)
	if bits&integer != 0 {
		x = float64(int32(bits) >> 2)
	}
	if bits&hundredths != 0 {
		x /= 100
	}
	return x
}
