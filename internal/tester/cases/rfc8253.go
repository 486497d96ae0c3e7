package cases

import (
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

var rfc8253 = document{"rfc8253", []*test{{
	Name: "3.2/starttls-late", Title: "StartTLS in a session that is up", Breaks: "starttls-late",
	Run: func(t *trial.Trial) {
		t.LetSettle()
		t.Provoke(trial.Bare(dissect.MessageStartTLS))
	},
}}}
