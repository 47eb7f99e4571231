//! Notes for what a book or a handout puts around its rules, and which reads here as symbols.

use cfl_theory::{Grammar, Id, RuleId, Symbol};

use super::notes::{directive, joined, keep_terminals, note};
use super::{code, sheet};
use crate::{File, Note, Pin, Span, Splitting, TextEdit, lex, sort_edits};

/// A larger grammar was not copied from a page, and is not searched on each keystroke.
const MOST_RULES: usize = 1000;
const MOST_BYTES: usize = 1 << 18;

/// What a PDF, a formula or another keyboard gives for `|`.
const BARS: [char; 5] = ['∣', '｜', '¦', '│', 'ǀ'];

/// One alternative.
#[derive(Clone, Copy)]
struct Body<'a> {
    file: &'a File,
    grammar: &'a Grammar,
    item: usize,
    span: Span,
    text: &'a str,
}

/// The first, in the order of the text.
pub(super) fn first_note(file: &File, grammar: &Grammar) -> Option<Note> {
    bodies(file, grammar)?
        .find_map(|body| {
            (body.other_bar().or_else(|| body.next_rule()).or_else(|| body.remark()))
                .or_else(|| body.ellipsis())
                .or_else(|| body.stand_in())
        })
        .or_else(|| Body::new(file, grammar, grammar.rule_count().checked_sub(1)?).full_stop())
}

/// `<sum> ::= <term> { + <term> }`, as Wirth and the books on programming languages have it.
pub(super) fn bare_operator(file: &File, grammar: &Grammar) -> Option<Note> {
    let has_names = file.reading.splitting == Splitting::Words
        && !lex::is_letter_like(&grammar.variables[grammar.start]);
    let (span, sign) = bodies(file, grammar).filter(|_| has_names)?.find_map(Body::operator)?;
    let message = format!(
        "`{sign}` is read as a terminal, or as part of one. If it is EBNF's, quote every terminal, as in `sum ::= term {{ '+' term }}`"
    );
    let keep = keep_terminals(file, &[sign, ']', '}', ')'])?;
    Some(Note { span, message, pins: vec![keep] })
}

/// Those with more than names and blanks. None for a large grammar.
fn bodies<'a>(file: &'a File, grammar: &'a Grammar) -> Option<impl Iterator<Item = Body<'a>>> {
    let is_small = grammar.rule_count() <= MOST_RULES && file.whole().len() <= MOST_BYTES;
    let is_plain = |text: &str| text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b' ');
    let all =
        is_small.then_some(0..grammar.rule_count())?.map(|item| Body::new(file, grammar, item));
    Some(all.filter(move |it| !is_plain(it.text) || it.text == "empty"))
}

impl<'a> Body<'a> {
    fn new(file: &'a File, grammar: &'a Grammar, item: usize) -> Body<'a> {
        let span = file.item(item).span;
        Body { file, grammar, item, span, text: file.slice(span) }
    }

    /// A `*`, `+` or `?` that ends a variable's word, a class such as `[a-z]`, or a bracket in which
    /// a terminal leads to a variable: a bracket of the language itself would hold just the variable.
    fn operator(self) -> Option<(Span, char)> {
        let is_variable = |word: &str| self.grammar.variables.get(word).is_some();
        let is_operator = |&(at, sign): &(usize, char)| {
            let (before, after) =
                (&self.text[..at], lex::window(&self.text[at + sign.len_utf8()..]));
            let inside = |closer: char| after.split(closer).next().unwrap_or_default();
            let leads = |inside: &str| {
                let mut words = inside.split_whitespace();
                let (first, last) = (words.next(), words.next_back());
                // A bar has cut `{(+ | -) <term>}` short.
                !before.trim().is_empty()
                    && (first
                        .is_some_and(|it| it.len() > 1 && it.starts_with('(') && !it.contains(')'))
                        || first.is_some_and(|it| !is_variable(it))
                            && last.is_some_and(is_variable))
            };
            match sign {
                '*' | '+' | '?' => {
                    after.chars().next().is_none_or(lex::is_blank)
                        && before.split_whitespace().next_back().is_some_and(|it| {
                            before.ends_with(it)
                                && is_variable(it)
                                && it != &self.grammar.variables[self.rule(self.item).head]
                        })
                }
                '[' if matches!(after.as_bytes(), [from, b'-', to, ..] if from.is_ascii_alphanumeric() && from < to) => {
                    true
                }
                '[' => leads(inside(']')),
                '{' => leads(inside('}')),
                _ => false,
            }
        };
        let (at, sign) = self.unquoted().take(lex::WINDOW).find(is_operator)?;
        Some((Span::new(at, at + 1).shift(self.span.start), sign))
    }

    /// `S → aSb ∣ ε`
    fn other_bar(self) -> Option<Note> {
        let (at, bar) = self.unquoted().find(|(_, c)| BARS.contains(c))?;
        let place = |span: Span, at: usize| Span::new(at, at + bar.len_utf8()).shift(span.start);
        let bodies = (0..self.grammar.rule_count()).map(|item| self.file.item(item).span);
        let edits = bodies.flat_map(|span| {
            let bars = sheet::unquoted(self.file.slice(span)).filter(|&(_, c)| c == bar);
            bars.map(move |(at, _)| TextEdit::replace(place(span, at), "|"))
        });
        let message = format!(
            "`{bar}` (U+{:04X}) is read as a terminal. It only looks like the `|` between alternatives",
            u32::from(bar)
        );
        let other = (format!("Change each `{bar}` to `|`"), joined(self.file, edits.collect())?);
        note(self.file, place(self.span, at), message, &[bar], other)
    }

    /// `S → AB, A → a`
    fn next_rule(self) -> Option<Note> {
        let (gap, arrow) = self.rule_starts().next()?;
        let bodies = (self.item..self.grammar.rule_count()).map(|item| self.with_item(item));
        let ends = bodies.flat_map(Body::rule_starts);
        let mut edits: Vec<TextEdit> =
            ends.map(|(gap, _)| TextEdit::replace(gap, self.file.line_ending())).collect();
        let line = self.file.statement_of(self.item).span;
        let stop = self.file.slice(line).strip_suffix(['.', ';']).map(str::trim_end);
        edits.extend(
            stop.map(|code| TextEdit::replace(Span::new(line.start + code.len(), line.end), "")),
        );
        let other = (
            "Put each rule on a line of its own".to_owned(),
            joined(self.file, sort_edits(edits))?,
        );
        let message = format!(
            "{} is read as symbols of this rule, since only the first arrow of a line is one",
            code(self.file.slice(Span::new(gap.end, arrow.end)))
        );
        let signs: Vec<char> = self.file.slice(arrow).chars().collect();
        note(self.file, Span::new(gap.end, arrow.end), message, &signs, other)
    }

    /// Each arrow after a head that is set off from the body before it, and what sets it off.
    fn rule_starts(self) -> impl Iterator<Item = (Span, Span)> {
        // In `T -> ∀ a . T -> T` the dot ends no rule, or the line would end in one too.
        let is_stopped =
            move || self.file.slice(self.file.statement_of(self.item).span).ends_with('.');
        let separates = move |c: char| ",;，；".contains(c) || c == '.' && is_stopped();
        let ends_head = move |c: char| lex::is_blank(c) || separates(c);
        self.unquoted().filter_map(move |(at, _)| {
            let arrow = Span::new(at, at + lex::arrow(&self.text[at..])?);
            let code = self.text[..at].trim_end();
            let window = &code[code.ceil_char_boundary(code.len().saturating_sub(lex::WINDOW))..];
            let head = window.rsplit(ends_head).next()?;
            let start = code.len() - head.len();
            let gap = Span::new(code[..start].trim_end_matches(ends_head).len(), start);
            let is_head = self.grammar.variables.get(head).is_some()
                || head.starts_with(char::is_uppercase) && head.chars().all(lex::is_name_char);
            let is_set_off = is_wide(gap.of(self.text)) || gap.of(self.text).contains(separates);
            (is_head && is_set_off)
                .then(|| (gap.shift(self.span.start), arrow.shift(self.span.start)))
        })
    }

    /// `S -> aSb -- equal numbers`, or a rule's number in the margin.
    fn remark(self) -> Option<Note> {
        let is_variable = |word: &str| self.grammar.variables.get(word).is_some();
        let opens = |&(at, c): &(usize, char)| {
            let (code, rest) = self.text.split_at(at);
            let gap = &code[code.trim_end().len()..];
            let words = || rest.split(|c| !lex::is_name_char(c)).take(64);
            let is_prose = |word: &str| word.len() > 2 && word.chars().all(char::is_lowercase);
            let is_number =
                || rest.strip_suffix(')').is_some_and(|it| it[1..].parse::<u8>().is_ok());
            let is_marked = ["-- ", "/*", "(* ", "% "].iter().any(|mark| rest.starts_with(mark));
            !gap.is_empty()
                && (is_marked || is_wide(gap) && "([;".contains(c))
                && (words().any(is_prose) && !words().any(is_variable)
                    || c == '(' && is_number()
                    || rest.starts_with("/* ") && rest.ends_with(" */"))
        };
        let (at, _) = self.unquoted().filter(|(_, c)| "-/(%[;".contains(*c)).find(opens)?;
        let span = Span::new(self.span.start + at, self.span.end);
        let code_end = self.span.start + self.text[..at].trim_end().len();
        let edits = vec![
            TextEdit::replace(Span::new(code_end, span.end), ""),
            TextEdit::insert(self.file.line_at(span.end).end, format!("  // {}", &self.text[at..])),
        ];
        let message = format!(
            "{} is read as symbols. A comment starts with `//`, or with two blanks and `# `",
            code(&self.text[at..])
        );
        let signs: Vec<char> = self.text[at..].chars().take(1).collect();
        note(
            self.file,
            span,
            message,
            &signs,
            ("Make it a comment".to_owned(), joined(self.file, edits)?),
        )
    }

    /// `D -> 0 | 1 | … | 9`
    fn ellipsis(self) -> Option<Note> {
        let dots =
            ["...", "…", "..", "⋯", ". . .", "···"].into_iter().find(|&it| it == self.text)?;
        let letter = |item: usize| {
            let rule = (item < self.grammar.rule_count()).then(|| self.rule(item))?;
            let &[symbol @ Symbol::Terminal(_)] = rule.body else { return None };
            let name = self.grammar.name(symbol).parse::<char>().ok();
            name.filter(|c| c.is_ascii_alphanumeric() && rule.head == self.rule(self.item).head)
        };
        let (from, to) = (letter(self.item.checked_sub(1)?)?, letter(self.item + 1)?);
        let model = self.with_item(self.item - 1).text;
        let between = (from..to).skip(1).map(|c| model.replacen(from, &c.to_string(), 1));
        let is_range = from < to && (from..to).all(|c| c.is_ascii_alphanumeric());
        let all = Some(between.collect::<Vec<String>>().join(" | "))
            .filter(|it| is_range && !it.is_empty())?;
        let other =
            (format!("Spell out `{from}` to `{to}`"), Pin::Edit(TextEdit::replace(self.span, all)));
        let message =
            format!("`{dots}` is read as text of the language, not as all from `{from}` to `{to}`");
        note(self.file, self.span, message, &['.', '…', '⋯', '·'], other)
    }

    /// `S -> aSb | ^`: a rarer spelling of ε, as the way out of a rule that goes on.
    fn stand_in(self) -> Option<Note> {
        let name = self.text;
        let head = (lex::MAY_BE_EPSILON.contains(&name) || matches!(name, "empty" | "%empty"))
            .then(|| self.rule(self.item).head)?;
        let mut rules =
            (0..self.grammar.rule_count()).map(|it| (self.with_item(it).text, self.rule(it)));
        let is_likely = rules
            .clone()
            .all(|(text, rule)| !rule.body.is_empty() && (text == name || !text.contains(name)))
            && self.grammar.variables.get(name).is_none()
            && rules.any(|(_, rule)| {
                rule.head == head
                    && rule.body.len() > 1
                    && rule.body.iter().any(|it| it.variable().is_some())
            });
        let message = format!(
            "`{name}` is not read as the empty string, though it stands only where `ε` would"
        );
        let other = directive(&format!("Read `{name}` as ε"), &format!("%epsilon {name}"));
        let signs: Vec<char> = name.chars().collect();
        is_likely.then(|| note(self.file, self.span, message, &signs, other))?
    }

    /// `S → aSb | ab.`, at the end of the last rule.
    fn full_stop(self) -> Option<Note> {
        let (at, mark) = self.unquoted().last().filter(|&(at, _)| at + 1 == self.text.len())?;
        let before = &self.text[..at];
        let is_end =
            mark == '.' && before.ends_with(|c: char| !c.is_whitespace()) && !before.contains('.')
                || ",;".contains(mark) && lex::spells_epsilon(before)
                || mark == ';'
                    && !before.is_empty()
                    && self.item > 0
                    && self.file.statements().nth(1).is_none();
        let is_only = || (0..self.item).all(|item| !self.with_item(item).text.contains(mark));
        let span =
            Some(Span::new(self.span.end - 1, self.span.end)).filter(|_| is_end && is_only())?;
        let message = format!(
            "the `{mark}` at the end of the last rule is read as a terminal, or as part of one"
        );
        let other = (
            format!("Read `{mark}` as punctuation: remove it"),
            Pin::Edit(TextEdit::replace(span, "")),
        );
        note(self.file, span, message, &[mark], other)
    }

    fn with_item(self, item: usize) -> Self {
        Body::new(self.file, self.grammar, item)
    }

    fn rule(&self, item: usize) -> cfl_theory::Rule<'_> {
        self.grammar.rule(RuleId::new(item))
    }

    fn unquoted(self) -> impl Iterator<Item = (usize, char)> {
        sheet::unquoted(self.text)
    }
}

/// Whether more stands between two words than the blank that separates symbols.
fn is_wide(gap: &str) -> bool {
    gap.contains(['\t', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'])
        || gap.chars().nth(1).is_some()
}
