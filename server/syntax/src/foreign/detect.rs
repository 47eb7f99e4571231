//! Telling a foreign file from a native one that is being typed.

use cfl_theory::Model;

use super::labels::{self, Field};
use super::sheet::{self, Sheet};
use super::{Remark, grammar, jflap, markup, repair, sections};
use crate::parse::rule::find_arrow;
use crate::{File, Kind, Span, SyntaxError, lex};

/// Why a file may be foreign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Xml,
    /// A variable such as `NP[NUM=sg]`.
    Features(Span),
    /// Every rule or transition ends in `;`, or every one in `.`.
    Terminators,
    /// Every alternative ends in a number.
    Probabilities,
    /// Comments hold the rules, or an automaton's header.
    Hashes,
    /// One unreadable line of prose, at the top.
    Title,
    /// More than a line being typed explains.
    Errors,
}

/// How many lines or names are looked at.
const SAMPLE: usize = 32;

/// Each test gives up at the first line that a native file would have.
pub(super) fn sign(file: &File, errors: &[SyntaxError]) -> Option<Sign> {
    // A slice stops at the end of its chunk.
    if jflap::is_xml(file.slice(file.whole())) {
        return Some(Sign::Xml);
    }
    let sign = features(file).map(Sign::Features);
    sign.or_else(|| terminator(file).map(|_| Sign::Terminators))
        .or_else(|| (errors.is_empty() && has_probabilities(file)).then_some(Sign::Probabilities))
        .or_else(|| of_errors(file, errors))
        .or_else(|| has_hashes(file).then_some(Sign::Hashes))
}

fn of_errors(file: &File, errors: &[SyntaxError]) -> Option<Sign> {
    let line = |error: &SyntaxError| file.slice(file.line_at(error.span.start)).trim();
    // No importer would mend these.
    let errors: Vec<&SyntaxError> =
        errors.iter().filter(|it| !sections::is_carried(line(it))).collect();
    let first = *errors.first()?;
    let items = item_count(file);
    let is_above = items == 0 || first.span.start < file.item(0).span.start;
    let is_header = |error: &SyntaxError| {
        is_tuple(line(error))
            || line(error).contains([':', '='])
                && labels::label(line(error)).is_some_and(|label| {
                    label.field != Field::Unknown && label.value.contains(lex::is_name_char)
                })
    };
    let many = errors.len() > 1 && (is_above || errors.len() * 8 >= items);
    // A rule that runs on to its terminator on the next line.
    let is_wrapped = [';', '.'].into_iter().any(|end| {
        line(first).ends_with(end)
            && file.statements().take(2).any(|it| file.slice(it.span).ends_with(end))
    });
    if many || is_wrapped || items == 0 || errors.into_iter().take(SAMPLE).any(is_header) {
        return Some(Sign::Errors);
    }
    (is_above && repair::may_be_title(line(first))).then_some(Sign::Title)
}

/// `({p, q}, {a, b}, …)`, perhaps with a name.
pub(super) fn is_tuple(line: &str) -> bool {
    let tuple = line.split_once('=').map_or(line, |(_, tuple)| tuple.trim_start());
    tuple.starts_with("({") && tuple.ends_with(')') && tuple.matches('{').count() > 1
}

fn item_count(file: &File) -> usize {
    match file.model() {
        Model::Grammar(grammar) => grammar.rule_count(),
        Model::Pda(pda) => pda.transitions.len(),
    }
}

/// The first variable with features. The heads are numbered first, and an unreadable one not at all.
fn features(file: &File) -> Option<Span> {
    let Model::Grammar(grammar) = file.model() else { return None };
    let has_features = |name: &str| {
        name.ends_with(']')
            && name.split_once('[').is_some_and(|(category, features)| {
                category.starts_with(char::is_alphabetic)
                    && features.starts_with(|c: char| c.is_alphabetic() || "+-".contains(c))
                    && (features.contains('=') || features.starts_with(['+', '-']))
            })
    };
    grammar.variables.iter().take(SAMPLE).find(|(_, name)| has_features(name))?;
    file.statements().map(|it| it.first.span).find(|&head| has_features(file.slice(head)))
}

/// What all of two or more rules or transitions end in.
pub(crate) fn terminator(file: &File) -> Option<char> {
    let mut ends =
        file.statements().map(|statement| file.slice(statement.span).chars().next_back());
    let first = ends.next().flatten().filter(|c| matches!(c, ';' | '.'))?;
    let is_symbol = || match file.model() {
        _ if file.reading.header.declares_epsilon(&first.to_string()) => true,
        Model::Grammar(_) => false,
        Model::Pda(pda) => pda.stack_symbols.get(&first.to_string()).is_some_and(|symbol| {
            pda.initial_stack.contains(&symbol)
                || pda.transitions.iter().any(|t| t.pop.contains(&symbol))
        }),
    };
    (ends.next()? == Some(first) && ends.all(|end| end == Some(first)) && !is_symbol())
        .then_some(first)
}

fn has_probabilities(file: &File) -> bool {
    let items = 0..item_count(file);
    let body = |item: usize| file.slice(file.item(item).span);
    file.kind == Kind::Grammar
        && items.clone().all(|item| grammar::probability(body(item)).is_some())
        && items.into_iter().any(|item| body(item).contains('.'))
}

fn has_hashes(file: &File) -> bool {
    let comments = || file.comments().take(SAMPLE).map(|comment| file.slice(comment));
    match file.model() {
        Model::Grammar(grammar) => grammar.rule_count() == 0 && sheet::are_hashed_rules(comments()),
        // With nothing to say how it accepts, a native automaton accepts nothing.
        Model::Pda(pda) => {
            pda.finals.is_empty()
                && file.reading.header.accept_by.is_none()
                && !pda.transitions.is_empty()
                && comments()
                    .filter(|it| sheet::is_hashed_label(it) && it.contains(['=', ':']))
                    .count()
                    > 1
        }
    }
}

/// For a foreign line that could pass for a native line of the other kind: `States: ->p q`, `S = a B c`.
pub(crate) fn kind_of_line(line: &str) -> Option<Kind> {
    if ["δ(", "delta("].iter().any(|name| line.starts_with(name)) {
        return Some(Kind::Pda);
    }
    let second = line.split([' ', '\t', '&']).filter(|word| !word.is_empty()).nth(1);
    if second.is_some_and(|it| sheet::LATEX_ARROWS.contains(&it))
        || lex::angle_name(line)
            .is_some_and(|head| line[head..].trim_start().starts_with(['=', ':']))
            && line.contains(['|', '"'])
        || markup::is_html_rule(line)
        || line.contains(" - > ") && line.contains('|')
    {
        return Some(Kind::Grammar);
    }
    let label = line.contains([':', '=']).then(|| labels::label(line)).flatten()?;
    match label.field {
        _ if !label.is_firm || line.starts_with('%') => None,
        Field::States | Field::Stack | Field::Final if !line.contains(['|', '\'', '"']) => {
            Some(Kind::Pda)
        }
        Field::Unknown if line.contains('|') || line.ends_with(';') => Some(Kind::Grammar),
        Field::Unknown | Field::Body if line.contains('"') => Some(Kind::Grammar),
        _ => None,
    }
}

/// For a native file of one kind that is named as the other.
pub(super) fn other_kind(file: &File, errors: &[SyntaxError]) -> Option<Remark> {
    let (other, message) = match file.kind {
        Kind::Grammar => (Kind::Pda, "this is an automaton in a grammar's file: name it .pda"),
        Kind::Pda => (Kind::Grammar, "this is a grammar in an automaton's file: name it .cfg"),
    };
    let text = file.text();
    let fits = errors.len() > 1 && Kind::from_content(&text) == other && {
        let as_other = File::parse(other, &text);
        let is_marked = |it: crate::Placed| !matches!(it.shape, crate::Shape::Plain { .. });
        // Half-typed transitions, such as `p -> q`, are rules too, but not ones that use each other.
        let is_sure = match as_other.model() {
            Model::Grammar(it) => {
                item_count(file) == 0 && it.rules().any(|(_, rule)| rule.body.len() > 1)
            }
            Model::Pda(_) => {
                as_other.statements().any(is_marked) || as_other.directives().next().is_some()
            }
        };
        is_sure && as_other.errors().is_empty() && sign(&as_other, &[]).is_none()
    };
    fits.then(|| Remark::new(errors[0].span, message))
}

/// For a file that no importer reads.
pub(super) fn is_settings(file: &File, errors: &[SyntaxError]) -> bool {
    let sheet = Sheet::new(&file.text());
    let lines = sheet.lines();
    let is_theory = |line: &str| {
        let first = sheet::atoms(line).next().unwrap_or_default();
        let is_state = |atom: &str| {
            atom.strip_prefix('q')
                .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        };
        find_arrow(line).is_some()
            || line.contains(" <- ")
            || line.contains(['ε', 'δ', 'λ'])
            || first.starts_with(char::is_uppercase)
                && lex::is_letter_like(first)
                && line.contains('|')
            || line.starts_with('<') && line.contains('|')
            || line.ends_with(';') && (line.contains("\" | ") || line.contains("' | "))
            || sheet::atoms(line).any(is_state)
    };
    let is_pair = |line: &str| {
        line.split_once(['=', ':']).is_some_and(|(key, value)| {
            key.starts_with(char::is_alphabetic)
                && key.chars().all(|c| lex::is_name_char(c) || " \t.-".contains(c))
                && value.contains(|c: char| !c.is_whitespace() && !":=>".contains(c))
        })
    };
    let count = |test: &dyn Fn(&str) -> bool| lines.iter().filter(|line| test(line)).count();
    let is_section = |line: &str| line.starts_with('[') && line.ends_with(']');
    let is_command = |line: &str| {
        line.starts_with(char::is_alphabetic)
            && sheet::atoms(line).next().is_some_and(|it| !lex::is_letter_like(it))
            || line.contains(['{', '}', '+'])
    };
    let (pairs, sections) = (count(&is_pair), count(&is_section));
    file.directives().next().is_none()
        && count(&is_theory) * 5 < lines.len()
        && (pairs > 0 && (pairs + sections) * 2 >= lines.len()
            || file.kind == Kind::Grammar
                && errors.len() > 1
                && count(&is_command) * 2 > lines.len()
                && lines.iter().any(|line| line.contains(lex::is_blank))
                && item_count(file) * 10 <= errors.len())
}

/// Whether nothing was read, and an error on each line would say no more than one.
pub(super) fn is_wall(file: &File, errors: &[SyntaxError]) -> bool {
    errors.len() > 3 && item_count(file) == 0 && file.directives().next().is_none()
}
