// Package bounded holds output in memory, up to the limit on the size of a document.
package bounded

import "github.com/verbose-go/hypermedia/limits"

// Buffer is an io.Writer that holds at most Max bytes.
type Buffer struct {
	Max int

	data []byte
	err  error
}

// Write appends all of p, or else none of it and returns an [OutputError].
func (b *Buffer) Write(p []byte) (int, error) {
	if len(p) > b.Max-len(b.data) {
		b.err = OutputError(limits.DocumentBytes, b.Max)
		return 0, b.err
	}
	b.data = append(b.data, p...)
	return len(p), nil
}

// Bytes returns what has been written. It is not a copy.
func (b *Buffer) Bytes() []byte { return b.data }

// Err returns the error of a refused write, for when the writer may have ignored it.
func (b *Buffer) Err() error { return b.err }
