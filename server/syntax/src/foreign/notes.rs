//! Notes for a native file that reads cleanly, but that as a whole suggests another notation.

use cfl_theory::{Grammar, Id, Model, Symbol};

use super::sheet::{self, Sheet};
use super::{code, grammar, prose};
use crate::parse::rule::find_arrow;
use crate::{File, Kind, Meaning, Note, Pin, Placed, Span, Test, TextEdit, apply_edits, lex};

/// A file's habits show in its first rules.
const SAMPLE: usize = 48;

/// At most one on the rules, and one on the tests. The rules cost a look at the first few in a large
/// file, and a pass in a small one.
pub fn notes(file: &File) -> Vec<Note> {
    let note = match file.model() {
        Model::Grammar(grammar) if grammar.rule_count() == 0 => commented_out(file),
        Model::Grammar(grammar) if !file.reading.quotes_terminals => terminators(file)
            .or_else(|| prose::first_note(file, grammar))
            .or_else(|| operators(file))
            .or_else(|| prose::bare_operator(file, grammar))
            .or_else(|| separators(file, grammar))
            .or_else(|| several_symbols(file))
            .or_else(|| variable_for_epsilon(file, grammar)),
        Model::Grammar(grammar) => variable_for_epsilon(file, grammar),
        Model::Pda(_) => None,
    };
    note.into_iter().chain(listed_tests(file)).collect()
}

/// A draft's notes, as clauses without their advice.
pub(super) fn as_assumptions(draft: &File) -> Vec<String> {
    const MOST: usize = 8;
    let mut clauses: Vec<String> = Vec::new();
    for note in draft.notes() {
        let clause = note
            .message
            .split("; ")
            .next()
            .and_then(|it| it.split(". ").next())
            .unwrap_or_default();
        if clauses.len() < MOST && !clauses.iter().any(|it| it == clause) {
            clauses.push(clause.to_owned());
        }
    }
    clauses
}

/// Each rule ends in `,`, or each but one in `;` or `.`: if all did, the file would be foreign. As in
/// a sentence, the last rule may end in `.` whatever the others do.
fn terminators(file: &File) -> Option<Note> {
    let end_of = |statement: Placed| Span::new(statement.span.end - 1, statement.span.end);
    let (first, last) = (file.statements().next()?, file.statements().next_back()?);
    let end = [';', '.', ','].into_iter().find(|&end| file.slice(first.span).ends_with(end))?;
    let ends = |statement: &Placed, end: char| {
        let stop = if statement.span == last.span { '.' } else { end };
        file.slice(statement.span).ends_with([end, stop])
    };
    let with = file.statements().take(SAMPLE).filter(|it| ends(it, end)).count();
    if with < 2 || with + 1 < file.statements().take(SAMPLE).count() {
        return None;
    }
    let removals =
        file.statements().filter(|it| ends(it, end)).map(|it| TextEdit::replace(end_of(it), ""));
    let message =
        format!("the `{end}` at the end of each rule is read as a terminal, or as part of one");
    let other = (
        format!("Read `{end}` as the end of a rule: remove it"),
        joined(file, removals.collect())?,
    );
    note(file, end_of(first), message, &[end, '.'], other)
}

/// `list -> item (',' item)*`
fn operators(file: &File) -> Option<Note> {
    const SIGNS: [char; 9] = ['*', '+', '?', '[', '{', '(', ')', ']', '}'];
    let (span, sign) = first_sign(file, &SIGNS[..6])?;
    // The brace of `A_{p,q}` is part of a name.
    file.model().terminals().iter().find(|(_, name)| name.contains(SIGNS))?;
    let rules = file.statements().take(SAMPLE).filter(|it| !it.items.is_empty());
    let rules = rules.map(|it| (file.slice(it.first.span), body(file, &it)));
    let source = grammar::is_ebnf(rules).then(|| file.text())?;
    let import = grammar::read(&Sheet::new(&source))
        .ok()?
        .finish(&source)
        .ok()
        .filter(|it| it.format == grammar::EBNF)?;
    let edit = TextEdit::replace(file.whole(), import.text).trimmed(&source)?;
    let message = format!(
        "`{sign}` is read as a terminal, or as part of one, though this grammar looks like EBNF. It is read as that once each of two or more rules ends in `;`"
    );
    note(
        file,
        span,
        message,
        &SIGNS,
        ("Read the operators as EBNF: write helper rules".to_owned(), Pin::Edit(edit)),
    )
}

/// `S -> a,S,b`, `S -> aS/b` and `S -> aS, b`
fn separators(file: &File, grammar: &Grammar) -> Option<Note> {
    let (span, sign) = first_sign(file, &[',', '/'])?;
    let alternatives = || (0..grammar.rule_count()).map(|item| file.item(item).span);
    let bodies = || alternatives().map(|it| file.slice(it));
    let is_symbol =
        |word: &str| grammar.variables.get(word).is_some() || !word.contains(char::is_uppercase);
    // `S -> a,b` and `S -> (A,B)` are likelier meant as they stand.
    let may_be_bar = || {
        sign == '/'
            || grammar.rules().any(|(_, rule)| rule.body.iter().any(|it| it.variable().is_some()))
                && !bodies().any(|it| it.contains(['(', '[', '{']))
    };
    // With one alternative for each variable, the language has one string at most.
    let has_no_choice = grammar.rule_count() == file.reading.defined_variables;
    let (what, with) = if sign == ',' && grammar::commas_separate(bodies(), &is_symbol, 2) {
        ("symbols", " ")
    } else if has_no_choice && grammar::parted_by(sign, bodies()) > 0 && may_be_bar() {
        ("alternatives", "|")
    } else {
        return None;
    };
    let signs = alternatives().flat_map(|span| {
        let found = sheet::unquoted(file.slice(span)).filter(|&(_, c)| c == sign);
        found.map(move |(at, _)| TextEdit::replace(Span::new(at, at + 1).shift(span.start), with))
    });
    let other = (format!("Read `{sign}` as a separator of {what}"), joined(file, signs.collect())?);
    let message = format!(
        "`{sign}` is read as a terminal, or as part of one, though it seems to separate {what} in this grammar"
    );
    note(file, span, message, &[sign], other)
}

/// `%rejects ab, ba` would pass whatever the language is, since no string has a comma.
fn listed_tests(file: &File) -> Option<Note> {
    const SIGNS: [char; 3] = [',', '{', '}'];
    let is_bare = |test: &Test| sheet::quote_length(file.slice(test.span)).is_none();
    let mut tests =
        file.tests().filter(|test| test.input.contains(SIGNS) && is_bare(test)).peekable();
    tests.peek()?;
    let is_stray = |sign: &char| file.model().terminals().iter().all(|(_, it)| !it.contains(*sign));
    let strays: Vec<char> = SIGNS.into_iter().filter(is_stray).collect();
    let tests: Vec<Test> = tests.filter(|test| test.input.contains(&strays[..])).collect();
    let respelled = |text: &dyn Fn(&str) -> String| {
        joined(
            file,
            tests.iter().map(|test| TextEdit::replace(test.span, text(&test.input))).collect(),
        )
    };
    let first = tests.first()?;
    let sign = first.input.chars().find(|c| strays.contains(c))?;
    Some(Note {
        span: first.span,
        message: format!(
            "`{sign}` is read as part of this string, though it is not in the alphabet. Only blanks separate tests"
        ),
        pins: vec![
            ("Keep the strings: quote them".to_owned(), respelled(&|it| format!("\"{it}\""))?),
            (
                "Remove the list's punctuation".to_owned(),
                respelled(&|it| it.replace(&strays[..], " ").trim().to_owned())?,
            ),
        ],
    })
}

/// `aB -> ab`
fn several_symbols(file: &File) -> Option<Note> {
    let span = file.statement_of(grammar::context_sensitive(file)?).first.span;
    let head = code(file.slice(span));
    Some(Note {
        span,
        message: format!(
            "{head} is read as one variable. If it is several symbols, this grammar is not context-free, and cfl cannot read it"
        ),
        pins: vec![(
            format!("Keep {head} as one variable: declare it"),
            Pin::Directive(format!("%variables {}", file.slice(span))),
        )],
    })
}

pub(super) fn directive(title: &str, line: &str) -> (String, Pin) {
    (format!("{title}: add `{line}`"), Pin::Directive(line.to_owned()))
}

/// A variable such as `<empty>` has no rules, and is a whole alternative and nothing else, in a grammar
/// with no ε. `E` may be a variable whose rules are still to come, unless several others have it so.
fn variable_for_epsilon(file: &File, grammar: &Grammar) -> Option<Note> {
    /// A larger grammar is not searched on each keystroke.
    const MOST_RULES: usize = 1000;
    let grammar = Some(grammar).filter(|it| it.rule_count() <= MOST_RULES)?;
    let undefined = grammar.variables.iter().skip(file.reading.defined_variables);
    undefined.filter(|(_, name)| sheet::is_variable_like_epsilon(name)).find_map(|(id, name)| {
        let uses: Vec<_> = grammar
            .rules()
            .filter(|(_, rule)| rule.body.is_empty() || rule.body.contains(&Symbol::Variable(id)))
            .collect();
        let (first, rule) = *uses.first()?;
        let is_likely = uses.iter().all(|(_, it)| it.body.len() == 1)
            && (name != "E" || uses.iter().any(|(_, it)| it.head != rule.head));
        is_likely.then(|| Note {
            span: file.item_span(first.index()),
            message: format!(
                "`{name}` is read as a variable with no rules, though it stands only where ε would"
            ),
            pins: vec![
                directive(&format!("Keep `{name}` as a variable"), &format!("%variables {name}")),
                directive(&format!("Read `{name}` as ε"), &format!("%epsilon {name}")),
            ],
        })
    })
}

/// A file of two rules or more, each behind `#`.
fn commented_out(file: &File) -> Option<Note> {
    let is_rule = |&comment: &Span| {
        let rule = file.slice(comment).strip_prefix('#');
        rule.is_some_and(|rule| {
            find_arrow(rule).is_some_and(|it| rule[..it.start].split_whitespace().count() == 1)
        })
    };
    let hashes: Vec<Span> = file
        .comments()
        .map(|it| is_rule(&it).then(|| Span::new(it.start, it.start + 1)))
        .collect::<Option<_>>()?;
    let replaced = |with: &str| {
        joined(file, hashes.iter().map(|&hash| TextEdit::replace(hash, with)).collect())
    };
    Some(Note {
        span: *hashes.first().filter(|_| hashes.len() > 1)?,
        message: "each rule is behind `#`, which starts a comment, so this grammar has no rules"
            .to_owned(),
        pins: vec![
            ("Keep them as comments: write `//`".to_owned(), replaced("//")?),
            ("Read them as rules: remove `#`".to_owned(), replaced("")?),
        ],
    })
}

fn body<'a>(file: &'a File, statement: &Placed) -> &'a str {
    file.slice(Span::new(file.item(statement.items.start).delimiter.end, statement.span.end))
}

/// The first of `signs` that stands unquoted in one of the first rules.
fn first_sign(file: &File, signs: &[char]) -> Option<(Span, char)> {
    let items = file.statements().flat_map(|statement| statement.items).take(SAMPLE);
    items.map(|item| file.item(item).span).filter(|&it| file.slice(it).contains(signs)).find_map(
        |span| {
            let (at, sign) = sheet::unquoted(file.slice(span)).find(|(_, c)| signs.contains(c))?;
            Some((Span::new(at, at + 1).shift(span.start), sign))
        },
    )
}

/// A note whose first pin quotes the terminals that have one of `signs`, or else all terminals.
pub(super) fn note(
    file: &File,
    span: Span,
    message: String,
    signs: &[char],
    other: (String, Pin),
) -> Option<Note> {
    Some(Note { span, message, pins: vec![keep_terminals(file, signs)?, other] })
}

pub(super) fn keep_terminals(file: &File, signs: &[char]) -> Option<(String, Pin)> {
    let text = file.text();
    let quoting = |all: bool| {
        let edits = file.occurrences().filter_map(|symbol| {
            let source = symbol.span.of(&text);
            let is_bare = matches!(symbol.meaning, Meaning::Terminal(_))
                && sheet::quote_length(source).is_none();
            (is_bare && (all || source.contains(signs)))
                .then(|| Some(TextEdit::replace(symbol.span, lex::quote(source, '"')?)))?
        });
        let edits: Vec<TextEdit> = edits.collect();
        let is_same =
            File::parse(Kind::Grammar, &apply_edits(&text, &edits)).model() == file.model();
        is_same.then(|| joined(file, edits))?
    };
    Some(("Keep the terminals: quote them".to_owned(), quoting(false).or_else(|| quoting(true))?))
}

/// Edits in order, as one.
pub(super) fn joined(file: &File, edits: Vec<TextEdit>) -> Option<Pin> {
    let text = file.text();
    TextEdit::replace(file.whole(), apply_edits(&text, &edits)).trimmed(&text).map(Pin::Edit)
}
