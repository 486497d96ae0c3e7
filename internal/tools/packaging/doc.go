// Package packaging holds what goes into the release packages besides the
// program, and tests each way to install it.
package packaging
