//! Parsing one chunk, line by line. It never fails: a bad line costs one error and nothing else.

pub(crate) mod directive;
pub(crate) mod parallel;
pub(crate) mod rule;
mod scan;
pub(crate) mod transition;

use std::sync::Arc;

use crate::tree::{Content, Tokens};
use crate::{CHUNK_LINES, Kind, Parsed, Role, Span, SyntaxError, Token, Word, Words, lex};

pub fn parse(kind: Kind, text: &str, words: &mut Words) -> Parsed {
    words.begin_chunk();
    let mut parser = Parser {
        kind,
        text,
        words,
        content: Content::default(),
        parsed: Parsed::default(),
        rule: rule::Progress::default(),
        lexemes: Vec::new(),
    };
    parser.reserve();
    for line in lex::lines(text) {
        if let Err(error) = parser.line(line) {
            parser.parsed.errors.push(error);
        }
    }
    parser.close_rule();
    Parsed { content: Arc::new(parser.content), ..parser.parsed }
}

struct Parser<'a> {
    kind: Kind,
    text: &'a str,
    words: &'a mut Words,
    content: Content,
    parsed: Parsed,
    rule: rule::Progress,
    /// The current line's, kept to save an allocation a line.
    lexemes: Vec<scan::Lexeme>,
}

impl Parser<'_> {
    /// Makes room for one item of three words a line, so that few chunks' lists have to grow.
    fn reserve(&mut self) {
        let lines = memchr::memchr_iter(b'\n', self.text.as_bytes()).count().min(2 * CHUNK_LINES);
        self.parsed.statements.reserve(lines);
        self.parsed.items.reserve(lines);
        self.parsed.token_spans.reserve(3 * lines);
        self.content.tokens.reserve(3 * lines);
        if self.kind == Kind::Grammar {
            self.content.alternatives.reserve(lines);
            self.content.bodies.reserve(2 * lines);
        }
    }

    fn line(&mut self, line: Span) -> Result<(), SyntaxError> {
        let code = lex::trim(self.text, line);
        let source = code.of(self.text);
        if source.is_empty() {
            self.interrupt_rule();
        } else if is_comment(source) {
            self.interrupt_rule();
            self.parsed.comments.push(code);
        } else if source.starts_with('%') {
            self.interrupt_rule();
            self.directive(code)?;
        } else if self.kind == Kind::Grammar {
            self.rule_line(code, code.start > line.start)?;
        } else {
            self.transition_line(code)?;
        }
        Ok(())
    }

    fn token(&mut self, span: Span, role: Role) -> u32 {
        let word = self.words.of_source(span.of(self.text));
        self.add_token(word, span, role)
    }

    fn add_token(&mut self, word: Word, span: Span, role: Role) -> u32 {
        self.content.tokens.push(Token { word, role });
        if self.words.is_first_in_chunk(word, role) {
            self.content.distinct.push(Token { word, role });
        }
        self.parsed.token_spans.push(span);
        self.next_token() - 1
    }

    fn tokens(&mut self, spans: &[Span], role: Role) -> Tokens {
        let start = self.next_token();
        for &span in spans {
            self.token(span, role);
        }
        start..self.next_token()
    }

    fn next_token(&self) -> u32 {
        self.content.tokens.len() as u32
    }
}

/// Whether a line, without its indent, is a comment.
pub fn is_comment(line: &str) -> bool {
    match line.strip_prefix('%') {
        Some(rest) if rest.is_empty() || rest.starts_with('%') => true,
        Some(rest) if rest.starts_with(lex::is_blank) => {
            // NLTK writes `% start X`.
            let code = rest.split(" #").next().unwrap_or(rest);
            let mut words = code.split_whitespace();
            !(words.next() == Some("start") && words.count() == 1)
        }
        Some(_) => false,
        None => line.starts_with('#') || line.starts_with("//"),
    }
}
