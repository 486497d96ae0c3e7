package report

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"
)

// A browser is a tab of headless Chromium, driven by the DevTools protocol over a pair of pipes.
type browser struct {
	t       *testing.T
	send    *os.File
	receive *bufio.Reader
	calls   int
	session string

	loaded bool
	// requests and complaints are those of the current page.
	requests, complaints []string
}

type parameters map[string]any

func startBrowser(t *testing.T) *browser {
	path, err := exec.LookPath("chromium")
	if err != nil || runtime.GOOS == "windows" || testing.Short() {
		t.Skip("needs chromium on the PATH of a Unix system, and no -short")
	}
	profile, err := os.MkdirTemp("", "chromium")
	must(t, err)
	command := exec.Command(path, "--headless", "--remote-debugging-pipe", "--user-data-dir="+profile, "--disable-gpu", "--disable-quic",
		"--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--host-resolver-rules=MAP * ~NOTFOUND")
	if os.Geteuid() == 0 {
		command.Args = append(command.Args, "--no-sandbox") // Chromium refuses to start as root without it.
	}
	theirInput, send, err := os.Pipe()
	must(t, err)
	receive, theirOutput, err := os.Pipe()
	must(t, err)
	command.ExtraFiles = []*os.File{theirInput, theirOutput}
	must(t, firstError(command.Start(), theirInput.Close(), theirOutput.Close(), receive.SetReadDeadline(time.Now().Add(5*time.Minute))))
	t.Cleanup(func() {
		send.Close() // Chromium quits when its pipe closes.
		defer time.AfterFunc(20*time.Second, func() { _ = command.Process.Kill() }).Stop()
		_ = command.Wait()
		receive.Close()
		os.RemoveAll(profile)
	})

	b := &browser{t: t, send: send, receive: bufio.NewReader(receive)}
	var tab struct{ TargetID, SessionID string }
	b.call("Target.createTarget", parameters{"url": "about:blank"}, &tab)
	b.call("Target.attachToTarget", parameters{"targetId": tab.TargetID, "flatten": true}, &tab)
	b.session = tab.SessionID
	for _, domain := range []string{"Page", "Network", "Runtime", "Log"} {
		b.call(domain+".enable", parameters{}, nil)
	}
	return b
}

func (b *browser) call(method string, params parameters, result any) {
	b.t.Helper()
	b.calls++
	request := parameters{"id": b.calls, "method": method, "params": params}
	if b.session != "" {
		request["sessionId"] = b.session
	}
	encoded, err := json.Marshal(request)
	must(b.t, err)
	_, err = b.send.Write(append(encoded, 0))
	must(b.t, err)
	for {
		if id, answer := b.read(); id == b.calls {
			if result != nil {
				must(b.t, json.Unmarshal(answer, result))
			}
			return
		}
	}
}

// read returns the next answer, or notes an event and returns 0.
func (b *browser) read() (id int, result json.RawMessage) {
	b.t.Helper()
	encoded, err := b.receive.ReadBytes(0)
	must(b.t, err)
	var message struct {
		ID            int
		Method        string
		Result, Error json.RawMessage
		Params        struct{ Request struct{ URL string } }
	}
	must(b.t, json.Unmarshal(encoded[:len(encoded)-1], &message))
	if message.Error != nil {
		b.t.Fatalf("Chromium says %s", message.Error)
	}
	switch message.Method {
	case "Page.loadEventFired":
		b.loaded = true
	case "Network.requestWillBeSent":
		if url := message.Params.Request.URL; !strings.HasPrefix(url, "data:") {
			b.requests = append(b.requests, url)
		}
	case "Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown":
		b.complaints = append(b.complaints, string(encoded))
	}
	return message.ID, message.Result
}

func (b *browser) open(path string) {
	b.t.Helper()
	b.eval("0") // Events of the page before come first.
	b.loaded, b.requests, b.complaints = false, nil, nil
	b.call("Page.navigate", parameters{"url": "file://" + path}, nil)
	for !b.loaded {
		b.read()
	}
}

// eval returns the value of a JavaScript expression, as a string.
func (b *browser) eval(expression string) string {
	b.t.Helper()
	var answer struct {
		Result           struct{ Value string }
		ExceptionDetails json.RawMessage
	}
	b.call("Runtime.evaluate", parameters{"expression": "String(" + expression + ")"}, &answer)
	if answer.ExceptionDetails != nil {
		b.t.Fatalf("%s threw %s", expression, answer.ExceptionDetails)
	}
	return answer.Result.Value
}

func (b *browser) want(expression, want string) {
	b.t.Helper()
	if got := b.eval(expression); got != want {
		b.t.Errorf("%s is %q, want %q", expression, got, want)
	}
}

// wantQuiet checks that the page fetched only itself, and left the console empty.
func (b *browser) wantQuiet() {
	b.t.Helper()
	b.eval("0")
	if len(b.requests) != 1 || len(b.complaints) != 0 {
		b.t.Errorf("requests: %q; console: %q", b.requests, b.complaints)
	}
}
