//! The one lexer. It never fails: each character that is no blank is in exactly one token.

use self::Sort::*;
use crate::spelling::List;
use crate::{Span, lex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    /// Letters and digits.
    Name,
    /// `<a name>`
    Angled,
    Quoted,
    /// `[a-z]`
    Class,
    Arrow,
    Bar,
    Sign,
    Comment,
    /// A program's text, in braces.
    Code,
}

/// What stands before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    None,
    Blank,
    /// More than separates two symbols.
    Wide,
    Line,
}

#[derive(Clone, Copy)]
pub(crate) struct Token<'a> {
    pub(crate) sort: Sort,
    pub(crate) gap: Gap,
    /// Its place in the ledger.
    pub(crate) index: u32,
    pub(crate) span: Span,
    pub(super) page: &'a str,
}

/// Tokens that belong together: a line, a rule's body, a word.
pub(crate) type Run<'a> = &'a [Token<'a>];

/// How a dialect's text is cut.
pub(crate) struct Lexis {
    /// How each kind of comment opens and closes. An empty closer is the end of the line.
    pub(crate) comments: &'static [(&'static str, &'static str)],
    /// The signs of several characters.
    pub(crate) signs: &'static [&'static str],
    /// The signs that may stand between the letters of a name.
    pub(crate) in_names: &'static str,
    /// A backslash in quotes always escapes. Otherwise `"\"` before a blank is a backslash.
    pub(crate) escapes: bool,
    /// Each `[…]` is a class of characters, and not just one that looks like it.
    pub(crate) classes: bool,
    /// Braces hold a program.
    pub(crate) code: bool,
    /// Quotes hold one short symbol. Any other quote is a sign.
    pub(crate) short_quotes: bool,
    /// Names have primes and subscripts, and a comment's mark needs a blank before it.
    pub(crate) is_informal: bool,
    /// `<`, `>` and `[` only compare or enclose.
    pub(crate) is_formula: bool,
}

impl Lexis {
    pub(crate) const PLAIN: Lexis = Lexis {
        comments: &[("//", ""), ("/*", "*/")],
        signs: &[],
        in_names: "",
        escapes: false,
        classes: false,
        code: false,
        short_quotes: false,
        is_informal: false,
        is_formula: false,
    };

    pub(crate) const INFORMAL: Lexis = Lexis {
        comments: &[("//", ""), ("/*", "*/"), ("(* ", "*)"), ("(**", "*)")],
        signs: &["...", "..", "···", ":=", "- >"],
        is_informal: true,
        ..Lexis::PLAIN
    };

    pub(crate) fn tokens<'a>(&self, page: &'a str) -> Vec<Token<'a>> {
        self.tokens_from(page, 0)
    }

    pub(crate) fn tokens_from<'a>(&self, page: &'a str, mut at: usize) -> Vec<Token<'a>> {
        let (mut tokens, mut is_in_remark) = (Vec::<Token<'a>>::new(), false);
        // What has failed to close once is not looked for again, which keeps this linear.
        let mut unclosed: Vec<&str> = Vec::new();
        loop {
            let rest = page[at..].trim_start_matches(lex::is_blank);
            let blanks = &page[at..page.len() - rest.len()];
            if rest.is_empty() {
                return tokens;
            }
            let mut gap = match blanks.chars().take(2).count() {
                _ if tokens.is_empty() || blanks.contains(['\n', '\r']) => Gap::Line,
                0 => Gap::None,
                1 if blanks.starts_with([' ', '\u{a0}']) => Gap::Blank,
                _ => Gap::Wide,
            };
            is_in_remark = is_in_remark && gap < Gap::Line;
            is_in_remark |= gap == Gap::Line && rest.starts_with(['#', '%']);
            let is_apart = gap > Gap::None || page[..at].ends_with(';');
            let may_enclose = !self.is_informal || is_apart && !is_in_remark;
            let enclosed = may_enclose.then(|| self.enclosed(rest, &mut unclosed)).flatten();
            at += blanks.len();
            let (sort, length) = enclosed.unwrap_or_else(|| self.plain(&page[..at], rest));
            let comment = tokens.last().filter(|last| last.is(Comment));
            gap = comment.map_or(gap, |it| gap.max(it.gap).max(Gap::Blank));
            let span = Span::new(0, length).shift(at);
            tokens.push(Token { sort, gap, index: tokens.len() as u32, span, page });
            at = span.end;
        }
    }

    /// The comment or the code that `rest` starts with.
    fn enclosed(&self, rest: &str, unclosed: &mut Vec<&'static str>) -> Option<(Sort, usize)> {
        let code = [("{", "}"), ("%{", "%}")].into_iter().filter(|_| self.code);
        let mut kinds = self.comments.iter().copied().chain(code);
        let (open, close) = kinds.find(|it| rest.starts_with(it.0) && !unclosed.contains(&it.0))?;
        let length = match close {
            "" => Some(lex::line_end(rest, 0)),
            "}" => code_length(rest),
            "*)" if let Some(length) = nested_length(lex::window(rest)) => Some(length),
            _ => rest[2..].find(close).map(|at| at + 2 + close.len()),
        };
        unclosed.extend(length.is_none().then_some(open));
        Some((if open.ends_with('{') { Code } else { Comment }, length?))
    }

    fn plain(&self, before: &str, rest: &str) -> (Sort, usize) {
        let first = rest.chars().next().unwrap_or_default();
        let sign = || self.signs.iter().find(|sign| rest.starts_with(**sign));
        let is_apart = before.ends_with([' ', '\t', ',', '(', '{', '/', '>']) || first != '"';
        let is_short = |n: usize| n == 3 && is_apart || n < 6 && !rest[..n].contains([',', ' ']);
        let fits = |&length: &usize| !self.short_quotes || is_short(length);
        let quote = quote_length(rest, self.escapes);
        let angled = || lex::angle_name(line(rest).split("  #").next()?);
        match first {
            _ if lex::is_name_char(first) && first != 'ǀ' => (Name, self.name(rest)),
            '|' => (Bar, 1),
            _ if let Some(length) = quote.filter(fits) => (Quoted, length),
            _ if self.is_formula => (Sign, sign().map_or(first.len_utf8(), |sign| sign.len())),
            _ if let Some(length) = lex::arrow(rest) => (Arrow, length),
            '<' if let Some(length) = angled() => (Angled, length),
            '[' if let Some(length) = self.class(rest) => (Class, length),
            _ => (Sign, sign().map_or(first.len_utf8(), |sign| sign.len())),
        }
    }

    fn name(&self, rest: &str) -> usize {
        let is_number = !self.is_informal && rest.starts_with(|c: char| c.is_ascii_digit());
        let mut at = 0;
        while let Some(c) = rest[at..].chars().next().filter(|c| !is_number || c.is_ascii_digit()) {
            let after = &rest[at + c.len_utf8()..];
            at += match c {
                '_' | '^' if self.is_informal && after.starts_with('{') => {
                    1 + lex::brace_group(line(after)).unwrap_or(0)
                }
                _ if lex::is_name_char(c) => c.len_utf8(),
                '\'' | '’' if self.is_informal => c.len_utf8(),
                _ if self.in_names.contains(c) && after.starts_with(lex::is_name_char) => 1,
                _ => break,
            };
        }
        at
    }

    /// Where brackets may also mean an option, a class has a range, a `^` or an escape in it.
    fn class(&self, rest: &str) -> Option<usize> {
        let bytes = line(rest).as_bytes();
        let mut end = 1;
        while *bytes.get(end)? != b']' {
            let is_escape = bytes[end] == b'\\' && bytes.get(end + 2..)?.contains(&b']');
            end += 1 + usize::from(is_escape);
        }
        let inner = &bytes[1..end];
        let is_range = |it: &[u8]| it[1] == b'-' && it[0] < it[2] && it[0].is_ascii_alphanumeric();
        let has_range = inner.strip_prefix(b"_").unwrap_or(inner).get(..3).is_some_and(is_range);
        let has_sign = matches!(inner, [b'^' | b'\\', _, ..] | [b' ', b'\\', ..] | b"+-" | b"-+");
        let looks_so = (has_range && !inner.contains(&b' ') || has_sign) && !inner.contains(&b'|');
        (self.classes || looks_so).then_some(end + 1)
    }
}

/// The start of `rest`, as far as a token on one line may reach.
fn line(rest: &str) -> &str {
    &rest[..lex::line_end(lex::window(rest), 0)]
}

/// The length of the quoted text that `rest` starts with, in straight or curly quotes.
pub(crate) fn quote_length(rest: &str, mut escapes: bool) -> Option<usize> {
    let open = rest.chars().next()?;
    let closers = ["'", "\"", "‘’", "“”„"].into_iter().find(|kind| kind.contains(open))?;
    if let Some(quote) = ["\"\n\"", "\"\r\n\""].into_iter().find(|it| rest.starts_with(it)) {
        return Some(quote.len());
    }
    let mut chars = line(rest).char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        let after = &rest[at + c.len_utf8()..];
        if closers.contains(c) {
            return Some(rest.len() - after.len());
        } else if c == '\\' {
            let beyond = after.strip_prefix(open).map(|it| it.chars().next().unwrap_or(' '));
            escapes |= beyond.is_none_or(|c| !lex::is_blank(c) && !"|,;)]".contains(c));
            chars.by_ref().take(usize::from(escapes)).for_each(drop);
        }
    }
    None
}

/// ISO's comments may hold comments.
fn nested_length(rest: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        let close = at + rest.get(at..)?.find("*)")?;
        depth += rest[at..close].matches("(*").count();
        (at, depth) = (close + 2, depth - 1);
    }
    Some(at)
}

/// Braces in the program's own quotes and comments do not count.
fn code_length(rest: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    loop {
        at += rest[at..].find(['{', '}', '"', '\'', '/'])?;
        let here = &rest[at..];
        depth += i32::from(here.starts_with('{')) - i32::from(here.starts_with('}'));
        at += match here {
            _ if here.starts_with("//") => lex::line_end(here, 0),
            _ if here.starts_with("/*") => here[2..].find("*/")? + 4,
            _ => quote_length(here, true).unwrap_or(1),
        };
        if depth == 0 {
            return Some(at);
        }
    }
}

impl<'a> Token<'a> {
    pub(crate) fn text(&self) -> &'a str {
        self.span.of(self.page)
    }

    pub(crate) fn is(&self, pattern: impl Pattern) -> bool {
        pattern.fits(self)
    }

    /// What stands between its quotes or brackets.
    pub(crate) fn inner(&self) -> &'a str {
        let mut chars = self.text().chars();
        let _ends = (chars.next(), chars.next_back());
        chars.as_str()
    }

    pub(crate) fn is_glued(&self) -> bool {
        self.gap == Gap::None
    }

    pub(crate) fn number(&self) -> Option<usize> {
        self.text().parse().ok()
    }

    pub(crate) fn column(&self) -> usize {
        let before = &self.page[..self.span.start];
        before.bytes().rev().take(lex::WINDOW).take_while(|b| !b"\r\n".contains(b)).count()
    }
}

/// What a token may be: of a sort, one of some texts with blanks between them, or either of two.
pub(crate) trait Pattern: Copy {
    fn fits(self, token: &Token<'_>) -> bool;
}

impl Pattern for Sort {
    fn fits(self, token: &Token<'_>) -> bool {
        token.sort == self
    }
}

impl Pattern for &'static str {
    fn fits(self, token: &Token<'_>) -> bool {
        List(self).has(token.text())
    }
}

impl<A: Pattern, B: Pattern> Pattern for (A, B) {
    fn fits(self, token: &Token<'_>) -> bool {
        self.0.fits(token) || self.1.fits(token)
    }
}
