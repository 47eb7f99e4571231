//! The server's frame reader, and the mending of the messages in the frames.

#![no_main]

#[path = "../../server/app/src/lsp/frame.rs"]
mod frame;
#[path = "../../server/app/src/lsp/message.rs"]
#[expect(dead_code, reason = "only the server reads a message's parts")]
mod message;

/// What `message` needs of the server's module of this name.
mod protocol {
    use tower_lsp::jsonrpc::{Error, ErrorCode};

    pub fn error(code: ErrorCode, message: String) -> Error {
        Error { code, message: message.into(), data: None }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    const MOST: usize = 512;
    message::parse(bytes);
    let mut frames = frame::Frames::new(bytes, MOST);
    while let Ok(frame) = frames.read() {
        if let frame::Frame::Body(body) = frame {
            assert!(body.len() <= MOST);
            message::parse(&body);
        }
    }
});
