//go:build !linux

package main

func addressSpaceLeft() (bytes int64, capped bool) { return 0, false }

func spareAddressSpace() {}
