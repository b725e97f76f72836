package transition

import "errors"

// File is an upload. It can be a value of an input map, and a struct that is sent
// or decoded can have members of type File, *File or []File.
type File struct {
	Name        string // as the sender gave it, less any folders; never trust it as a path
	ContentType string // application/octet-stream if empty
	Data        []byte
}

// MarshalJSON writes null: a file travels beside the JSON of a struct, not in it.
func (File) MarshalJSON() ([]byte, error) { return []byte("null"), nil }

var errWantFile = errors.New("must be a file")

// UnmarshalJSON refuses anything but null.
func (*File) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	return errWantFile
}

// filesOf returns the files that a Go value holds, and whether it is of a type for files.
func filesOf(value any) (files []File, ok bool) {
	switch value := value.(type) {
	case []File:
		return value, true
	case *File:
		if value == nil {
			return nil, true
		}
		return []File{*value}, true
	case File:
		if value.Name == "" && value.Data == nil {
			return nil, true
		}
		return []File{value}, true
	}
	return nil, false
}
