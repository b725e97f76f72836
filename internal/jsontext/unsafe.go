package jsontext

import (
	"encoding/binary"
	"unsafe"
)

// wordAt returns the eight bytes of s from i on, the first lowest. The caller must have
// checked that 0 <= i <= len(s)-8.
//
// This is the module's only use of unsafe, and it only reads. The compiler cannot see that
// the callers' loops make that check, and its own are a quarter of the innermost loop.
func wordAt(s string, i int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), i))[:])
}
