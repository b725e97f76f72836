package api

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/server"
)

// Auth tells who is calling. Make one with [Bearer], [Basic], [HeaderKey] or [Cookie].
//
// Each takes a function that finds the caller, as a value of a type of yours, and returns [ErrNotFound] if the
// credentials are nobody's. That is a 401 on every route. A request with no credentials is anonymous.
type Auth struct {
	scheme     authScheme
	name       string // of the header, or of the cookie
	callerType reflect.Type
	// identify returns nil for a request with no credentials, and otherwise a pointer to the caller.
	identify func(r *http.Request) (any, error)
}

type authScheme uint8

const (
	noAuth authScheme = iota
	bearerAuth
	basicAuth
	apiKeyAuth
	cookieAuth
)

// Bearer takes a token from the Authorization header (RFC 6750).
func Bearer[U any](find func(ctx context.Context, token string) (U, error)) Auth {
	return newAuth(bearerAuth, "Authorization", find, func(r *http.Request) (string, bool) {
		scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		return strings.TrimSpace(token), text.EqualFold(scheme, "Bearer")
	})
}

// Basic takes a user and a password from the Authorization header (RFC 7617).
// A browser sends these by itself, so a write that another site makes it send is refused.
func Basic[U any](find func(ctx context.Context, user, password string) (U, error)) Auth {
	findPair := func(ctx context.Context, pair string) (U, error) {
		user, password, _ := strings.Cut(pair, ":")
		return find(ctx, user, password)
	}
	return newAuth(basicAuth, "Authorization", findPair, func(r *http.Request) (string, bool) {
		user, password, given := r.BasicAuth()
		return user + ":" + password, given
	})
}

// HeaderKey takes an API key from a header, such as "X-API-Key".
func HeaderKey[U any](header string, find func(ctx context.Context, key string) (U, error)) Auth {
	return newAuth(apiKeyAuth, header, find, func(r *http.Request) (string, bool) {
		key := r.Header.Get(header)
		return key, key != ""
	})
}

// Cookie takes the value of a cookie, such as the id of a login.
// A browser sends it by itself, so a write that another site makes it send is refused.
func Cookie[U any](name string, find func(ctx context.Context, value string) (U, error)) Auth {
	return newAuth(cookieAuth, name, find, func(r *http.Request) (string, bool) {
		cookie, err := r.Cookie(name)
		if err != nil {
			return "", false
		}
		return cookie.Value, cookie.Value != ""
	})
}

func newAuth[U any](
	scheme authScheme,
	name string,
	find func(context.Context, string) (U, error),
	credential func(*http.Request) (value string, given bool),
) Auth {
	identify := func(r *http.Request) (any, error) {
		value, given := credential(r)
		if !given {
			return nil, nil
		}
		if value == "" {
			return nil, ErrNotFound
		}
		caller, err := find(r.Context(), value)
		return &caller, err
	}
	return Auth{scheme: scheme, name: name, callerType: reflect.TypeFor[U](), identify: identify}
}

type callerKey struct{}

// Caller returns who is calling, as the function of the [Auth] gave it. It reports false for an anonymous caller.
//
// U is the type that the function returns, or an interface that this type has. If the function returns an interface,
// U may also be a type that has it, and Caller reports whether the caller is of that type.
// Caller panics for any other U, since a known caller must not be taken for an anonymous one.
func Caller[U any](ctx context.Context) (U, bool) {
	switch caller := ctx.Value(callerKey{}).(type) {
	case nil:
		return *new(U), false
	case *U:
		return *caller, true
	default:
		given, asked := reflect.ValueOf(caller).Elem(), reflect.TypeFor[U]()
		if !hasInterface(given.Type(), asked) && !hasInterface(asked, given.Type()) {
			panic(fmt.Sprintf("api: Caller is asked for the type %v, but Options.Auth gives %v", asked, given.Type()))
		}
		return reflect.TypeAssert[U](given)
	}
}

func hasInterface(t, wanted reflect.Type) bool {
	return wanted.Kind() == reflect.Interface && t.Implements(wanted)
}

// authenticate returns a pointer to the caller, or nil for an anonymous one.
func (a Auth) authenticate(r *http.Request) (any, error) {
	if a.scheme == noAuth {
		return nil, nil
	}
	caller, err := a.identify(r)
	if errors.Is(err, ErrNotFound) {
		return nil, a.unauthorized("The credentials are not valid.", true)
	}
	if err != nil || caller == nil {
		return nil, err
	}
	if a.isSentByBrowser() && new(http.CrossOriginProtection).Check(r) != nil {
		return nil, server.Errorf(http.StatusForbidden, "Another site may not make a change in the caller's name.")
	}
	return caller, nil
}

// isSentByBrowser reports whether a browser adds the credentials to a request by itself.
func (a Auth) isSentByBrowser() bool { return a.scheme == basicAuth || a.scheme == cookieAuth }

// header returns the name of the header that carries the credentials.
func (a Auth) header() string {
	if a.scheme == cookieAuth {
		return "Cookie"
	}
	return a.name
}

// unauthorized returns a 401 with the challenge that RFC 9110 demands of one (section 15.5.2).
func (a Auth) unauthorized(detail string, refused bool) error {
	var challenge string
	switch {
	case a.scheme == bearerAuth && refused:
		challenge = `Bearer error="invalid_token"`
	case a.scheme == bearerAuth:
		challenge = "Bearer"
	case a.scheme == basicAuth:
		challenge = `Basic realm="api", charset="UTF-8"`
	case a.scheme == apiKeyAuth:
		challenge = `APIKey header="` + a.name + `"`
	default:
		challenge = `Cookie name="` + a.name + `"`
	}
	header := http.Header{"Www-Authenticate": {challenge}}
	return &server.Error{Status: http.StatusUnauthorized, Detail: detail, Header: header}
}
