package typeset

import (
	"encoding/binary"
	"errors"
	"io"
)

var (
	errNotAFont = errors.New("it is not an OpenType font")
	errDamaged  = errors.New("it is damaged")
)

// maxCollection is well above the number of faces in any real collection.
const maxCollection = 1024

// checkDirectory makes sure that every table of a font file lies inside it.
// The font library allocates whatever length a table claims, up to 4 GB.
func checkDirectory(file io.ReaderAt, size int64) error {
	header := make([]byte, 12)
	if _, err := file.ReadAt(header, 0); err != nil {
		return errNotAFont
	}
	starts := make([]byte, 4)
	switch string(header[:4]) {
	case "\x00\x01\x00\x00", "OTTO", "true":
	case "ttcf":
		starts = make([]byte, 4*min(binary.BigEndian.Uint32(header[8:]), maxCollection))
		if _, err := file.ReadAt(starts, 12); err != nil {
			return errDamaged
		}
	default:
		return errNotAFont
	}
	for ; len(starts) > 0; starts = starts[4:] {
		start := int64(binary.BigEndian.Uint32(starts))
		if _, err := file.ReadAt(header, start); err != nil {
			return errDamaged
		}
		records := make([]byte, 16*int(binary.BigEndian.Uint16(header[4:])))
		if _, err := file.ReadAt(records, start+12); err != nil {
			return errDamaged
		}
		for ; len(records) > 0; records = records[16:] {
			if int64(binary.BigEndian.Uint32(records[8:]))+int64(binary.BigEndian.Uint32(records[12:])) > size {
				return errDamaged
			}
		}
	}
	return nil
}
