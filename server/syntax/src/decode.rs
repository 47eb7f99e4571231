//! From a file's bytes to its text, and back.

use std::fmt;
use std::ops::Range;

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, WINDOWS_1253,
};
use memchr::{memchr2, memrchr2};

/// The largest file that is read.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// A file's text, and how it was saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    encoding: &'static Encoding,
    marked: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DecodeError {
    Binary,
    /// The bytes break the encoding that the rest of the file is in.
    Damaged {
        encoding: &'static str,
        line: usize,
    },
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DecodeError::Binary => write!(f, "this is a binary file, not text"),
            DecodeError::Damaged { encoding, line } => write!(
                f,
                "the file is {encoding}, but line {line} is not: retype that line and save it as UTF-8"
            ),
        }
    }
}

impl std::error::Error for DecodeError {}

/// Reads UTF-8 or UTF-16, with or without a mark, and otherwise a code page: one in which the file has
/// an ε, or else Windows-1252, which covers Latin-1.
pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    let mark = Encoding::for_bom(bytes);
    let body = &bytes[mark.map_or(0, |(_, length)| length)..];
    let known = mark.map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(body));
    let encoding = known.unwrap_or(UTF_8);
    let (text, damaged) = encoding.decode_without_bom_handling(body);
    let is_control = |byte: u8| (byte <= 8) | (byte.wrapping_sub(14) <= 25 - 14);
    if text.bytes().fold(false, |seen, byte| seen | is_control(byte)) {
        return Err(DecodeError::Binary);
    }
    if !damaged {
        return Ok(Decoded { text: text.into_owned(), encoding, marked: mark.is_some() });
    }
    let Some(encoding) = known.is_none().then(|| guess_encoding(body)).flatten() else {
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let line = crate::lex::line_number(before, before.len());
        return Err(DecodeError::Damaged { encoding: encoding.name(), line });
    };
    let text = encoding.decode_without_bom_handling(body).0.into_owned();
    Ok(Decoded { text, encoding, marked: false })
}

/// Unless these bytes are damaged UTF-8, the first code page that gives them an ε, a λ or an arrow
/// standing alone, or else Windows-1252.
fn guess_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let lines: Vec<&[u8]> = lines_beyond_ascii(bytes).map(|line| &bytes[line]).collect();
    let telling = lines.join(&b'\n');
    // Reading a UTF-8 file with one stray byte as Latin-1 would turn each ε into two terminals.
    if String::from_utf8_lossy(&telling).contains(['ε', 'ϵ', 'λ', 'Λ', 'δ', '→', '⟶', '⇒'])
    {
        return None;
    }
    let gives_sign = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&telling);
        text.is_some_and(|text| {
            let mut words = text.split(|c: char| c.is_whitespace() || ",|>()".contains(c));
            words.any(|word| matches!(word, "ε" | "λ" | "→"))
        })
    };
    let pages = [GBK, SHIFT_JIS, EUC_KR, BIG5, WINDOWS_1253];
    Some(pages.into_iter().find(gives_sign).unwrap_or(WINDOWS_1252))
}

/// The only lines on which UTF-8 and the code pages differ. A line end is one in them all.
fn lines_beyond_ascii(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let at = end + Encoding::ascii_valid_up_to(&bytes[end..]);
        let start = memrchr2(b'\n', b'\r', &bytes[..at]).map_or(0, |before| before + 1);
        end = memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |length| at + length);
        (at < bytes.len()).then_some(start..end)
    })
}

/// In UTF-16, the high byte of most of this notation's characters is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros =
        |from: usize| sample.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let likely = bytes.len().is_multiple_of(2) && even.max(odd) * 5 > sample.len();
    likely.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

impl Decoded {
    /// A clause that says so, if a code page was guessed and more than comments depend on it.
    pub fn assumption(&self) -> Option<String> {
        let text = Some(&self.text).filter(|_| self.encoding.output_encoding() != UTF_8)?;
        let name = if self.encoding == WINDOWS_1252 {
            "Latin-1 (Windows-1252)"
        } else {
            self.encoding.name()
        };
        let (start, symbol) = lines_beyond_ascii(text.as_bytes()).find_map(|line| {
            let code = Some(text[line.clone()].trim_start()).filter(|it| !crate::is_comment(it))?;
            Some((line.start, code.chars().find(|c| !c.is_ascii())?))
        })?;
        let number = crate::lex::line_number(text, start);
        Some(format!(
            "the file is not UTF-8, and is read as {name}, in which line {number} has `{symbol}`"
        ))
    }

    /// `text` saved as this file was, if its encoding can hold it.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let text = if self.marked { &format!("\u{feff}{text}") } else { text };
        if self.encoding == UTF_16LE {
            Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
        } else if self.encoding == UTF_16BE {
            Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
        } else {
            let (bytes, _, lost) = self.encoding.encode(text);
            (!lost).then(|| bytes.into_owned())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(bytes: &[u8], text: &str) {
        let decoded = decode(bytes).unwrap();
        assert_eq!(decoded.text, text);
        assert_eq!(decoded.encode(text).unwrap(), bytes);
    }

    #[test]
    fn reads_and_writes_each_encoding() {
        let text = "S -> é | ε\r\n";
        check(text.as_bytes(), text);
        check(format!("\u{feff}{text}").as_bytes(), text);
        for saved in [text.to_owned(), format!("\u{feff}{text}")] {
            check(&saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), text);
            check(&saved.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), text);
        }
        check(b"S -> \xe9 | \x80", "S -> é | €");
        check(b"S -> '\xe5' | bl\xe5", "S -> 'å' | blå");
        for epsilon in [&b"\xe5"[..], b"\xa6\xc5", b"\x83\xc3", b"\xa5\xe5"] {
            let bytes = [b"S -> a | ", epsilon].concat();
            check(&bytes, "S -> a | ε");
            assert!(decode(&bytes).unwrap().assumption().unwrap().ends_with("line 1 has `ε`"));
        }
        check(b"", "");
        let late = decode(b"# caf\xe9\r\n\r\nS -> a\r\n\xc5 -> b").unwrap();
        assert!(late.assumption().unwrap().ends_with("line 4 has `Å`"));
        assert_eq!(decode(b"S -> a\n# caf\xe9").unwrap().assumption(), None);
    }

    #[test]
    fn refuses_binary_and_mixed_files() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01"), Err(DecodeError::Binary));
        assert_eq!(decode(&[0; 64]), Err(DecodeError::Binary));
        let mixed = ["S -> ε\n".as_bytes(), b"# caf\xe9\n"].concat();
        assert_eq!(decode(&mixed), Err(DecodeError::Damaged { encoding: "UTF-8", line: 2 }));
    }
}
