package limits

import (
	"io"
	"math"
)

// ReadDocument reads r to its end. It stops with an [*Error] as soon as r has
// given more than DocumentBytes, so an endless input is safe.
func (c Config) ReadDocument(r io.Reader) ([]byte, error) {
	most := int64(c.WithDefaults().DocumentBytes)
	data, err := io.ReadAll(io.LimitReader(r, min(most, math.MaxInt64-1)+1))
	if int64(len(data)) > most {
		return nil, &Error{Limit: DocumentBytes, Max: most}
	}
	return data, err
}
