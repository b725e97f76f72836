// Package loadtest holds only tests: many goroutines share one client and one document, through a proxy that
// drops, delays and cuts responses. They run against the example shop, and against a shop built on package api.
package loadtest
