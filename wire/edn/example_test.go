package edn_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"math/big"
	"os"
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

func ExampleMarshal() {
	type Order struct {
		ID    int64
		State string `edn:",keyword"`
	}
	data, err := edn.Marshal(Order{ID: 7, State: "paid"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(data))
	// Output: {:id 7, :state :paid}
}

func ExampleValueOf() {
	v, err := edn.ValueOf(map[string]struct{}{"b": {}, "a": {}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(edn.KindOf(v), v)
	// Output: set #{"a" "b"}
}

func ExampleAssign() {
	var names []string
	if err := edn.Assign(edn.List{edn.Keyword("sea"), edn.Symbol("verse")}, &names); err != nil {
		log.Fatal(err)
	}
	fmt.Println(names)
	// Output: [sea verse]
}

func ExampleParsePlain() {
	v, err := edn.ParsePlain(edn.KindDecimal, "19.90")
	if err != nil {
		log.Fatal(err)
	}
	plain, _ := edn.FormatPlain(v)
	fmt.Println(v, plain)
	// Output: 19.90M 19.90
}

func ExampleEqual() {
	fmt.Println(edn.Equal(edn.List{edn.Int(1)}, edn.Vector{edn.Int(1)}), edn.Equal(edn.Int(1), edn.Float(1)))
	// Output: true false
}

func ExampleEncoder() {
	stream := edn.NewEncoder(os.Stdout)
	for _, v := range []edn.Value{edn.Keyword("start"), edn.Vector{edn.Char('a'), nil}} {
		if err := stream.Encode(v); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// :start
	// [\a nil]
}

func ExampleNewBigInt() {
	v := edn.NewBigInt(new(big.Int).Lsh(big.NewInt(1), 64))
	fmt.Println(v, v.Int().BitLen())
	// Output: 18446744073709551616N 65
}

func ExampleMap_MarshalJSON() {
	var config any
	if err := edn.Unmarshal([]byte(`{:db {:port 5432} :modes #{:fast}}`), &config); err != nil {
		log.Fatal(err)
	}
	data, err := json.Marshal(config)
	fmt.Println(string(data), err)
	// Output: {"db":{"port":5432},"modes":["fast"]} <nil>
}
