package jsontext

import "strconv"

// UniqueNames makes the names of an object distinct, by numbering the later ones. The zero value is ready.
type UniqueNames struct {
	given   Names
	repeats map[string]int
}

// Take returns the name, or if that was given before, the name with the next number that was not, as in "edit-2".
func (u *UniqueNames) Take(name string) string {
	for next := name; ; next = name + "-" + strconv.Itoa(u.repeats[name]+1) {
		if _, repeated := u.given.Add(next); !repeated {
			return next
		}
		if u.repeats == nil {
			u.repeats = map[string]int{}
		}
		u.repeats[name]++
	}
}

// Has reports whether a name has been given.
func (u *UniqueNames) Has(name string) bool {
	_, given := u.given.Find(name)
	return given
}

// Reset forgets the names and keeps the memory.
func (u *UniqueNames) Reset() {
	u.given.Reset()
	u.repeats = nil
}
