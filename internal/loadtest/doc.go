// Package loadtest holds only a test: many goroutines share one client and one
// document against the shop, through a proxy that drops, delays and cuts responses.
package loadtest
