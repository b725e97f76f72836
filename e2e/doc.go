// Package e2e checks the library against programs that others wrote. The scripts in peers/ drive them,
// and ./run installs them and runs the tests.
package e2e
