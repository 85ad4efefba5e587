//! A small LSP client over a child's standard streams. It answers nothing unless told to.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use tempfile::NamedTempFile;

/// Only turns a hang into a failure. Nothing is timed with it.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    child: Child,
    stdin: Option<ChildStdin>,
    incoming: Receiver<Value>,
    /// While this is held, the server's output is not read.
    pause: Arc<Mutex<()>>,
    log: NamedTempFile,
    last_id: u64,
    /// What has arrived and not been asked for yet, oldest first.
    pub unread: Vec<Value>,
    /// What the server said it can do.
    pub offered: Value,
}

fn read_message(from: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut length = None;
    for line in from.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
        let (name, value) = line.split_once(": ").expect("only frames are on stdout");
        length = length.or(value.parse().ok().filter(|_| name == "Content-Length"));
    }
    let mut body = vec![0; length?];
    from.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).expect("a frame holds JSON"))
}

impl Client {
    pub fn spawn(server: &mut Command) -> Client {
        let log = NamedTempFile::new().unwrap();
        server.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(log.reopen().unwrap());
        let mut child = server.spawn().unwrap_or_else(|error| panic!("{server:?}: {error}"));
        let stdin = child.stdin.take();
        let mut stdout = BufReader::new(child.stdout.take().unwrap());
        let (sender, incoming) = channel();
        let pause = Arc::new(Mutex::new(()));
        let gate = pause.clone();
        let next_message = move || {
            drop(gate.lock());
            read_message(&mut stdout)
        };
        std::thread::spawn(move || {
            std::iter::from_fn(next_message).try_for_each(|it| sender.send(it))
        });
        Client {
            child,
            stdin,
            incoming,
            pause,
            log,
            last_id: 0,
            unread: Vec::new(),
            offered: Value::Null,
        }
    }

    /// `tfae lsp`, not yet initialised.
    pub fn connect() -> Client {
        Client::spawn(Command::new(crate::binary()).arg("lsp"))
    }

    /// `tfae lsp`, initialised without a folder.
    pub fn start(capabilities: Value) -> Client {
        Client::connect().initialize(json!({ "rootUri": null, "capabilities": capabilities }))
    }

    pub fn initialize(mut self, params: Value) -> Client {
        self.offered = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    /// Does `act` as an editor that is too busy to read more than one message.
    pub fn without_reading<T>(&mut self, act: impl FnOnce(&mut Client) -> T) -> T {
        let pause = self.pause.clone();
        let _paused = pause.lock();
        act(self)
    }

    pub fn write_raw(&mut self, bytes: &[u8]) {
        self.stdin.as_mut().unwrap().write_all(bytes).expect("the server is still reading");
    }

    pub fn write_frame(&mut self, body: &str) {
        self.write_raw(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn write(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.write_frame(&message.to_string());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let mut message = json!({ "method": method });
        message["params"] = params;
        self.write(message);
    }

    /// Sends a request without waiting, and gives its id.
    pub fn send(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.write(json!({ "id": self.last_id, "method": method, "params": params }));
        self.last_id
    }

    /// The oldest unread message that is `wanted`.
    #[track_caller]
    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.unread.iter().position(&wanted) {
            return self.unread.remove(at);
        }
        loop {
            match self.incoming.recv_timeout(PATIENCE) {
                Ok(message) if wanted(&message) => return message,
                Ok(message) => self.unread.push(message),
                Err(error) => panic!("{error}; the server's log:\n{}", self.log()),
            }
        }
    }

    #[track_caller]
    pub fn reply_to(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    /// The whole reply, be it an error or not.
    #[track_caller]
    pub fn call(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.reply_to(id)
    }

    /// The result of a request that must succeed.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let mut reply = self.call(method, params);
        assert!(reply.get("result").is_some(), "{method}: {reply}\n{}", self.log());
        reply["result"].take()
    }

    /// The next request or notification of this kind.
    #[track_caller]
    pub fn receive(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)
    }

    /// Opens a document as version 1.
    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, uri: &str, version: u64, changes: Value) {
        let document = json!({ "uri": uri, "version": version });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }

    /// The diagnostics pushed for `version`, or without one, for the closed document.
    #[track_caller]
    pub fn pushed(&mut self, uri: &str, version: impl Into<Option<u64>>) -> Vec<Value> {
        let version = version.into();
        let mut message = self.wait_for(|message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && message["params"]["version"].as_u64() == version
        });
        std::mem::take(message["params"]["diagnostics"].as_array_mut().unwrap())
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.log.path()).unwrap()
    }

    pub fn close_stdin(&mut self) {
        self.stdin = None;
    }

    /// Waits for the server to end by itself, and reads all that it sent.
    pub fn exit_code(&mut self) -> i32 {
        let start = Instant::now();
        while self.child.try_wait().unwrap().is_none() {
            assert!(start.elapsed() < PATIENCE, "the server keeps running");
            std::thread::sleep(Duration::from_millis(5));
        }
        self.unread.extend(self.incoming.iter());
        self.child.wait().unwrap().code().expect("no signal ended the server")
    }

    /// A figure of Linux's `/proc/PID/status`, such as `VmRSS`, in KiB.
    pub fn memory(&self, figure: &str) -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap();
        let line = status.lines().find(|line| line.starts_with(figure)).unwrap();
        line.split_whitespace().nth(1).unwrap().parse().unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
