package cases

import (
	"time"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var rfc5440 = document{"rfc5440", []*test{{
	Name: "6.2/open", Title: "A lawful Open", Watch: anyRefusal,
	Run: func(t *trial.Trial) { t.ProvokeWithOpen(unchanged) },
}, {
	Name: "6.2/keepalive-first", Title: "A Keepalive in place of the Open", Breaks: "session-open-first",
	Run: func(t *trial.Trial) {
		t.Connect()
		t.Provoke(trial.Bare(dissect.MessageKeepalive))
	},
}, {
	Name: "6.2/open-invalid", Title: "An Open with two OPEN objects", Breaks: "object-order", Slow: true,
	Run: func(t *trial.Trial) {
		t.Connect()
		open := t.Open(unchanged)
		t.Provoke(open.With(open.Tail...))
	},
}, {
	Name: "6.2/open-wait", Title: "No Open for a minute", Watch: ruleIDs{"open-wait-exceeded"}, Slow: true,
	Run: func(t *trial.Trial) {
		t.Connect()
		t.KeepSilent(trial.OpeningWait)
	},
}, {
	Name: "6.3/keepalives", Title: "An idle session, for as long as the device's dead timer", Watch: ruleIDs{"session-dead-timer"}, Slow: true,
	Run: func(t *trial.Trial) {
		t.SkipUnless(t.Device().Keepalive > 0 && t.Device().DeadTimer > 0, "The device announces no Keepalives.")
		t.Reopen(unchanged)
		t.KeepSilent(time.Duration(t.Device().DeadTimer) * time.Second)
	},
}, {
	Name: "6.4/request", Title: "A lawful path request", Only: pce,
	Run: func(t *trial.Trial) { t.Provoke(t.Request()) },
}, {
	Name: "6.4/request-constraints", Title: "A path request with a bandwidth, priorities and a metric", Only: pce,
	Run: func(t *trial.Trial) {
		t.Establish(t.Request())
		t.Provoke(t.Request().With(&dissect.LSPA{SetupPriority: 7, HoldingPriority: 7}, bandwidth(), &dissect.Metric{Type: teMetric}))
	},
}, {
	Name: "6.4/endpoints-missing", Title: "A path request without END-POINTS", Only: pce, Breaks: "request-endpoints-missing",
	Run: func(t *trial.Trial) { t.Provoke(t.Request().Without(dissect.ClassEndpoints)) },
}, {
	Name: "6.5/reply-rp-missing", Title: "A path reply without an RP object", Only: pcc, Breaks: "reply-rp-missing",
	Run: func(t *trial.Trial) { t.Provoke(trial.Bare(dissect.MessagePCRep, &dissect.NoPath{})) },
}, {
	Name: "6.9/unknown-message", Title: "A message of an unknown type", Breaks: "message-unknown",
	Run: func(t *trial.Trial) { t.Provoke(trial.Bare(unknownMessage)) },
}, {
	Name: "7.1/unknown-tlv-in-open", Title: "An Open with an unknown TLV, which must be ignored", Watch: anyRefusal,
	Run: func(t *trial.Trial) {
		t.ProvokeWithOpen(func(o trial.Offer) { o.TLVs = append(o.TLVs, unknownTLV()) })
	},
}, {
	Name: "7.1/unknown-tlv", Title: "An LSP object with an unknown TLV, which must be ignored", Watch: anyRefusal,
	Run: func(t *trial.Trial) { t.Provoke(flawed(t, t.Setup()).WithTLV(unknownTLV())) },
}, {
	Name: "7.1/unknown-tlv-in-request", Title: "An RP object with an unknown TLV, which must be ignored", Only: pce, Watch: anyRefusal,
	Run: func(t *trial.Trial) {
		t.Establish(t.Request())
		t.Provoke(t.Request().Edit(func(e *trial.Entry) { e.RP.TLVs = append(e.RP.TLVs, unknownTLV()) }))
	},
}, {
	Name: "7.2/unknown-object", Title: "An optional object of an unknown class, which may be ignored or refused", MayRefuse: true,
	Run: func(t *trial.Trial) {
		t.Provoke(t.New().With(&dissect.RawObject{ObjectHeader: dissect.ObjectHeader{Class: unknownClass, ObjectType: 1}, Undecoded: raw(1, 2, 3, 4)}))
	},
}, {
	Name: "7.4/rp-optional", Title: "A path request whose RP lacks the P flag", Only: pce, Breaks: "request-p-flag",
	Run: func(t *trial.Trial) { t.Provoke(t.Request().Edit(func(e *trial.Entry) { e.RP.Process = false })) },
}, {
	Name: "7.4.2/rp-missing", Title: "A path request without an RP object", Only: pce, Breaks: "request-rp-missing",
	Run: func(t *trial.Trial) { t.Provoke(t.Request().Without(dissect.ClassRP)) },
}, {
	Name: "7.4.2/rro-missing", Title: "A reoptimization with a bandwidth and no RRO", Only: pce, Breaks: "request-rro-missing",
	Run: func(t *trial.Trial) {
		t.Provoke(t.RequestOf(dissect.SetupRSVP).With(bandwidth()).Edit(func(e *trial.Entry) { e.RP.Reoptimization = true }))
	},
}, {
	Name: "7.4.2/unknown-request", Title: "A reply to a request that was not made", Only: pcc, Breaks: "reply-unknown-request",
	Run: func(t *trial.Trial) {
		t.Provoke(t.Reply(&dissect.RP{RequestID: 0x7fff_fff0}).Without(dissect.ClassERO).With(&dissect.NoPath{}))
	},
}, {
	Name: "7.6/endpoints-optional", Title: "A path request whose END-POINTS lacks the P flag", Only: pce, Breaks: "request-p-flag",
	Run: func(t *trial.Trial) {
		t.Provoke(t.Request().Edit(func(e *trial.Entry) { e.Endpoints.Process = false }))
	},
}}}

const teMetric = 2

func bandwidth() *dissect.Bandwidth { return &dissect.Bandwidth{BytesPerSecond: 1000} }
