package limits

import (
	"bytes"
	"io"
	"io/fs"
	"math"
)

// ReadDocument reads r to its end. It stops with an [*Error] as soon as r has
// given more than DocumentBytes, so an endless input is safe. A file that is too large is not read at all.
func (c Config) ReadDocument(r io.Reader) ([]byte, error) {
	most := int64(c.WithDefaults().DocumentBytes)
	size := sizeLeft(r)
	if size > most {
		return nil, &Error{Limit: DocumentBytes, Max: most}
	}
	data, err := readAll(io.LimitReader(r, min(most, math.MaxInt64-1)+1), size)
	if int64(len(data)) > most {
		return nil, &Error{Limit: DocumentBytes, Max: most}
	}
	return data, err
}

// sizeLeft returns what is left to read of a regular file, and 0 for anything else.
func sizeLeft(r io.Reader) int64 {
	file, ok := r.(interface {
		fs.File
		io.Seeker
	})
	if !ok {
		return 0
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	offset, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0
	}
	return info.Size() - offset
}

// readAll allocates only once if size is right.
func readAll(r io.Reader, size int64) ([]byte, error) {
	if size <= 0 {
		return io.ReadAll(r)
	}
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err := data.ReadFrom(r)
	return data.Bytes(), err
}
