//! Reads a frame's body as a JSON-RPC message, mending what real clients get wrong.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};

use super::protocol::error;

#[derive(Debug)]
pub enum Message {
    /// A request or a notification.
    Request(Request),
    /// The client's answer to a request from the server.
    Response(Response),
    /// Neither. The client gets this error.
    Invalid(Id, Error),
}

pub fn parse(body: &[u8]) -> Message {
    let mut value: Value =
        match serde_json::from_slice(body).or_else(|_| serde_json::from_slice(&mend_text(body))) {
            Ok(value) => value,
            Err(cause) => {
                let text = format!("the message is not JSON: {cause}");
                return Message::Invalid(Id::Null, error(ErrorCode::ParseError, text));
            }
        };
    let id = Id::deserialize(&value["id"]).unwrap_or_default();
    let invalid = |cause: &str| {
        error(ErrorCode::InvalidRequest, format!("the message is not JSON-RPC: {cause}"))
    };
    let Some(method) = value["method"].as_str() else {
        return match serde_json::from_value(value) {
            Ok(response) => Message::Response(response),
            Err(_) => Message::Invalid(id, invalid("it names no method")),
        };
    };
    // tower-lsp refuses these two with any `params`, even the `null` that clients send.
    if matches!(method, "shutdown" | "exit")
        && let Some(fields) = value.as_object_mut()
    {
        fields.remove("params");
    }
    match serde_json::from_value(value) {
        Ok(request) => Message::Request(request),
        Err(cause) => Message::Invalid(id, invalid(&cause.to_string())),
    }
}

/// Puts U+FFFD for bad UTF-8 and for each escaped lone surrogate, whose width in UTF-16 it has.
fn mend_text(body: &[u8]) -> Vec<u8> {
    let mut text = String::from_utf8_lossy(body).into_owned().into_bytes();
    let mut at = 0;
    while at < text.len() {
        at += match (escaped_unit(&text, at), escaped_unit(&text, at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
            (Some(0xD800..=0xDFFF), _) => {
                text[at..at + 6].copy_from_slice(br"\uFFFD");
                6
            }
            _ if text[at] == b'\\' => 2,
            _ => 1,
        };
    }
    text
}

/// The code unit of a `\uXXXX` that starts at `at`.
fn escaped_unit(text: &[u8], at: usize) -> Option<u16> {
    let digits = text.get(at..at + 6)?.strip_prefix(br"\u")?;
    u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_surrogates_and_bad_bytes_are_replaced() {
        let cases: [(&[u8], &str); 6] = [
            (br#""a\ud83db""#, "a\u{fffd}b"),
            (br#""\ude00\ud83d""#, "\u{fffd}\u{fffd}"),
            (br#""\ud83d\ud83d\ude00""#, "\u{fffd}😀"),
            (br#""\\ud83d \ud83d""#, "\\ud83d \u{fffd}"),
            (br#""\ud83d\u0041""#, "\u{fffd}A"),
            (b"\"a\xffb\"", "a\u{fffd}b"),
        ];
        for (json, expected) in cases {
            assert_eq!(serde_json::from_slice::<String>(&mend_text(json)).unwrap(), expected);
        }
    }
}
