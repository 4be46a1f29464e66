package reports_test

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"testing"
	"time"
)

// A browser is Chromium, driven through its DevTools pipe.
type browser struct {
	t       *testing.T
	send    *os.File
	receive *os.File
	replies *bufio.Reader
	session string
	calls   int
}

type params = map[string]any

// findChromium skips the test for want of a browser, unless one is required.
func findChromium(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		// Go cannot hand the pipe to a child on Windows.
		if path, err := exec.LookPath(name); err == nil && runtime.GOOS != "windows" {
			return path
		}
	}
	if os.Getenv("NETADJUST_BROWSER") == "required" {
		t.Fatal("NETADJUST_BROWSER is required, and there is no Chromium on PATH")
	}
	t.Skip("there is no Chromium on PATH")
	return ""
}

func startBrowser(t *testing.T) *browser {
	command := exec.Command(findChromium(t), "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--remote-debugging-pipe", "--window-size=1400,1400", "--user-data-dir="+t.TempDir())
	if os.Geteuid() == 0 {
		command.Args = append(command.Args, "--no-sandbox")
	}
	pipe := func() (*os.File, *os.File) {
		r, w, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		return r, w
	}
	theirIn, send := pipe()
	receive, theirOut := pipe()
	// Waiting for its output also waits for its helpers, which write to the profile.
	command.ExtraFiles, command.Stderr, command.WaitDelay = []*os.File{theirIn, theirOut}, io.Discard, 10*time.Second
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	theirIn.Close()
	theirOut.Close()
	t.Cleanup(func() {
		send.Close() // at which the browser quits
		defer time.AfterFunc(20*time.Second, func() { _ = command.Process.Kill() }).Stop()
		_ = command.Wait()
		receive.Close()
	})
	b := &browser{t: t, send: send, receive: receive, replies: bufio.NewReader(receive)}
	target := b.call("Target.createTarget", params{"url": "about:blank"}).TargetID
	b.session = b.call("Target.attachToTarget", params{"targetId": target, "flatten": true}).SessionID
	for _, domain := range []string{"Runtime", "Page", "Log"} {
		b.call(domain+".enable", nil)
	}
	return b
}

type message struct {
	ID     int
	Method string
	Error  json.RawMessage
	Result outcome
}

type outcome struct {
	TargetID, SessionID string
	Result              struct{ Value json.RawMessage }
	ExceptionDetails    json.RawMessage
}

// await reads up to a message, and fails at any complaint of the page, such as
// an exception or an attempt to load something.
func (b *browser) await(wanted func(message) bool) outcome {
	b.t.Helper()
	for {
		_ = b.receive.SetReadDeadline(time.Now().Add(2 * time.Minute))
		line, err := b.replies.ReadBytes(0)
		var m message
		if err == nil {
			err = json.Unmarshal(line[:len(line)-1], &m)
		}
		if err != nil || m.Error != nil || m.Result.ExceptionDetails != nil || m.Method == "Runtime.exceptionThrown" ||
			m.Method == "Log.entryAdded" && bytes.Contains(line, []byte(`"level":"error"`)) {
			b.t.Fatalf("browser: %v %s", err, line)
		}
		if wanted(m) {
			return m.Result
		}
	}
}

func (b *browser) post(method string, arguments params) {
	b.t.Helper()
	b.calls++
	request := params{"id": b.calls, "method": method, "params": arguments}
	if b.session != "" {
		request["sessionId"] = b.session
	}
	line, _ := json.Marshal(request)
	if _, err := b.send.Write(append(line, 0)); err != nil {
		b.t.Fatal(err)
	}
}

func (b *browser) call(method string, arguments params) outcome {
	b.t.Helper()
	b.post(method, arguments)
	return b.await(func(m message) bool { return m.ID == b.calls })
}

func (b *browser) open(page []byte) {
	b.t.Helper()
	b.post("Page.navigate", params{"url": "file://" + saved(b.t, "report.html", page)})
	b.await(func(m message) bool { return m.Method == "Page.loadEventFired" })
}

// value returns the JSON of an expression, once the page has been painted.
func (b *browser) value(expression string) []byte {
	b.t.Helper()
	return b.call("Runtime.evaluate", params{"returnByValue": true, "awaitPromise": true,
		"expression": "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done))).then(() => " + expression + ")"}).Result.Value
}

func (b *browser) want(expression string, value any) {
	b.t.Helper()
	if got := decoded(b.t, b.value(expression)); got != value {
		b.t.Errorf("%s is %v, want %v", expression, got, value)
	}
}

// A pixel is a place in the window.
type pixel struct{ X, Y float64 }

func (b *browser) pixel(expression string) (at pixel) {
	b.t.Helper()
	if err := json.Unmarshal(b.value(expression), &at); err != nil {
		b.t.Fatal(err)
	}
	return at
}

// find scrolls to the first element of a kind whose text begins so, and returns
// a place near its left end.
func (b *browser) find(selector, text string) pixel {
	b.t.Helper()
	return b.pixel(fmt.Sprintf(`{
		const found = [...document.querySelectorAll(%q)].find(e => e.textContent.startsWith(%q));
		found.scrollIntoView({block: "nearest", inline: "nearest"});
		const box = found.getBoundingClientRect();
		return {X: box.left + 8, Y: box.top + box.height / 2};
	}`, selector, text))
}

func (b *browser) mouse(event string, at pixel) {
	b.t.Helper()
	b.call("Input.dispatchMouseEvent", params{"type": event, "x": at.X, "y": at.Y, "button": "left", "clickCount": 1, "deltaX": 0, "deltaY": -250})
}

func (b *browser) click(at pixel) {
	b.t.Helper()
	b.mouse("mousePressed", at)
	b.mouse("mouseReleased", at)
}
