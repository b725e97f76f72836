// Package private lets a public package offer functions to the other packages of this module, and to no one else.
// It is for code that cannot move under internal, because it needs the public package's types or their private fields.
//
// The package makes those functions the methods of an empty private type, and embeds a [Handle] in one of its
// public structs, under a private name:
//
//	type moduleFuncs struct{}
//	type moduleHandle = private.Handle[moduleFuncs]
//	type View struct {
//		moduleHandle
//		…
//	}
//
// Another package of the module then calls private.Funcs[transition.View]().CheckSize(ctx, view).
// The compiler resolves the call, so it costs no more than any other, and nothing is stored or registered.
package private

// Handle ties the methods of F to the struct that embeds it. It has no exported member.
// As the struct's first field it takes no room.
type Handle[F any] struct{}

func (Handle[F]) funcs() (f F) { return f }

// Funcs returns the functions whose [Handle] the struct S embeds. F is inferred.
func Funcs[S interface{ funcs() F }, F any]() (f F) { return f }
