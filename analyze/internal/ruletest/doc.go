// Package ruletest is the harness for the tests of analyze and the packages under
// it. It uses only what analyze exports, and tests import it with a dot.
//
// A [Script] plays an [Exchange] between a PCC and a PCE, and writes beside each
// message the findings that it earns:
//
//	x.Start(Working(1))
//	x.PCCSends(Working(2).Report(0), Fault("ppag-1plus1-overflow", "26/10"))
//	x.PCESends(PCErr(26, 9), WrongCode("26/10"))
//
// [Rules] runs a [Pair] of scripts for each rule of a document, and [Scenarios]
// runs any others. Both hold every script to the invariants: loss never creates
// blame, and batches, callbacks and the date change no finding.
package ruletest
