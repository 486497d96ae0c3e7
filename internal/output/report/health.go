package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// An LSP can be down although both sides keep every rule, so a report says how the LSPs stand.

// fewTroubles is how many LSPs in trouble a short report names.
const fewTroubles = 5

// health is how the LSPs of all routers stand.
type health struct {
	analyze.Health
	// troubled lists the routers that have an LSP in trouble.
	troubled []*analyze.Router
}

func inTrouble(h analyze.Health) int { return h.Down + h.Refused + h.NoPath + h.Unanswered }

func (r *Report) health() (sum health) {
	for _, router := range r.Result.Routers() {
		h := router.Health()
		sum.Up, sum.Pending, sum.Down = sum.Up+h.Up, sum.Pending+h.Pending, sum.Down+h.Down
		sum.Refused, sum.NoPath = sum.Refused+h.Refused, sum.NoPath+h.NoPath
		sum.Unanswered, sum.Unlisted = sum.Unanswered+h.Unanswered, sum.Unlisted+h.Unlisted
		if inTrouble(h) > 0 {
			sum.troubled = append(sum.troubled, router)
		}
	}
	return sum
}

// phrase returns "2 down, 1 refused, 1 without a path, 1 up".
func (h *health) phrase() string {
	var parts []string
	add := func(count int, state string) {
		if count > 0 {
			parts = append(parts, fmt.Sprint(count, " ", state))
		}
	}
	add(h.Down, "down")
	add(h.Refused, "refused")
	add(h.NoPath, "without a path")
	add(h.Unanswered, "asked for with no answer")
	add(h.Unlisted, "more that failed")
	add(h.Pending, "going-up or going-down")
	add(h.Up, "up")
	return strings.Join(parts, ", ")
}

// troubles is what a report says of the LSPs in trouble. All its text is safe to print.
type troubles struct {
	Tally string
	// Sentences has one for each LSP that is named, and one for the rest.
	Sentences []string
	// Commands tell more.
	Commands []string
}

// troubles names up to limit LSPs, of as many routers as it can. It returns nil if none is in trouble.
func (r *Report) troubles(limit int) *troubles {
	h := r.health()
	if len(h.troubled) == 0 {
		return nil
	}
	t, total := &troubles{Tally: h.phrase()}, inTrouble(h.Health)
	for i, router := range h.troubled[:min(limit, len(h.troubled))] {
		share := math.MaxInt
		if total > limit {
			share = max(1, (limit-len(t.Sentences))/(len(h.troubled)-i))
		}
		for lsp := range router.LSPs() {
			if lsp.Failure == "" && (lsp.IsUp() || lsp.State == dissect.StateGoingUp || lsp.State == dissect.StateGoingDown) {
				continue
			}
			if t.Commands == nil {
				t.Commands = []string{r.command("why", whySubject(lsp.Name, router.Address))}
			}
			t.Sentences = append(t.Sentences, r.troubleSentence(router, &lsp))
			if share--; share == 0 {
				break
			}
		}
	}
	if omitted := total - len(t.Sentences); omitted > 0 {
		t.Sentences = append(t.Sentences, fmt.Sprintf("And %d more. In all, %s affected.", omitted, routersAre(len(h.troubled))))
		t.Commands = append(t.Commands, r.command("show", "lsps"))
	}
	return t
}

func routersAre(count int) string {
	if count == 1 {
		return "1 router is"
	}
	return fmt.Sprint(count, " routers are")
}

// troubleSentence returns `"gold" on 192.0.2.1 is down: the PCE sent an empty path (frame 30).`
func (r *Report) troubleSentence(router *analyze.Router, lsp *analyze.RouterLSP) string {
	title := "An LSP with no name"
	if lsp.Name != "" {
		title = strconv.QuoteToGraphic(readable.Shorten(lsp.Name, 64))
	} else if lsp.PLSPID != 0 {
		title = fmt.Sprint("PLSP-ID ", lsp.PLSPID)
	}
	state := "is down"
	if lsp.Failure != "" {
		state = "does not exist"
	}
	cause, at := "; the capture holds no cause", lsp.Last
	if lsp.Reason != "" {
		cause = ": " + r.say(lsp.Reason)
	}
	if lsp.ReasonAt.Frame.Number > 0 {
		at = lsp.ReasonAt
	}
	return fmt.Sprintf("%s on %s %s%s (%s).", title, r.Names.Show(router.Address), state, cause, present.Frame(at.Frame, r.Stats.Files))
}
