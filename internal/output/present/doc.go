// Package present holds what the outputs share: a finding as text and as JSON,
// the phrases that it is made of, routes and policies, and the style of a terminal.
// All that it returns is safe to print, unless it says otherwise.
package present
