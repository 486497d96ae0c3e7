// Package junit writes JUnit XML that suits the schema of Jenkins's xUnit plugin, the strictest reader.
package junit

import (
	"encoding/xml"
	"io"
)

// Totals counts cases.
type Totals struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
}

// Suites is a document. It has no count of skipped cases, which the schema forbids here.
type Suites struct {
	XMLName xml.Name `xml:"testsuites"`
	Name    string   `xml:"name,attr"`
	Totals
	Suites []Suite `xml:"testsuite"`
}

// A Suite is cases under one name.
type Suite struct {
	Name string `xml:"name,attr"`
	Totals
	Skipped int    `xml:"skipped,attr"`
	Cases   []Case `xml:"testcase"`
	Output  string `xml:"system-out,omitempty"`
}

// A Case has passed, unless it has one of Failure, Error and Skipped.
type Case struct {
	Name      string  `xml:"name,attr"`
	ClassName string  `xml:"classname,attr"`
	Seconds   float64 `xml:"time,attr,omitempty"`
	Failure   *Detail `xml:"failure"`
	Error     *Detail `xml:"error"`
	Skipped   *Detail `xml:"skipped"`
	Output    string  `xml:"system-out,omitempty"`
}

// A Detail says why a case did not pass.
type Detail struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

// Add appends a suite, and counts its cases.
func (s *Suites) Add(name string, cases []Case) {
	suite := Suite{Name: name, Cases: cases}
	for _, c := range cases {
		suite.count(c)
		s.count(c)
		if c.Skipped != nil {
			suite.Skipped++
		}
	}
	s.Suites = append(s.Suites, suite)
}

func (t *Totals) count(c Case) {
	t.Tests++
	if c.Failure != nil {
		t.Failures++
	}
	if c.Error != nil {
		t.Errors++
	}
}

// Write writes the document.
func (s *Suites) Write(w io.Writer) error {
	document, err := xml.MarshalIndent(s, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(document)+"\n")
	}
	return err
}
