package edn_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"strings"
	"time"

	"github.com/verbose-go/hypermedia/wire/edn"
)

func ExampleUnmarshal() {
	type Book struct {
		Title  string    `edn:"book/title"`
		Genres []string  `edn:"book/genres,keyword,set"`
		Added  time.Time `edn:"book/added,omitzero"`
	}
	var book Book
	err := edn.Unmarshal([]byte(`#:book{:title "Tides" :genres #{:sea :verse}}`), &book)
	if err != nil {
		log.Fatal(err)
	}
	data, _ := edn.Marshal(book)
	fmt.Println(book.Genres, string(data))
	// Output: [sea verse] {:book/title "Tides", :book/genres #{:sea :verse}}
}

func ExampleParse() {
	v, err := edn.Parse([]byte(`{[0 0] :origin, [1 0] :east}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(v.(edn.Map).Get(edn.List{edn.Int(1), edn.Int(0)}))
	// Output: :east true
}

func ExampleDecoder() {
	stream := edn.NewDecoder(strings.NewReader("1 2.5M ; a comment\n#_ignored #my/tag [x]"))
	for {
		var v edn.Value
		if err := stream.Decode(&v); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			log.Fatal(err)
		}
		fmt.Println(edn.KindOf(v), v)
	}
	// Output:
	// integer 1
	// decimal 2.5M
	// tagged #my/tag [x]
}

func ExampleOptions_pretty() {
	v, _ := edn.Parse([]byte(`{:primes [2 3 5 7 11 13 17 19 23 29] :at [{:x 1 :y 2} {:x 3 :y 4} {:x 5}] :ok true}`))
	data, _ := edn.Options{Width: 28}.Marshal(v)
	fmt.Println(string(data))
	// Output:
	// {:primes [2 3 5 7 11 13 17
	//           19 23 29]
	//  :at [{:x 1, :y 2}
	//       {:x 3, :y 4}
	//       {:x 5}]
	//  :ok true}
}
