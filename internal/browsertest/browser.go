// Package browsertest drives Chromium for the tests of pages.
package browsertest

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

// A Browser is Chromium, driven through its DevTools pipe.
type Browser struct {
	T       testing.TB
	send    *os.File
	receive *os.File
	replies *bufio.Reader
	session string
	calls   int
}

// Params are the arguments of a call, as JSON has them.
type Params = map[string]any

// findChromium skips the test for want of a browser, unless one is required.
func findChromium(t testing.TB) string {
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

// Start starts a browser with a window of some size.
func Start(t testing.TB, width, height int) *Browser {
	command := exec.Command(findChromium(t), "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--remote-debugging-pipe", fmt.Sprintf("--window-size=%d,%d", width, height), "--user-data-dir="+t.TempDir())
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
	b := &Browser{T: t, send: send, receive: receive, replies: bufio.NewReader(receive)}
	target := b.call("Target.createTarget", Params{"url": "about:blank"}).TargetID
	b.session = b.call("Target.attachToTarget", Params{"targetId": target, "flatten": true}).SessionID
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
	Data                []byte
	Result              struct{ Value json.RawMessage }
	ExceptionDetails    json.RawMessage
	ProcessInfo         []struct{ CPUTime float64 }
}

// await reads up to a message, and fails at any complaint of the page, such as
// an exception or an attempt to load something. A server may refuse with status 422.
func (b *Browser) await(wanted func(message) bool) outcome {
	b.T.Helper()
	for {
		_ = b.receive.SetReadDeadline(time.Now().Add(2 * time.Minute))
		line, err := b.replies.ReadBytes(0)
		var m message
		if err == nil {
			err = json.Unmarshal(line[:len(line)-1], &m)
		}
		if err != nil || m.Error != nil || m.Result.ExceptionDetails != nil || m.Method == "Runtime.exceptionThrown" ||
			m.Method == "Log.entryAdded" && bytes.Contains(line, []byte(`"level":"error"`)) && !bytes.Contains(line, []byte("status of 422")) {
			b.T.Fatalf("browser: %v %s", err, line)
		}
		if wanted(m) {
			return m.Result
		}
	}
}

func (b *Browser) post(method string, arguments Params) {
	b.T.Helper()
	b.calls++
	request := Params{"id": b.calls, "method": method, "params": arguments}
	if b.session != "" {
		request["sessionId"] = b.session
	}
	line, _ := json.Marshal(request)
	if _, err := b.send.Write(append(line, 0)); err != nil {
		b.T.Fatal(err)
	}
}

func (b *Browser) call(method string, arguments Params) outcome {
	b.T.Helper()
	b.post(method, arguments)
	return b.await(func(m message) bool { return m.ID == b.calls })
}

// Call calls a method of the DevTools protocol.
func (b *Browser) Call(method string, arguments Params) {
	b.T.Helper()
	b.call(method, arguments)
}

// CPU returns the processor time that the browser's processes have taken so far.
func (b *Browser) CPU() (total time.Duration) {
	b.T.Helper()
	defer func(session string) { b.session = session }(b.session)
	b.session = "" // the question is the browser's, not the page's
	for _, process := range b.call("SystemInfo.getProcessInfo", nil).ProcessInfo {
		total += time.Duration(process.CPUTime * float64(time.Second))
	}
	return total
}

// Open loads a page.
func (b *Browser) Open(url string) {
	b.T.Helper()
	b.post("Page.navigate", Params{"url": url})
	b.await(func(m message) bool { return m.Method == "Page.loadEventFired" })
}

// Value returns the JSON of an expression, once the page has been painted.
func (b *Browser) Value(expression string) []byte {
	b.T.Helper()
	return b.call("Runtime.evaluate", Params{"returnByValue": true, "awaitPromise": true,
		"expression": "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done))).then(() => " + expression + ")"}).Result.Value
}

// Want checks that an expression is a certain text, number or truth.
func (b *Browser) Want(expression string, value any) {
	b.T.Helper()
	var got any
	if err := json.Unmarshal(b.Value(expression), &got); err != nil || got != value {
		b.T.Errorf("%s is %v, want %v", expression, got, value)
	}
}

// A Pixel is a place in the window.
type Pixel struct{ X, Y float64 }

// Pixel evaluates an expression that gives X and Y.
func (b *Browser) Pixel(expression string) (at Pixel) {
	b.T.Helper()
	if err := json.Unmarshal(b.Value(expression), &at); err != nil {
		b.T.Fatal(err)
	}
	return at
}

// Find scrolls to the first element of a kind whose text begins so, and returns
// a place near its left end.
func (b *Browser) Find(selector, text string) Pixel {
	b.T.Helper()
	return b.Pixel(fmt.Sprintf(`{
		const found = [...document.querySelectorAll(%q)].find(e => e.textContent.startsWith(%q));
		found.scrollIntoView({block: "nearest", inline: "nearest"});
		const box = found.getBoundingClientRect();
		return {X: box.left + 8, Y: box.top + box.height / 2};
	}`, selector, text))
}

// Mouse sends one event of the mouse.
func (b *Browser) Mouse(event string, at Pixel) {
	b.T.Helper()
	b.call("Input.dispatchMouseEvent", Params{"type": event, "x": at.X, "y": at.Y, "button": "left", "clickCount": 1, "deltaX": 0, "deltaY": -250})
}

// Click clicks at a place.
func (b *Browser) Click(at Pixel) {
	b.T.Helper()
	b.Mouse("mousePressed", at)
	b.Mouse("mouseReleased", at)
}

// Until waits for an expression to be true.
func (b *Browser) Until(expression string) {
	b.T.Helper()
	for deadline := time.Now().Add(time.Minute); string(b.Value("!!("+expression+")")) != "true"; time.Sleep(30 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.T.Fatalf("%s did not come true. The page reads: %s", expression, b.Value("document.body.innerText"))
		}
	}
}

// Picture saves a screenshot in the folder that NETADJUST_SCREENSHOTS names, if any.
func (b *Browser) Picture(name string) {
	b.T.Helper()
	if folder := os.Getenv("NETADJUST_SCREENSHOTS"); folder != "" {
		b.Value("new Promise(done => setTimeout(done, 500))") // for what fades
		if err := os.WriteFile(filepath.Join(folder, name+".png"), b.call("Page.captureScreenshot", nil).Data, 0o600); err != nil {
			b.T.Fatal(err)
		}
	}
}
