//! Automata in other text formats.
//!
//! No format is known by name. The punctuation that all transitions share cuts them into fields
//! ([`fields`]); the content tells which field is which ([`order`]), what each header line without a
//! label lists ([`header`]), and what the file leaves unsaid ([`conventions`]).

mod conventions;
mod fields;
mod header;
mod order;
mod table;

use super::detect::is_tuple;
use super::labels::{Field, Label};
use super::sections::{self, List, Sections, Uses, has_arrow};
use super::sheet::{Sheet, atoms};
use super::translation::Translation;
use super::{Failure, Remark};
use crate::Span;

const FORM: &str = "A transition is written `p, a, X -> q, Y`: state, read, pop -> state, push";

/// The most header lines without a label, above the transitions and below them.
const MOST_ABOVE: usize = 10;
const MOST_BELOW: usize = 4;

/// One transition, as text.
struct Row<'a> {
    line: &'a str,
    /// As the line has them, until [`order`] makes them from, read, pop, to and push.
    fields: [String; 5],
    /// The fields are in that order already.
    is_ordered: bool,
}

pub(super) fn read(sheet: &Sheet) -> Result<Translation, Failure> {
    let mut sections = Sections::of(sheet, &Transitions);
    join_broken_lines(sheet, &mut sections);
    let is_heading = |line: &mut &str| order::heading(line).is_some();
    for line in sections.rest.extract_if(.., is_heading) {
        sections.extras.comments.push((sheet.span(line), line.to_owned()));
    }
    let lines = &sections.rest[..];
    let is_named = [Field::States, Field::Stack, Field::Final, Field::InitialStack]
        .iter()
        .any(|&it| sections.has(it));
    let is_labelled = is_named && sections.is_labelled();
    let fail = |why: Remark| Failure { why, is_certain: is_labelled };
    if let Some(tape) = sections.lists.iter().find(|list| list.field == Field::Tape) {
        return Err(fail(sheet.remark(tape.line, order::TURING_MACHINE)));
    }
    if let Some(rows) = table::rows(lines) {
        return automaton(sheet, &sections, rows, &[])
            .map_err(|why| Failure { why, is_certain: true });
    }
    if lines.len() < 2 && (lines.is_empty() || sections.lists.is_empty()) {
        let first = sheet.lines().first().map_or(Span::default(), |line| sheet.span(line));
        return Err(Failure {
            why: Remark::new(first, format!("this file has no transitions. {FORM}")),
            is_certain: false,
        });
    }
    // The fewest header lines that leave a reading are the right ones.
    let most = if sections.has_directives { 0 } else { MOST_ABOVE + MOST_BELOW };
    let splits = (0..=most.min(lines.len() - 1))
        .flat_map(|all| (0..=all.min(MOST_BELOW)).map(move |below| (all - below, below)));
    let last_header_line =
        lines.iter().take(MOST_ABOVE).rposition(|line| !looks_like_transition(line));
    let likely = last_header_line.filter(|_| !is_labelled).map_or(0, |at| at + 1);
    let mut failure: Option<Failure> = None;
    for (above, below) in splits.filter(|&(above, _)| above <= MOST_ABOVE) {
        let body = &lines[above..lines.len() - below];
        let outside = [&lines[..above], &lines[lines.len() - below..]].concat();
        let has_header = above > 0 || !sections.lists.is_empty();
        // Lines that are being typed below native transitions are no header.
        if !has_header && below > 0 && body.iter().any(|line| is_native(line)) {
            continue;
        }
        let Some(rows) = fields::rows(body, has_header && !sections.has_directives) else {
            continue;
        };
        match automaton(sheet, &sections, rows, &outside) {
            Ok(translation) => return Ok(translation),
            Err(why)
                if above <= likely
                    && !outside[above..].iter().any(|it| looks_like_transition(it)) =>
            {
                let is_foreign = above > 2
                    || outside.iter().any(|it| is_tuple(it))
                    || !body.iter().any(|it| is_native(it));
                failure = Some(Failure {
                    why,
                    is_certain: is_labelled
                        || !sections.has_directives && body.len() > 1 && is_foreign,
                });
            }
            // A transition that was left out of the body explains nothing.
            Err(_) => {}
        }
    }
    Err(failure.unwrap_or_else(|| {
        let odd = fields::odd_one(lines.get(likely..).filter(|it| !it.is_empty()).unwrap_or(lines));
        let has_header = likely > 3 && !lines[..likely].iter().any(|line| has_arrow(line));
        Failure {
            why: sheet.remark(
                odd,
                format!("this line does not have the five fields of a transition. {FORM}"),
            ),
            is_certain: is_labelled
                || !sections.has_directives && has_header && lines.len() > likely + 1,
        }
    }))
}

fn automaton<'a>(
    sheet: &'a Sheet,
    sections: &Sections<'a>,
    mut rows: Vec<Row<'a>>,
    outside: &[&'a str],
) -> Result<Translation, Remark> {
    let mut lists = sections.lists.clone();
    lists.extend(outside.iter().flat_map(|line| List::unlabelled(line)));
    lists.sort_by_key(|list| sheet.span(list.line));
    let format = match () {
        _ if !sections.lists.is_empty() => "an automaton with a labelled header",
        _ if !outside.is_empty() => "an automaton with header lines",
        _ => "an automaton in another notation",
    };
    let mut sections = Sections {
        lists,
        rest: Vec::new(),
        extras: sections.extras.clone(),
        has_directives: sections.has_directives,
    };
    let marks = header::take_marks(&mut rows);
    let order = order::arrange(sheet, &mut rows, &sections.lists)?;
    sections.extras.assumptions.extend(order);
    let header = header::read(sheet, &mut sections, &rows, marks)?;
    conventions::translate(sheet, format, rows, header, sections.extras)
}

/// An indented line goes on with the one above it, if the two have five words together.
fn join_broken_lines<'a>(sheet: &'a Sheet, sections: &mut Sections<'a>) {
    let count = sections.rest.len();
    sections.rest.dedup_by(|next, line| {
        let goes_on = sheet.indent(next) > sheet.indent(line)
            && sheet.between(line, next).trim().is_empty()
            && line.split_whitespace().count() == 4
            && next.split_whitespace().count() == 1;
        if goes_on {
            *line = sheet.join(line, next);
        }
        goes_on
    });
    let note = "an indented line continues the transition above it";
    sections.extras.assumptions.extend((sections.rest.len() < count).then(|| note.to_owned()));
}

fn looks_like_transition(line: &str) -> bool {
    has_arrow(line)
        || atoms(line).count() > 3 && !line.starts_with('{') && !is_tuple(line)
        || line.contains('(') && !line.contains('{')
}

fn is_native(line: &str) -> bool {
    crate::parse(crate::Kind::Pda, line, &mut crate::Words::default()).errors.is_empty()
}

struct Transitions;

impl sections::Reader for Transitions {
    fn is_label(&self, label: &Label<'_>, line: &str, _: &str, uses: &Uses<'_>) -> bool {
        let values = atoms(label.value).count();
        // A state may be called `start` or `accept`.
        let first = atoms(line).next().filter(|_| atoms(line).count() > 4 && !label.is_firm);
        let is_state = uses.elsewhere(first.unwrap_or(label.key));
        match label.field {
            // A transition that reads `=` or `:`.
            _ if is_state
                && values > 2
                && !line.contains([',', '{'])
                && line.split_whitespace().nth(1).is_some_and(|it| matches!(it, "=" | ":")) =>
            {
                false
            }
            Field::Body if label.is_firm => true,
            Field::Body => values < 2 && !(is_state && label.value.is_empty()),
            Field::States => label.is_firm || !is_state,
            _ if has_arrow(label.value) => false,
            Field::Unknown => {
                !label.key.contains(|c: char| c.is_ascii_digit() && label.key.len() > 2)
                    && (values < 3 || !is_state || label.value.starts_with(['{', '[', '(']))
            }
            _ => label.is_firm || !is_state || values == 1,
        }
    }

    fn ends_section(&self, line: &str, section: &List<'_>) -> bool {
        let is_first_list = section.values.is_empty() && section.field <= Field::Stack;
        !is_first_list
            && (atoms(line).count() > 4 || line.contains('(') && section.field > Field::Input)
            || has_arrow(line) && atoms(line).count() > 2
    }
}
