package main

func Example() {
	main()
	// Output:
	// application/json
	//   {"mode":"eco","temperature":{"_kind":"number","val":21.5,"unit":"°C"},"sequence":7}
	//   the server got mode eco, 21.5 °C, sequence 7
	// application/edn
	//   {:mode :eco, :temperature {:_kind "number", :val 21.5, :unit "°C"}, :sequence 7}
	//   the server got mode eco, 21.5 °C, sequence 7
	// application/vnd.haystack+json
	//   {"mode":"eco","temperature":{"_kind":"number","val":21.5,"unit":"°C"},"sequence":7}
	//   the server got mode eco, 21.5 °C, sequence 7
}
