package builder

// block is memory for many values, which takes one allocation.
type block[T any] []T

// take returns n zero values, with no room to append over their neighbours. It allocates if the block has too few.
func (b *block[T]) take(n int) []T {
	if len(*b) < n {
		return make([]T, n)
	}
	part := (*b)[:n:n]
	*b = (*b)[n:]
	return part
}
