package fetch

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"net/http"
	"strings"
	"time"
)

// entry is a stored response.
type entry struct {
	Status              int
	Header              http.Header
	Requested, Received time.Time
	body                []byte
}

// entryHead is how a stored value begins. A line for each header value follows, an empty line, and the body.
type entryHead struct {
	Checksum            uint32 // of all that follows it: a store on disk can give back half a value
	Status              int32
	Requested, Received int64
}

func (e *entry) encode() []byte {
	head := entryHead{Status: int32(e.Status), Requested: e.Requested.UnixNano(), Received: e.Received.UnixNano()}
	var lines bytes.Buffer
	_ = e.Header.Write(&lines) // a buffer takes anything
	data := make([]byte, 0, binary.Size(head)+lines.Len()+2+len(e.body))
	data, _ = binary.Append(data, binary.BigEndian, head) // its size is fixed
	data = append(append(append(data, lines.Bytes()...), "\r\n"...), e.body...)
	binary.BigEndian.PutUint32(data, crc32.ChecksumIEEE(data[4:]))
	return data
}

// decodeEntry returns nil for anything that encode did not write. The body shares memory with data.
func decodeEntry(data []byte) *entry {
	var head entryHead
	size, err := binary.Decode(data, binary.BigEndian, &head)
	if err != nil || head.Checksum != crc32.ChecksumIEEE(data[4:]) {
		return nil
	}
	e := &entry{
		Status:    int(head.Status),
		Header:    http.Header{},
		Requested: time.Unix(0, head.Requested),
		Received:  time.Unix(0, head.Received),
		body:      data[size:],
	}
	for {
		var line []byte
		line, e.body, _ = bytes.Cut(e.body, []byte("\r\n"))
		if len(line) == 0 {
			return e
		}
		name, value, _ := strings.Cut(string(line), ": ")
		e.Header.Add(name, value)
	}
}
