//go:build !linux && !darwin

package ui

// passwordIsAsked cannot tell on this system.
func passwordIsAsked() bool { return false }
