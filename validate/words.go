package validate

import "github.com/verbose-go/hypermedia/verbose"

// A word is a rel, a type or a media type. A document has few, and repeats them without end.

// recentWords remembers the last two words that it was given of each hash.
type recentWords [16][2]string

// add returns how many of the words it did not remember.
func (r *recentWords) add(words []string) (novel int) {
	for _, word := range words {
		if word == "" {
			novel++
			continue
		}
		n := uint(len(word))
		if pair := &r[(n*5+uint(word[n-1])+uint(word[n/2])*3)%uint(len(r))]; pair[0] != word && pair[1] != word {
			pair[0], pair[1] = word, pair[0]
			novel++
		}
	}
	return novel
}

// mostRememberedWords bounds the faulty words whose messages are kept.
const mostRememberedWords = 4096

// checkWords reports the entries of a list member for which fault has a message. That must
// not depend on where a word stands, so a document whose novel words pass is not gone over.
func (p *Pass) checkWords(
	member string, list func(*verbose.Place) []string, fault func(at *verbose.Place, word string) string,
) {
	if p.isOff() {
		return
	}
	faults, affected := map[string]string{}, p.novel[:0]
	for _, at := range p.novel {
		for _, word := range list(at) {
			if len(faults) == mostRememberedWords {
				affected = p.places
				break
			}
			message, known := faults[word]
			if !known {
				message = fault(at, word)
			}
			if message == "" {
				continue
			}
			faults[word] = message
			if at.Kind() <= verbose.KindLink {
				affected = p.places // others may repeat it
			} else if len(affected) == 0 {
				affected = p.novel
			}
		}
	}
	for _, at := range affected {
		for i, word := range list(at) {
			if p.full {
				return
			}
			message, known := faults[word]
			if !known && len(faults) == mostRememberedWords {
				message = fault(at, word)
			}
			if message != "" {
				p.Report(entry(at, member, i), message)
			}
		}
	}
}

func typesOf(at *verbose.Place) []string { return at.Common().TypesOf }

// listIn returns a reader of an item's requestTypes or responseTypes.
func listIn(member string) func(*verbose.Place) []string {
	return func(at *verbose.Place) []string {
		request, response := mediaTypesOf(at.Item())
		if member == "requestTypes" {
			return request
		}
		return response
	}
}

func mediaTypesOf(item verbose.Item) (request, response []string) {
	switch item := item.(type) {
	case *verbose.Link:
		return nil, item.ResponseTypes
	case *verbose.Query:
		return nil, item.ResponseTypes
	case *verbose.Action:
		return item.RequestTypes, item.ResponseTypes
	case *verbose.TemplatedLink:
		return nil, item.ResponseTypes
	case *verbose.TemplatedAction:
		return item.RequestTypes, item.ResponseTypes
	case *verbose.Template:
		return item.RequestTypes, item.ResponseTypes
	}
	return nil, nil
}
