//! A text file without its comments. They are blanked out, so that every offset stays true.

use rustc_hash::FxHashMap;

use super::labels::{self, Field};
use super::translation::Extras;
use super::{Remark, grammar, markup, repair};
use crate::parse::rule::find_arrow;
use crate::{Span, lex};

pub(super) const LATEX_ARROWS: [&str; 3] = ["\\longrightarrow", "\\rightarrow", "\\to"];

pub(super) struct Sheet {
    text: String,
    /// The comments, and the tests that they held.
    pub(super) extras: Extras,
    pub(super) is_yacc: bool,
    /// For a spelling of one of yacc's declared tokens, that token as a quoted terminal.
    pub(super) tokens: FxHashMap<String, String>,
}

impl Sheet {
    pub(super) fn new(source: &str) -> Sheet {
        let mut sheet = Sheet {
            text: source.to_owned(),
            extras: Extras::default(),
            is_yacc: false,
            tokens: FxHashMap::default(),
        };
        let hashed = || {
            let lines = lex::lines(source).map(|line| lex::trim(source, line));
            lines.filter(|line| !line.is_empty() && !line.of(source).starts_with('|'))
        };
        if are_hashed_rules(hashed().map(|line| line.of(source))) {
            hashed().for_each(|line| sheet.blank(Span::new(line.start, line.start + 1)));
            sheet.extras.assumptions.push("`#` starts each rule, and no comment".to_owned());
        }
        sheet.respell_signs();
        let rules = grammar::yacc::keep_rules(&mut sheet);
        sheet.take_block_comments();
        sheet.take_line_comments();
        if let Some(rules) = rules {
            grammar::yacc::drop_actions(&mut sheet, rules);
        } else {
            markup::strip(&mut sheet);
            grammar::iso::join_names(&mut sheet);
        }
        sheet
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// Trimmed, and without the empty ones.
    pub(super) fn lines(&self) -> Vec<&str> {
        let lines = lex::lines(&self.text).map(|line| trim(line.of(&self.text)));
        lines.filter(|line| !line.is_empty()).collect()
    }

    /// Where `part`, a slice of this text, stands.
    pub(super) fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + part.len())
    }

    pub(super) fn remark(&self, part: &str, message: impl Into<String>) -> Remark {
        Remark::new(self.span(part), message)
    }

    /// From the start of one slice to the end of another.
    pub(super) fn join(&self, first: &str, last: &str) -> &str {
        self.span(first).to(self.span(last)).of(&self.text)
    }

    pub(super) fn between(&self, first: &str, last: &str) -> &str {
        &self.text[self.span(first).end..self.span(last).start]
    }

    pub(super) fn indent(&self, part: &str) -> usize {
        let start = self.span(part).start;
        start - lex::line_start(&self.text, start)
    }

    /// Line ends stay.
    pub(super) fn blank(&mut self, span: Span) {
        let blank = |byte: u8| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' };
        let blanks: String = span.of(&self.text).bytes().map(blank).collect();
        self.text.replace_range(span.start..span.end, &blanks);
    }

    /// Puts `sign`, which is no longer than `span`, in its place.
    pub(super) fn respell(&mut self, span: Span, sign: &str) {
        self.blank(span);
        self.text.replace_range(span.start..span.start + sign.len(), sign);
    }

    /// In a file with none of cfl's arrows, reads LaTeX's signs, and an arrow with a blank in it.
    fn respell_signs(&mut self) {
        let lines = self.lines();
        let has = |line: &str, arrow: &str| {
            line.split_once(arrow).is_some_and(|(_, after)| {
                !after.starts_with(|c: char| arrow != "- >" && c.is_alphabetic())
            })
        };
        let Some(arrow) = LATEX_ARROWS
            .into_iter()
            .chain(["- >"])
            .find(|arrow| lines.iter().any(|line| has(line, arrow)))
        else {
            return;
        };
        if lines.iter().any(|line| find_arrow(line).is_some()) {
            return;
        }
        let mut signs: Vec<(Span, &str)> = Vec::new();
        for line in lines.into_iter().filter(|line| has(line, arrow)) {
            let code = trim(line.strip_suffix("\\\\").unwrap_or(line));
            let code = code.strip_prefix('$').and_then(|it| it.strip_suffix('$')).unwrap_or(code);
            let Some((head, body)) = code.split_once(arrow) else { continue };
            let (whole, code) = (self.span(line), self.span(code));
            let head = self.span(head.trim_end_matches([' ', '&']));
            signs.extend([
                (Span::new(whole.start, code.start), ""),
                (Span::new(code.end, whole.end), ""),
            ]);
            signs.push((Span::new(head.end, self.span(body).start), "->"));
            signs.extend(body.matches("\\mid").map(|bar| (self.span(bar), "|")));
        }
        signs.into_iter().for_each(|(span, sign)| self.respell(span, sign));
        self.extras.assumptions.push(format!("`{arrow}` is the arrow"));
    }

    fn take_block_comments(&mut self) {
        let mut at = 0;
        let mut kinds = vec![("/*", "*/"), ("(* ", "*)")];
        while at < self.text.len() {
            let line = &self.text[at..lex::line_end(&self.text, at)];
            let is_comment = crate::is_comment(trim(line));
            let opening = unquoted(line)
                .take_while(|&(i, _)| !is_comment && !line[i..].starts_with("//"))
                .find_map(|(i, _)| {
                    let kind = kinds.iter().position(|(open, _)| line[i..].starts_with(open))?;
                    (i == 0 || line[..i].ends_with(|c| lex::is_blank(c) || c == ';'))
                        .then_some((at + i, kind))
                });
            let Some((start, kind)) = opening else {
                at = lex::next_line(&self.text, at);
                continue;
            };
            let Some(length) = self.text[start + 2..].find(kinds[kind].1) else {
                kinds.remove(kind);
                continue;
            };
            let inner = Span::new(start + 2, start + 2 + length);
            for line in lex::lines(inner.of(&self.text)).map(|line| line.shift(inner.start)) {
                let words = trim(trim(line.of(&self.text)).trim_matches('*'));
                let comment = (
                    Span::new(line.start.min(start.max(line.start - 2)), line.end),
                    words.to_owned(),
                );
                self.extras.comments.extend((!words.is_empty()).then_some(comment));
            }
            at = inner.end + 2;
            self.blank(Span::new(start, at));
        }
    }

    fn take_line_comments(&mut self) {
        let lines = self.lines();
        let is_code = |line: &&&str| !line.starts_with(['#', ';', '%', '/']);
        let has_symbol = |line: &&str| {
            unquoted(line).find(|&(_, c)| c == '#').is_some_and(|(at, _)| !is_remark(line, at, 1))
        };
        // Where `#` is a symbol, as at the bottom of a stack, it takes more to start a comment.
        let hash_is_symbol = lines.iter().filter(is_code).any(has_symbol);
        let semicolons = lines.iter().any(|line| line.starts_with(';') && line.len() > 1);
        let start = |line: &str| match line.chars().next()? {
            '#' if is_hashed_label(line) => None,
            '#' if hash_is_symbol && atoms(line).all(|atom| atom.chars().count() < 3) => None,
            ';' if line.len() > 1 => Some(0),
            _ if crate::is_comment(line) || line.starts_with("-- ") => Some(0),
            _ => {
                let is_clause = line.contains("-->");
                unquoted(line).map(|(at, _)| at).find(|&at| match &line[at..] {
                    rest if rest.starts_with("//") => {
                        line[..at].ends_with(|c| lex::is_blank(c) || c == ';')
                    }
                    rest if rest.starts_with('#') => {
                        is_remark(line, at, 1 + usize::from(hash_is_symbol))
                    }
                    // Prolog's, after a clause.
                    rest if rest.starts_with("% ") => {
                        is_clause && line[..at].trim_end().ends_with('.')
                    }
                    rest => semicolons && rest.starts_with(';') && is_remark(line, at, 2),
                })
            }
        };
        let comments: Vec<Span> =
            lines.iter().filter_map(|line| Some(self.span(&line[start(line)?..]))).collect();
        for span in comments {
            let comment = span.of(&self.text);
            match repair::test_line(comment) {
                Some(tests) => self.extras.footer.push((span, tests)),
                None => {
                    let words =
                        comment.trim_start_matches(comment.chars().next().unwrap_or_default());
                    self.extras
                        .comments
                        .push((span, words.strip_prefix(' ').unwrap_or(words).to_owned()));
                }
            }
            self.blank(span);
        }
        self.extras
            .assumptions
            .extend((!self.extras.footer.is_empty()).then(|| repair::TESTS.to_owned()));
    }
}

/// Whether the mark at `at` stands after a blank and before `least` words of prose. For one, two
/// blanks before it will do.
fn is_remark(line: &str, at: usize, least: usize) -> bool {
    let (before, after) = (&line[..at], &line[at + 1..]);
    let is_prose = |word: &&str| word.chars().filter(|c| c.is_lowercase()).count() > 2;
    let prose =
        after.split_whitespace().take(64).take_while(|word| !word.contains('|')).filter(is_prose);
    let is_apart = (before.ends_with("  ") || before.ends_with('\t')) && after.starts_with(' ');
    before.ends_with(lex::is_blank)
        && !trim(before).ends_with(['|', '>', ','])
        && (least == 1 && is_apart || prose.count() >= least)
}

/// `#F = {q1}` or `#states`.
pub(super) fn is_hashed_label(line: &str) -> bool {
    line.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
        && labels::label(line).is_some_and(|label| match label.field {
            Field::Unknown => label.key.chars().count() < 3 && line.contains('='),
            field => field.is_structure() && (label.is_firm || label.value.is_empty()),
        })
}

/// Two or more lines, each like `# A = B 'c'`. With one of cfl's arrows they are commented out.
pub(super) fn are_hashed_rules<'a>(mut lines: impl Iterator<Item = &'a str>) -> bool {
    let is_rule = |line: &str| {
        let rule = line.strip_prefix('#').and_then(|rule| rule.split_once('='));
        rule.is_some_and(|(head, _)| atoms(head).count() == 1) && find_arrow(line).is_none()
    };
    lines.next().is_some_and(is_rule) && lines.next().is_some_and(is_rule) && lines.all(is_rule)
}

pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(lex::is_blank)
}

/// The characters that are not within quotes. A quote closes on its line, and opens after no name.
pub(super) fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let c = text[at..].chars().next()?;
            let is_prime = c != '"' && text[..at].ends_with(|c| lex::is_name_char(c) || c == '\'');
            let length = quote_length(&text[at..]).filter(|_| !is_prime);
            at += length.unwrap_or(c.len_utf8());
            if length.is_none() {
                return Some((at - c.len_utf8(), c));
            }
        }
    })
}

/// The length of the quoted symbol that `text` starts with, in straight or curly quotes.
pub(super) fn quote_length(text: &str) -> Option<usize> {
    /// Looking no further keeps a long line of open quotes linear.
    const LONGEST: usize = 256;
    let closers: &[char] = match text.chars().next()? {
        '\'' if text.starts_with("'\\''") => return Some(4),
        '\'' => &['\''],
        '"' => &['"'],
        '‘' | '’' => &['‘', '’'],
        '“' | '”' | '„' => &['“', '”'],
        _ => return None,
    };
    let mut inner =
        text.char_indices().skip(1).take(LONGEST).take_while(|(_, c)| !matches!(c, '\n' | '\r'));
    inner.find(|(_, c)| closers.contains(c)).map(|(at, c)| at + c.len_utf8())
}

/// `text` cut at each unquoted `separator`.
pub(super) fn split(text: &str, separator: char) -> Vec<&str> {
    split_where(text, |c| c == separator)
}

/// `text` cut where `separates` holds, which must be at ASCII. It sees each unquoted character in order.
pub(super) fn split_where(text: &str, mut separates: impl FnMut(char) -> bool) -> Vec<&str> {
    let cuts = unquoted(text).filter(|&(_, c)| separates(c)).map(|(at, _)| at);
    let mut start = 0;
    let piece = |end: usize| &text[std::mem::replace(&mut start, end + 1)..end];
    cuts.chain([text.len()]).map(piece).collect()
}

/// The words of a line, without the punctuation that may separate fields.
pub(super) fn atoms(line: &str) -> impl Iterator<Item = &str> {
    let separates = |c: char| lex::is_blank(c) || "()[]{},;:/=|→".contains(c);
    line.split("->").flat_map(move |part| part.split(separates)).filter(|atom| !atom.is_empty())
}

/// A line without the `1.`, `2)` or `(3)` before it.
pub(crate) fn unnumbered(line: &str) -> Option<&str> {
    let (number, rest) = line.split_once(lex::is_blank)?;
    let digits = number.strip_suffix(['.', ')', ':'])?.trim_start_matches('(');
    (!digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit())).then(|| trim(rest))
}

/// Whether some author would write this for the empty string.
pub(super) fn may_be_epsilon(word: &str) -> bool {
    // `î` is what Latin-1 makes of the ε of MS-DOS.
    const MORE: [&str; 11] =
        ["-", "\\", "*", "!", "î", "empty", "%empty", "nil", "null", "none", "\\L"];
    lex::LOOKS_LIKE_EPSILON.contains(&word)
        || lex::MAY_BE_EPSILON.contains(&word)
        || is_variable_like_epsilon(word)
        || MORE.iter().any(|it| *it == word || it.len() > 2 && it.eq_ignore_ascii_case(word))
}

/// Whether it is such a word that cfl's notation takes for a variable.
pub(super) fn is_variable_like_epsilon(word: &str) -> bool {
    const NAMES: [&str; 7] = ["<e>", "<empty>", "<epsilon>", "<ε>", "<lambda>", "<null>", "<nil>"];
    ["E", "Ɛ", "Є", "Ø", "Φ"].contains(&word)
        || NAMES.iter().any(|it| it.eq_ignore_ascii_case(word))
}
