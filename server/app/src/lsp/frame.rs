//! Cuts the input into the bodies of `Content-Length` frames, in bounded memory.

use std::io::{self, BufRead, Read};

/// Bytes kept of a header line. Only its end matters.
const LINE_BYTES: usize = 1024;

#[derive(Debug, PartialEq, Eq)]
pub enum Frame {
    Body(Vec<u8>),
    /// The body is longer than the limit. The next read passes over it.
    TooLong,
    /// The headers state no length.
    NoLength,
}

pub struct Frames<R> {
    input: R,
    most_bytes: u64,
    /// The length of a refused body that is still in the input.
    refused: u64,
}

impl<R: BufRead> Frames<R> {
    pub fn new(input: R, most_bytes: usize) -> Self {
        Frames { input, most_bytes: most_bytes as u64, refused: 0 }
    }

    /// The next frame. The end of the input is an error like any other.
    pub fn read(&mut self) -> io::Result<Frame> {
        let refused = std::mem::take(&mut self.refused);
        io::copy(&mut (&mut self.input).take(refused), &mut io::sink())?;
        Ok(match self.headers()? {
            None => Frame::NoLength,
            Some(length) if length > self.most_bytes => {
                self.refused = length;
                Frame::TooLong
            }
            Some(length) => {
                let mut body = vec![0; length as usize];
                self.input.read_exact(&mut body)?;
                Frame::Body(body)
            }
        })
    }

    fn headers(&mut self) -> io::Result<Option<u64>> {
        let (mut length, mut begun) = (None, false);
        loop {
            let line = self.line()?;
            if !line.trim_ascii().is_empty() {
                length = content_length(&line).or(length);
                begun = true;
            } else if begun {
                return Ok(length);
            }
        }
    }

    fn line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        while !line.ends_with(b"\n") {
            line.drain(..line.len().saturating_sub(LINE_BYTES));
            if (&mut self.input).take(LINE_BYTES as u64).read_until(b'\n', &mut line)? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
        }
        Ok(line)
    }
}

/// The header may follow the rest of a badly framed body, which is how reading recovers.
fn content_length(line: &[u8]) -> Option<u64> {
    let line = String::from_utf8_lossy(line).to_ascii_lowercase();
    line.rsplit_once("content-length:")?.1.trim().parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(input: &str, expected: &[&str]) {
        let mut frames = Frames::new(input.as_bytes(), 8);
        let read: Vec<String> = std::iter::from_fn(|| frames.read().ok())
            .map(|frame| match frame {
                Frame::Body(body) => String::from_utf8(body).unwrap(),
                other => format!("{other:?}"),
            })
            .collect();
        assert_eq!(read, expected);
    }

    #[test]
    fn headers_may_differ_in_case_order_and_line_ends() {
        check("Content-Length: 2\r\n\r\nabcontent-length:1\n\nc", &["ab", "c"]);
        check("Content-Type: x\r\nContent-Length: 1\r\nOther: y\r\n\r\na", &["a"]);
        check("\r\n\r\nContent-Length: 0\r\n\r\n", &[""]);
    }

    #[test]
    fn reading_recovers_after_a_bad_frame() {
        let good = "Content-Length: 1\r\n\r\na";
        check(&format!("Content-Length: -1\r\n\r\n{{}}{good}"), &["NoLength", "a"]);
        check(&format!("Content-Length: 9\r\n\r\n123456789{good}"), &["TooLong", "a"]);
        for junk in LINE_BYTES * 3 - 20..LINE_BYTES * 3 {
            check(&format!("{}{good}", "x".repeat(junk)), &["a"]);
        }
    }

    #[test]
    fn a_cut_frame_is_the_end() {
        check("Content-Length: 5\r\n\r\nab", &[]);
        check("Content-Len", &[]);
    }
}
