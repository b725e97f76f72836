package conjure

import (
	"cmp"
	"crypto/rand"
	"fmt"

	"github.com/verbose-go/hypermedia/internal/text"
)

// ErrorCode is the class of an [Error].
type ErrorCode string

// The error codes.
const (
	PermissionDenied      ErrorCode = "PERMISSION_DENIED"
	InvalidArgument       ErrorCode = "INVALID_ARGUMENT"
	NotFound              ErrorCode = "NOT_FOUND"
	Conflict              ErrorCode = "CONFLICT"
	RequestEntityTooLarge ErrorCode = "REQUEST_ENTITY_TOO_LARGE"
	FailedPrecondition    ErrorCode = "FAILED_PRECONDITION"
	Internal              ErrorCode = "INTERNAL"
	Timeout               ErrorCode = "TIMEOUT"
	CustomClient          ErrorCode = "CUSTOM_CLIENT"
	CustomServer          ErrorCode = "CUSTOM_SERVER"
)

var statuses = map[ErrorCode]int{
	PermissionDenied: 403, InvalidArgument: 400, NotFound: 404, Conflict: 409, RequestEntityTooLarge: 413,
	FailedPrecondition: 500, Internal: 500, Timeout: 500, CustomClient: 400, CustomServer: 500,
}

// Status returns the HTTP status of the code. Like any enum, a code may be unknown; its status is then 500.
func (c ErrorCode) Status() int { return cmp.Or(statuses[c], 500) }

// Error is the body of a response that reports a failure. Read one with [ParseError], and write one with [Marshal].
type Error struct {
	Code       ErrorCode      `conjure:"errorCode"`
	Name       string         `conjure:"errorName"` // such as "Library:BookNotFound"
	InstanceID UUID           `conjure:"errorInstanceId"`
	Parameters map[string]Any `conjure:"parameters"` // each any JSON, null too
}

var errorType = func() *Type {
	t := &Type{name: "Error", kind: KindObject}
	t.add("errorCode", &Type{name: "ErrorCode", kind: KindEnum})
	t.add("errorName", &Type{kind: KindString})
	t.add("errorInstanceId", &Type{kind: KindUUID})
	t.add("parameters", &Type{kind: KindMap, key: &Type{kind: KindString}, elem: &Type{kind: KindAny, takesNull: true}})
	return t
}()

// NewError returns an error with a random instance id. The parameters are a struct, a map with string keys, or nil.
func NewError(code ErrorCode, name string, parameters any) (*Error, error) {
	e := &Error{Code: code, Name: name}
	rand.Read(e.InstanceID[:])
	e.InstanceID[6], e.InstanceID[8] = e.InstanceID[6]&0x0F|0x40, e.InstanceID[8]&0x3F|0x80 // version 4
	if parameters == nil {
		return e, nil
	}
	data, err := Marshal(parameters)
	if err == nil {
		err = Unmarshal(data, &e.Parameters)
	}
	if err != nil {
		return nil, err
	}
	return e, nil
}

// ParseError reads an error body. The second result says why data is not one.
func ParseError(data []byte) (*Error, error) { return Options{}.ParseError(data) }

// ParseError is the function [ParseError] with these options.
func (o Options) ParseError(data []byte) (*Error, error) {
	e := new(Error)
	if err := o.Unmarshal(data, e); err != nil {
		return nil, err
	}
	return e, nil
}

// Error gives the name, the code and the instance id. It leaves out the parameters, which may not be safe to log.
func (e *Error) Error() string {
	return text.Printable(fmt.Sprintf("%s (%s, instance %s)", text.Shorten(e.Name, 120), text.Shorten(string(e.Code), 40), e.InstanceID))
}

// ConjureType implements [Typer].
func (*Error) ConjureType() *Type { return errorType }
