// Package trial runs cases against one device, and has the analyzer judge each.
//
// A Case is a few lines on a Trial: it says what the device must support, establishes
// lawful LSPs, and provokes the device with one message. Run does the rest: it opens
// sessions, sends a lawful probe, removes what was created, and grades the findings.
// It never decides for itself that the device is at fault.
package trial
