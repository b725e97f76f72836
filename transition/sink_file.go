package transition

import (
	"reflect"

	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/gostruct"
)

// storeFiles follows the rest of an upload's path into a Go value, and stores the files at its end.
func storeFiles(to reflect.Value, rest fieldpath.Path, u upload) *FieldError {
	class := goTypeOf(to.Type()).class
	switch {
	case class == classPointer:
		fresh := copyOfTarget(to)
		refused := storeFiles(fresh.Elem(), rest, u)
		if refused == nil {
			to.Set(fresh)
		}
		return refused
	case class == classOptional:
		value, state := optionalIn(to)
		*state = optionalSet
		return storeFiles(value, rest, u)
	case len(rest) == 0:
		return setFiles(to, u)
	case to.Kind() == reflect.Interface && !to.IsNil():
		held := copyOf(to.Elem())
		defer to.Set(held)
		return storeFiles(held, rest, u)
	case rest[0].IsIndex && class == classList && rest[0].Index < to.Len():
		return storeFiles(to.Index(rest[0].Index), rest[1:], u)
	case !rest[0].IsIndex && to.Kind() == reflect.Struct:
		return storeFilesInStruct(to, rest, u)
	case !rest[0].IsIndex && to.Kind() == reflect.Map && to.Type().Key().Kind() == reflect.String:
		return storeFilesInMap(to, rest, u)
	}
	return u.field.refuse("type", "cannot be a file")
}

func storeFilesInStruct(to reflect.Value, rest fieldpath.Path, u upload) *FieldError {
	fields := goTypeOf(to.Type()).fields
	var member reflect.Value
	if i := gostruct.Find(fields, rest[0].Name); i >= 0 && fields[i].IsExported() {
		member = structMember(to, fields[i].Index, false)
	}
	switch {
	case member.IsValid() && (len(rest) > 1 || holdsFiles(member.Type())):
		return storeFiles(member, rest[1:], u)
	case u.field.Declared.Format == "file" || u.field.Element != nil:
		return nil // the struct has no use for it, as with any other field
	}
	return u.field.refuse("type", "cannot be a file")
}

func storeFilesInMap(to reflect.Value, rest fieldpath.Path, u upload) *FieldError {
	key := reflect.ValueOf(rest[0].Name).Convert(to.Type().Key())
	member := reflect.New(to.Type().Elem()).Elem()
	if old := to.MapIndex(key); old.IsValid() {
		member.Set(old)
	}
	if refused := storeFiles(member, rest[1:], u); refused != nil {
		return refused
	}
	if to.IsNil() {
		to.Set(reflect.MakeMap(to.Type()))
	}
	to.SetMapIndex(key, member)
	return nil
}

func holdsFiles(t reflect.Type) bool {
	switch goTypeOf(t).class {
	case classPointer:
		return holdsFiles(t.Elem())
	case classOptional:
		value, _ := optionalIn(reflect.Zero(t))
		return holdsFiles(value.Type())
	}
	return reflect.TypeFor[File]().AssignableTo(t) || reflect.TypeFor[[]File]().AssignableTo(t)
}

func setFiles(to reflect.Value, u upload) *FieldError {
	files := reflect.ValueOf(u.files)
	takesOne := files.Type().Elem().AssignableTo(to.Type())
	switch {
	case takesOne && len(u.files) == 1:
		to.Set(files.Index(0))
	case files.Type().AssignableTo(to.Type()):
		to.Set(files)
	case takesOne:
		return u.field.refuse("type", "must be one file")
	default:
		return u.field.refuse("type", "cannot be a file")
	}
	return nil
}
