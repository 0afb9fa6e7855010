//! Drives headless Chromium through its debugging protocol, over a pipe.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use tempfile::TempDir;

pub struct Browser {
    child: Child,
    answers: BufReader<ChildStdout>,
    session: Value,
    last_id: u64,
    /// Uncaught exceptions and refused loads.
    pub complaints: Vec<Value>,
    _profile: TempDir,
}

impl Browser {
    pub fn open(url: &str) -> Browser {
        let profile = tempfile::tempdir().unwrap();
        let script = "exec chromium --headless --no-sandbox --disable-gpu --disable-background-networking \
            --disable-component-update --no-first-run --no-proxy-server --remote-debugging-pipe \
            '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1' --user-data-dir=\"$0\" 3<&0 4>&1 >/dev/null 2>&1";
        let mut command = Command::new("sh");
        command.args(["-c", script]).arg(profile.path()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        let mut browser =
            Browser { child, answers, session: Value::Null, last_id: 0, complaints: Vec::new(), _profile: profile };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        browser.session =
            browser.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}))["sessionId"].take();
        browser.call("Runtime.enable", json!({}));
        browser.call("Log.enable", json!({}));
        let screen = json!({"width": 1280, "height": 800, "deviceScaleFactor": 1.5, "mobile": false});
        browser.call("Emulation.setDeviceMetricsOverride", screen);
        browser.call("Page.navigate", json!({"url": url}));
        browser
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let mut message = json!({"id": self.last_id, "method": method, "params": params});
        if !self.session.is_null() {
            message["sessionId"] = self.session.clone();
        }
        write!(self.child.stdin.as_mut().unwrap(), "{message}\0").unwrap();
        loop {
            let mut bytes = Vec::new();
            self.answers.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "chromium has ended, or is not installed");
            let mut answer: Value = serde_json::from_slice(&bytes).unwrap();
            if answer["id"] == self.last_id {
                return answer["result"].take();
            }
            if answer["method"] == "Runtime.exceptionThrown" || answer["params"]["entry"]["level"] == "error" {
                self.complaints.push(answer);
            }
        }
    }

    pub fn eval(&mut self, code: &str) -> Value {
        self.call("Runtime.evaluate", json!({"expression": code, "returnByValue": true}))["result"]["value"].take()
    }

    /// The text of each element that matches.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let code = format!("[...document.querySelectorAll({selector:?})].map(each => each.value || each.textContent)");
        serde_json::from_value(self.eval(&code)).unwrap_or_default()
    }

    #[track_caller]
    pub fn wait_for(&mut self, selector: &str, text: &str) {
        for _ in 0..600 {
            if self.texts(selector).iter().any(|own| own.contains(text)) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(50));
        }
        panic!("no `{text}` in {:?}; {:?}", self.texts(selector), self.complaints);
    }

    /// Moves the mouse to an element, the first with this text.
    pub fn point(&mut self, selector: &str, text: &str) -> Value {
        let place = self.eval(&format!(
            "{{ const it = [...document.querySelectorAll({selector:?})].find(each => each.textContent.includes({text:?}));
               it.scrollIntoView({{block: 'nearest'}});
               const box = it.getBoundingClientRect(); ({{x: box.x + box.width / 2, y: box.y + box.height / 2}}) }}"
        ));
        self.call("Input.dispatchMouseEvent", json!({"type": "mouseMoved", "x": place["x"], "y": place["y"]}));
        place
    }

    pub fn click(&mut self, selector: &str, text: &str) {
        let place = self.point(selector, text);
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({"type": kind, "x": place["x"], "y": place["y"], "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    /// Types over all that a pane holds.
    pub fn type_in(&mut self, pane: &str, text: &str) {
        self.eval(&format!(
            "{{ const field = document.querySelector('{pane} textarea'); field.focus(); field.select() }}"
        ));
        self.call("Input.insertText", json!({"text": text}));
    }

    /// Saves a picture, if the environment variable `TAUL_SCREENSHOTS` names a folder.
    pub fn screenshot(&mut self, name: &str) {
        let Some(folder) = std::env::var_os("TAUL_SCREENSHOTS") else { return };
        let picture = self.call("Page.captureScreenshot", json!({}));
        let file = std::fs::File::create(std::path::Path::new(&folder).join(name).with_extension("png")).unwrap();
        let mut decoder = Command::new("base64").arg("-d").stdin(Stdio::piped()).stdout(file).spawn().unwrap();
        decoder.stdin.take().unwrap().write_all(picture["data"].as_str().unwrap().as_bytes()).unwrap();
        assert!(decoder.wait().unwrap().success());
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // It ends when its pipe is closed.
        _ = self.child.wait();
    }
}
