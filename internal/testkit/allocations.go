package testkit

import (
	"runtime/debug"
	"slices"
	"testing"
)

// SkipUnderRace skips a test that measures allocations if the race detector is on.
// That allocates too, and makes pools drop what they hold.
func SkipUnderRace(t *testing.T) {
	t.Helper()
	if build, ok := debug.ReadBuildInfo(); ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("allocations cannot be counted under the race detector")
	}
}

// Allocations returns how often work allocates once it is warm. It skips the test under the race detector.
func Allocations(t *testing.T, work func()) int {
	t.Helper()
	SkipUnderRace(t)
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // a collection would empty the pools
	return int(testing.AllocsPerRun(3, work))
}

// AllocatesAtMost fails the test if work allocates more often than most.
func AllocatesAtMost(t *testing.T, most int, work func()) {
	t.Helper()
	if got := Allocations(t, work); got > most {
		t.Errorf("%d allocations, want at most %d", got, most)
	}
}
