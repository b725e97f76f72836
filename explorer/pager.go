package explorer

import "strconv"

// pager leads through a list that is too long for one page.
type pager struct {
	From, To, Total             int
	First, Previous, Next, Last string
}

// skipped returns how many come before the page. A list with no pager has none.
func (p *pager) skipped() int {
	if p == nil {
		return 0
	}
	return p.From - 1
}

// paged returns the part of a list that the page's address asks for. The id is that of the element that holds the list.
func paged[T any](p *page, id string, all []T, size int) ([]T, *pager) {
	if len(all) <= size {
		return all, nil
	}
	last := (len(all) + size - 1) / size
	number, _ := strconv.Atoi(p.here[keyPage+id]) // anything else is the first page
	number = min(max(number, 1), last)
	to := func(n int) string {
		if n < 1 || n > last || n == number {
			return ""
		}
		return p.here.with(keyPage+id, strconv.Itoa(n)).href() + "#" + id
	}
	start, end := (number-1)*size, min(number*size, len(all))
	return all[start:end], &pager{start + 1, end, len(all), to(1), to(number - 1), to(number + 1), to(last)}
}
