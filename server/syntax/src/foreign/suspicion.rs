//! Telling a foreign file from a native one that is being typed, by a few of its lines.

use cfl_theory::Model;

use super::dialects::{DIALECTS, UNREAD};
use super::informal::labels::{self, Field};
use super::informal::{grammar::habits::probability, lines, pda::table, prose, prose::Judge};
use super::{dialect, jflap, markup::Page, prelude::*};
use crate::SyntaxError;

/// Why a file may be foreign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Xml,
    /// Every rule or transition ends in `;`, or every one in `.`.
    Terminators,
    Markup,
    /// More than a line being typed explains.
    Errors,
    /// Its extension or its signature is a dialect's.
    Dialect,
    /// Every alternative ends in a number.
    Probabilities,
    /// Comments hold the rules, or an automaton's header.
    Hashes,
    /// An unreadable line is prose.
    Prose,
}

/// False for nearly every native file, even with a half-typed line. `errors` are the file's.
pub fn is_suspect(file: &File, errors: &[SyntaxError], extension: &str) -> bool {
    cause(file, errors, extension).is_some()
}

pub(super) fn cause(file: &File, errors: &[SyntaxError], extension: &str) -> Option<Cause> {
    let read = sample(file, file.statements().map(|it| it.span));
    let is_named = DIALECTS.iter().any(|it| it.extensions.has(extension));
    // A slice stops at the end of its chunk.
    if jflap::is_xml(file.slice(file.whole())) {
        return Some(Cause::Xml);
    } else if opens_list(file.kind, &read[..lex::line_end(&read, 0)]) {
        return Some(Cause::Markup);
    } else if errors.is_empty() && !is_named && prose::is_plain(&read) {
        return has_hashes(file).then_some(Cause::Hashes);
    }
    let unread = sample(file, errors.iter().map(|it| file.line_at(it.span.start)));
    let (text, tokens) =
        (read.clone() + &unread, [&read, &unread].map(|it| Lexis::INFORMAL.tokens(it)));
    // No importer would mend a test.
    let wrong = tokens[1].lines().filter(|it| !lines::is_carried(it)).collect_vec();
    let lines = tokens[0].lines().chain(wrong.iter().copied()).collect_vec();
    let first = (file.item_count() > 0).then(|| file.item(0));
    let is_above = errors.first().is_some_and(|it| first.is_none_or(|first| it.span < first.span));
    let strict = DIALECTS.iter().filter(|it| !it.is_loose).map(|it| it.signatures);
    let mut signatures = strict.chain(UNREAD.iter().map(|it| it.signatures));
    // `Expr:` is the start of `Expr::=`.
    let has_colons = first.is_some_and(|it| file.slice(it.delimiter).starts_with(':'));
    let begun = if is_above && !has_colons { "- = :=" } else { "- = := :" };
    let is_typed = |it: Run<'_>| it.len() < 4 && it.ends_in(begun) || it.len() < 3 && !is_above;
    let is_prose = |it: &Run<'_>| !is_typed(it) && Judge::of(&lines).is_sentence(it, is_above);
    let are_many = wrong.len() > 1 && (is_above || errors.len() * 8 >= file.item_count());
    Some(match () {
        _ if file.terminator().is_some() => Cause::Terminators,
        _ if Page::filtered(&text).has_markup() => Cause::Markup,
        _ if is_named => Cause::Dialect,
        _ if are_many || wrong.iter().enumerate().any(|it| is_foreign(file, it)) => Cause::Errors,
        _ if file.kind == Kind::Pda && lines.iter().any(|it| is_sentence(it)) => Cause::Errors,
        _ if signatures.any(|it| dialect::find(it, &text, &lines).is_some()) => Cause::Dialect,
        _ if errors.is_empty() && has_probabilities(file, &lines) => Cause::Probabilities,
        _ if has_hashes(file) => Cause::Hashes,
        _ => wrong.iter().any(is_prose).then_some(Cause::Prose)?,
    })
}

/// A first line that reads cleanly, but is a table's heading or the start of `[S -> a, …]`.
fn opens_list(kind: Kind, line: &str) -> bool {
    let line = Lexis::INFORMAL.tokens(line);
    if kind == Kind::Pda { table::heading(&line).is_some() } else { line.starts("[ ~NAME ARROW") }
}

/// The first few lines.
fn sample(file: &File, spans: impl Iterator<Item = Span>) -> String {
    spans.take(32).flat_map(|span| [lex::window(file.slice(span)), "\n"]).collect()
}

/// Whether an unreadable line is more than one that is being typed.
fn is_foreign(file: &File, (index, line): (usize, &Run<'_>)) -> bool {
    // A rule that runs on to its terminator on the next line.
    let ends = |end: &str| file.statements().take(2).any(|it| file.slice(it.span).ends_with(end));
    let is_wrapped = index == 0 && line.ends_in("; .") && ends(line[line.len() - 1].text());
    // What follows a whole `δ(…) = (…)` is not the rest of it.
    let goes_on = || Judge::of(&[]).remark(line).is_some() || line.starts("… = … ) = … )");
    let is_finished = line.starts("NAME ( … ) = … (") && goes_on();
    let is_led = labels::label(line).is_some_and(|it| it.is_firm && it.value.starts("NAME ARROW"));
    file.item_count() == 0 || is_led && index == 0 || is_wrapped || is_finished || declares(line)
}

/// Whether a line is a whole header line.
pub(super) fn declares(line: Run<'_>) -> bool {
    let label = labels::label(&line[line.numbering()..]).filter(|_| line.has(": = is are by"));
    let is_known = label.is_some_and(|it| it.field != Field::Unknown && it.value.has(Name));
    is_known
        || label.is_some_and(|it| it.value.inside("{").is_some() || it.value.starts("{ … } ,"))
        || (0..line.len().min(4)).any(|at| lines::tuple(&line[at..]).is_some())
        || table::heading(line).is_some()
}

/// `The start state is p`, which the notation would take for a transition's five fields.
fn is_sentence(line: Run<'_>) -> bool {
    let may_be = line.has("is are by") && line.words().count() > 4 && !line[0].is("%");
    let is_whole =
        || line.has_at(0, "The This It We") && line.ends_in(".") && line.words().count() > 6;
    may_be && (declares(line) || line.has("the") && line.has("state states")) || is_whole()
}

fn has_probabilities(file: &File, lines: &[Run<'_>]) -> bool {
    let mut bodies = lines.iter().flat_map(|line| line.split(|it| it.is(Bar)));
    let ends_so = |item| file.slice(file.item(item).span).ends_with(|c| "0123456789])".contains(c));
    file.kind == Kind::Grammar
        && lines.iter().any(|line| line.has("."))
        && bodies.all(|body| body.is_empty() || probability(body).is_some())
        && (0..file.item_count()).all(ends_so)
}

fn has_hashes(file: &File) -> bool {
    // With nothing to say how it accepts, a native automaton accepts nothing.
    let may_be = match (file.model(), file.reading.header.accept_by) {
        (Model::Pda(pda), None) => pda.finals.is_empty() && !pda.transitions.is_empty(),
        _ => file.kind == Kind::Grammar && file.item_count() == 0,
    };
    let comments = sample(file, file.comments().take_while(|_| may_be));
    let tokens = Lexis::INFORMAL.tokens(&comments);
    match file.kind {
        Kind::Grammar => lines::are_hashed_rules(&tokens.lines().collect_vec()),
        Kind::Pda => {
            tokens.lines().filter(|it| lines::is_hashed_label(it) && it.has("= :")).count() > 1
        }
    }
}
