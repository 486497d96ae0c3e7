package metrics

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

const (
	// other stands for every code point that has no name, and for the routers past the limit.
	other = "other"
	// waived takes the place of a waived finding's severity, so that it raises no alert.
	waived = "waived"
)

// traffic counts messages and what they lead to.
type traffic struct {
	pcc, pce   sender
	findings   *prometheus.CounterVec
	errors     *prometheus.CounterVec
	answers    *prometheus.HistogramVec
	errorCodes map[dissect.ErrorCode]string
	routers    *routers
}

// sender holds one role's series by message type, which spares each message
// the look-up of its labels.
type sender struct {
	messages [256]prometheus.Counter
	answers  [256]prometheus.Observer // made on first use
}

func newTraffic(registry prometheus.Registerer, routers *routers, own []*analyze.Rule) *traffic {
	auto := promauto.With(registry)
	counters := func(name, help string, labels ...string) *prometheus.CounterVec {
		return auto.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	messages := counters("pcepdump_messages_total", "PCEP messages.", "type", "sender")
	t := &traffic{
		findings: counters("pcepdump_findings_total", "Findings reported.", "rule", "severity"),
		errors:   counters("pcepdump_pcerrs_total", "Error codes in PCErr messages, as Error-Type/Error-value.", "code", "sender"),
		answers: auto.NewHistogramVec(prometheus.HistogramOpts{
			Name: "pcepdump_answer_duration_seconds", Help: "Time from a message to its answer.",
			Buckets: []float64{.001, .005, .01, .05, .1, .25, .5, 1, 2.5, 5, 10, 30, 60},
		}, []string{"request", "responder"}),
		errorCodes: map[dissect.ErrorCode]string{},
		routers:    routers,
	}
	for _, code := range dissect.ErrorCodes() {
		t.errorCodes[code] = code.String()
	}

	// These series start at zero, as increase() misses one that starts at one.
	for code := range 256 {
		name := typeLabel(dissect.MessageType(code))
		t.pcc.messages[code] = messages.WithLabelValues(name, string(analyze.PCC))
		t.pce.messages[code] = messages.WithLabelValues(name, string(analyze.PCE))
	}
	for _, rule := range append(analyze.Rules(), own...) {
		for _, severity := range []analyze.Severity{analyze.Error, analyze.Warning, analyze.Note} {
			t.findings.WithLabelValues(string(rule.ID), string(severity))
		}
	}
	return t
}

func typeLabel(t dissect.MessageType) string {
	if t < dissect.MessageOpen || t > dissect.MessageStartTLS {
		return other
	}
	return t.String()
}

func (t *traffic) message(judged *analyze.Judged) {
	role, from := judged.Session.Role(judged.Event.From), &t.pcc
	if role == analyze.PCE {
		from = &t.pce
	}
	from.messages[judged.Message.Type].Inc()
	for _, answer := range judged.Answers {
		if from.answers[answer.Type] == nil {
			from.answers[answer.Type] = t.answers.WithLabelValues(typeLabel(answer.Type), string(role))
		}
		from.answers[answer.Type].Observe(max(answer.Delay, 0).Seconds())
	}
	if judged.Message.Type == dissect.MessagePCErr {
		t.errorMessage(judged.Message, role)
	}
	for _, finding := range judged.Findings {
		t.finding(finding)
	}
}

func (t *traffic) errorMessage(message *dissect.Message, sender analyze.Role) {
	for _, object := range message.Objects {
		if e, ok := object.(*dissect.Error); ok {
			code, named := t.errorCodes[e.Code]
			if !named {
				code = other
			}
			t.errors.WithLabelValues(code, string(sender)).Inc()
		}
	}
}

func (t *traffic) finding(finding *analyze.Finding) {
	t.findings.WithLabelValues(string(finding.Rule.ID), severityLabel(finding)).Inc()
	t.routers.finding(finding)
}

func severityLabel(finding *analyze.Finding) string {
	if finding.Waiver != nil {
		return waived
	}
	return string(finding.Severity)
}
