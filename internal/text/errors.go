package text

import (
	"fmt"
	"strings"
)

// JoinErrors joins the messages of some errors, and counts the rest of a long list.
func JoinErrors[E error](errs []E, separator string) string {
	var messages []string
	for _, err := range errs[:min(len(errs), longestList)] {
		messages = append(messages, err.Error())
	}
	if len(errs) > longestList {
		messages = append(messages, fmt.Sprintf("and %d more", len(errs)-longestList))
	}
	return strings.Join(messages, separator)
}
