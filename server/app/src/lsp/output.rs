//! Writes whole frames to the client, from any thread.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use serde::Serialize;
use tower_lsp::jsonrpc::Response;

use super::uri::Spellings;

pub struct Output {
    stream: Mutex<Box<dyn Write + Send>>,
    pub spellings: Spellings,
}

impl Output {
    pub fn new(stream: impl Write + Send + 'static) -> Self {
        Output { stream: Mutex::new(Box::new(stream)), spellings: Spellings::default() }
    }

    pub fn respond(&self, response: Response) {
        let (id, mut result) = response.into_parts();
        if let Ok(value) = &mut result {
            self.spellings.restore(value);
        }
        self.send(&Response::from_parts(id, result));
    }

    /// Sends `params` with no `serde_json::Value` in between, unlike tower-lsp's client.
    pub fn notify(&self, method: &str, params: impl Serialize) {
        #[derive(Serialize)]
        struct Notification<'a, P> {
            jsonrpc: &'a str,
            method: &'a str,
            params: P,
        }
        self.send(&Notification { jsonrpc: "2.0", method, params });
    }

    /// Waits while the client does not read, so the caller must hold no snapshot.
    pub fn send(&self, message: &impl Serialize) {
        let body = serde_json::to_vec(message).expect("LSP messages have only strings as keys");
        if self.write(&body).is_err() {
            // Nobody is left to serve.
            std::process::exit(1);
        }
    }

    fn write(&self, body: &[u8]) -> io::Result<()> {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        let mut stream = self.stream.lock().unwrap_or_else(PoisonError::into_inner);
        stream.write_all(header.as_bytes())?;
        stream.write_all(body)?;
        stream.flush()
    }
}
