package jsontext

import (
	"encoding/binary"
	"unsafe"
)

// This file is the module's only use of unsafe. Apart from View, it reads and writes a word with no check of bounds:
// each caller has made that check just before, where the compiler cannot see it, and the compiler's own
// would be a quarter of the innermost loops. Tests under the race detector check the pointers.

// wordAt returns the eight bytes of s from i on, the first lowest. It needs 0 <= i <= len(s)-8.
func wordAt(s string, i int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), i))[:])
}

// putWord is the reverse of wordAt. It needs 0 <= i <= cap(b)-8.
func putWord(b []byte, i int, w uint64) {
	binary.LittleEndian.PutUint64((*[8]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(b)), i))[:], w)
}

// View returns bytes as a string, with no copy. They must not change while the string is in use.
func View(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }
