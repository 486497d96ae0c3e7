package trial

import (
	"slices"

	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/tester/record"
)

// maxSteps bounds what is kept of a device that floods.
const maxSteps = 200

// A log is what happened during one case.
type log struct {
	steps []Step
	// status and reason are set when the case is given up.
	status Status
	reason string
	// holding is the type of the device's request that the case will answer itself, once it is held.
	holding dissect.MessageType
	held    *record.Message
}

// giveUp ends the case, unless that has happened already.
func (l *log) giveUp(status Status, reason string) {
	if l.status == "" {
		l.status, l.reason = status, reason
	}
}

func (l *log) message(m *record.Message, purpose Purpose, lsps *table) {
	step := Step{Message: m, Frame: m.Frame, Time: m.Time, FromDevice: m.FromDevice}
	if !m.FromDevice {
		step.Purpose = purpose
	}
	routine := m.Type == dissect.MessageKeepalive && !l.owesAcceptance(m.FromDevice) || m.FromDevice && lsps.concernsOthers(m)
	if step.Purpose != "" || !routine && (len(l.steps) < maxSteps || len(m.Answers) > 0) {
		l.steps = append(l.steps, step)
	}
}

// owesAcceptance reports that a side has yet to send the Keepalive for its peer's Open.
func (l *log) owesAcceptance(device bool) bool {
	return l.has(dissect.MessageOpen, !device) && !l.has(dissect.MessageKeepalive, device)
}

func (l *log) has(kind dissect.MessageType, fromDevice bool) bool {
	return slices.ContainsFunc(l.steps, func(s Step) bool { return s.Message != nil && s.Message.Type == kind && s.FromDevice == fromDevice })
}

func (l *log) event(r *run, what string, byDevice bool) {
	l.steps = append(l.steps, Step{Event: what, Frame: r.recorder.Frames(), Time: r.network.Now(), FromDevice: byDevice})
}

// holds keeps the first request of the device for the case, if that has asked.
func (l *log) holds(m *record.Message) bool {
	if m.Type != l.holding || l.held != nil || len(m.Requests)+len(m.Updates) != 1 {
		return false
	}
	l.held = m
	return true
}

// answersTo returns the device's messages that the analyzer joins to sent.
func (l *log) answersTo(sent *record.Message) []*record.Message {
	return l.since(sent, func(m *record.Message) bool { return slices.Contains(m.Answers, sent.ID) })
}

// refusalsSince returns the PCErrs after sent, but for those that answer another message.
func (l *log) refusalsSince(sent *record.Message) []*record.Message {
	return l.since(sent, func(m *record.Message) bool {
		return m.Type == dissect.MessagePCErr && (len(m.Answers) == 0 || slices.Contains(m.Answers, sent.ID))
	})
}

func (l *log) refusalSince(sent *record.Message) *record.Message {
	if refusals := l.refusalsSince(sent); len(refusals) > 0 {
		return refusals[0]
	}
	return nil
}

// since returns the device's messages that match, after sent and on its connection.
func (l *log) since(sent *record.Message, matches func(*record.Message) bool) (found []*record.Message) {
	for _, step := range l.steps {
		switch m := step.Message; {
		case sent == nil || step.Frame <= sent.Frame:
		case m == nil:
			return found
		case m.FromDevice && matches(m):
			found = append(found, m)
		}
	}
	return found
}

func codesOf(messages ...*record.Message) (codes []dissect.ErrorCode) {
	for _, m := range messages {
		for _, entry := range m.Errors {
			for _, object := range entry.Errors {
				if !slices.Contains(codes, object.Code) {
					codes = append(codes, object.Code)
				}
			}
		}
	}
	return codes
}
