package report

import (
	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
)

// The parts of SARIF 2.1.0 that the report uses. Its levels have the names of our severities.

type sarifMessage struct {
	Text string `json:"text"`
}

type sarifRule struct {
	ID                   analyze.RuleID      `json:"id"`
	ShortDescription     sarifMessage        `json:"shortDescription"`
	FullDescription      sarifMessage        `json:"fullDescription"`
	Help                 sarifHelp           `json:"help"`
	HelpURI              string              `json:"helpUri,omitempty"`
	DefaultConfiguration sarifConfiguration  `json:"defaultConfiguration"`
	Properties           sarifRuleProperties `json:"properties"`
}

type sarifHelp struct {
	Text     string `json:"text"`
	Markdown string `json:"markdown"`
}

type sarifConfiguration struct {
	Level analyze.Severity `json:"level"`
}

type sarifRuleProperties struct {
	Tags   []string       `json:"tags"`
	Status analyze.Status `json:"status"`
}

type sarifInvocation struct {
	ExecutionSuccessful bool                `json:"executionSuccessful"`
	Notifications       []sarifNotification `json:"toolExecutionNotifications"`
}

type sarifNotification struct {
	Level   analyze.Severity `json:"level"`
	Message sarifMessage     `json:"message"`
}

type sarifResult struct {
	RuleID              analyze.RuleID       `json:"ruleId"`
	RuleIndex           int                  `json:"ruleIndex"`
	Level               analyze.Severity     `json:"level"`
	Message             sarifMessage         `json:"message"`
	Locations           []sarifLocation      `json:"locations"`
	RelatedLocations    []sarifLocation      `json:"relatedLocations,omitempty"`
	BaselineState       string               `json:"baselineState,omitempty"`
	OccurrenceCount     int                  `json:"occurrenceCount"`
	PartialFingerprints sarifFingerprints    `json:"partialFingerprints"`
	Suppressions        []sarifSuppression   `json:"suppressions"`
	Properties          present.JSONSteering `json:"properties,omitzero"`
}

type sarifLocation struct {
	ID               int `json:"id,omitempty"`
	PhysicalLocation struct {
		ArtifactLocation struct {
			URI string `json:"uri"`
		} `json:"artifactLocation"`
		Region struct {
			StartLine int `json:"startLine"`
		} `json:"region"`
	} `json:"physicalLocation"`
	Message *sarifMessage `json:"message,omitempty"`
}

type sarifFingerprints struct {
	Finding string `json:"pcepdumpFinding/v1"`
	// LineHash is the only fingerprint that GitHub reads, and it cannot compute one for a capture.
	LineHash string `json:"primaryLocationLineHash"`
}

type sarifSuppression struct {
	Kind          string `json:"kind"`
	Status        string `json:"status"`
	Justification string `json:"justification"`
}
