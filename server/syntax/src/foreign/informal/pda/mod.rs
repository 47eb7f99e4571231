//! The tolerant reader of automata.
//!
//! No format is known by name. The punctuation that all transitions share cuts them into fields
//! ([`fields`]); the content tells which field is which ([`order`]), what each header line without a
//! label lists ([`roles`]), and what the file leaves unsaid ([`conventions`]).

mod asides;
pub(crate) mod conventions;
mod fields;
mod header;
mod marks;
mod order;
mod roles;
mod row;
mod shorthand;
mod stack;
pub(crate) mod table;

use self::row::{FORM, Row};
use super::labels::{Field, Label};
use super::sections::{Items, Listing, Sections};
use super::{lines, prose::Judge};
use crate::foreign::{dialect::Dialect, prelude::*};

const LEXIS: Lexis = Lexis { signs: &[], short_quotes: true, ..Lexis::INFORMAL };
pub(crate) const AUTOMATON: Dialect =
    Dialect { extensions: List(""), signatures: &[], is_loose: true, lexis: LEXIS, read };

/// The most header lines without a label, above the transitions and below them.
const MOST_ABOVE: usize = 10;
const MOST_BELOW: usize = 4;

fn read(tokens: Run<'_>, ledger: &mut Ledger, evidence: Evidence<'_>) -> Result<Translation> {
    asides::refuse_groups(tokens)?;
    let (tokens, bindings) = shorthand::take_bindings(tokens, ledger)?;
    let tokens = shorthand::without_verbs(&tokens, ledger);
    let (tokens, described) = asides::take_descriptions(&tokens, ledger);
    let tokens = &tokens[..];
    let (mut lines, judge) = lines::of(tokens, ledger);
    let heading = table::take_heading(&mut lines, ledger);
    let first = lines.first().map(|line| line.span()).unwrap_or_default();
    let sections = Sections::of(&lines, &judge, &Transitions, ledger);
    let mut sections = sections.map_err(|why| why.certain_if(lines.iter().any(may_be_move)))?;
    sections.lists.extend(described);
    let lines = join_broken_lines(tokens, std::mem::take(&mut sections.rest), ledger);
    let own = [Field::States, Field::Stack, Field::Final, Field::InitialStack];
    let (is_labelled, lists) = (sections.is_labelled() && sections.has(&own), sections.lists.len());
    if let Some(tape) = sections.all(Field::Tape).next() {
        return Err(Remark::new(tape.line.span(), order::TURING_MACHINE).certain_if(is_labelled));
    }
    let mut attempt = |mut rows: Vec<Row<'_>>, body: &[Run<'_>], outside: &[Run<'_>]| {
        let (mut own, mut sections) = (ledger.clone(), sections.clone());
        let format = match (lists, outside.len()) {
            (1.., _) => "an automaton with a labelled header",
            (_, 1..) => "an automaton with header lines",
            _ => "an automaton in another notation",
        };
        row::enter(&rows, body, &mut own);
        outside.iter().for_each(|line| sections.add_unlabelled(line, &mut own));
        sections.lists.sort_by_key(|list| list.line.span());
        let marks = marks::take(&mut rows);
        let actions = shorthand::take_actions(&mut rows);
        order::arrange(&mut rows, &sections, heading, &mut own)?;
        shorthand::perform(&mut rows, actions, &mut own)?;
        let rows = shorthand::expand(rows, &bindings);
        let header = header::read(&mut sections, &rows, marks, &mut own)?;
        conventions::translate(format, rows, header, evidence, &mut own).inspect(|_| *ledger = own)
    };
    if let Some(rows) = table::rows(&lines) {
        return attempt(rows, &lines, &[]);
    } else if lines.iter().all(is_rule) || lines.len() + lists < 2 && !lines[0].starts("δ (") {
        return Err(
            Remark::new(first, format!("this file has no transitions. {FORM}")).certain_if(false)
        );
    }
    // The fewest header lines that leave a reading are the right ones.
    let may_list = !sections.has_directives;
    let most = if may_list { (MOST_ABOVE + MOST_BELOW).min(lines.len() - 1) } else { 0 };
    let splits = (0..=most).flat_map(|all| (0..=all.min(MOST_BELOW)).map(move |it| (all - it, it)));
    let last_list = lines.iter().take(MOST_ABOVE).rposition(|line| !may_be_move(line));
    let (likely, mut failure) = (last_list.filter(|_| !is_labelled).map_or(0, |at| at + 1), None);
    for (above, below) in splits.filter(|&(above, _)| above <= MOST_ABOVE) {
        let (body, tail) = lines[above..].split_at(lines.len() - above - below);
        let has_header = above + lists > 0 || heading.is_some();
        // Lines that are being typed below native transitions are no header.
        let rows = has_header || below == 0 || !body.iter().any(is_native);
        let Some(Some(rows)) = rows.then(|| fields::rows(body, has_header && may_list)) else {
            continue;
        };
        let is_foreign = || {
            above.max(lists) > 2 || !sections.sentences.is_empty() || !body.iter().any(is_native)
        };
        match attempt(rows, body, &[&lines[..above], tail].concat()) {
            Ok(translation) => return Ok(translation),
            // A transition that was left out of the body explains nothing.
            Err(_) if above > likely || tail.iter().any(may_be_move) => {}
            Err(why) => {
                failure =
                    Some(why.certain_if(is_labelled || may_list && body.len() > 1 && is_foreign()))
            }
        }
    }
    Err(failure.unwrap_or_else(|| {
        let odd = fields::odd_one(if likely < lines.len() { &lines[likely..] } else { &lines });
        let has_header =
            (4..lines.len() - 1).contains(&likely) && !lines[..likely].concat().has(Arrow);
        let message =
            format!("{} does not have the five fields of a transition. {FORM}", code(odd.text()));
        Remark::new(odd.span(), message).certain_if(is_labelled || may_list && has_header)
    }))
}

/// An indented word goes on with the line above it, if the two have five words together.
fn join_broken_lines<'a>(
    all: Run<'a>,
    mut lines: Vec<Run<'a>>,
    ledger: &mut Ledger,
) -> Vec<Run<'a>> {
    lines.dedup_by(|next, line| {
        let is_next =
            next[0].index == line[line.len() - 1].index + 1 && next[0].column() > line[0].column();
        let goes_on = is_next && [line.words().count(), next.words().count()] == [4, 1];
        if goes_on {
            *line = &all[all.partition_point(|it| it.index < line[0].index)..]
                [..line.len() + next.len()];
            ledger.assume("an indented line continues the transition above it");
        }
        goes_on
    });
    lines
}

fn may_be_move(line: &Run<'_>) -> bool {
    line.has(Arrow)
        || line.atoms().count() > 3 && !line[0].is("{")
        || line.has("(") && !line.has("{")
}

/// `S -> a | A b`, which has five words too.
fn is_rule(line: &Run<'_>) -> bool {
    let is_state = line.text().starts_with(|c: char| c.is_lowercase() || c.is_numeric());
    line.starts("NAME ARROW") && !is_state && !line.has(", : / ;")
}

fn is_native(line: &Run<'_>) -> bool {
    crate::parse(Kind::Pda, line.text(), &mut crate::Words::default()).errors.is_empty()
}

struct Transitions;

impl Items for Transitions {
    fn is_label(&self, label: &Label<'_>, line: Run<'_>, _: Run<'_>, judge: &Judge<'_>) -> bool {
        let (Label { key, value, is_firm, .. }, values) = (*label, label.value.atoms().count());
        // A state may be called `start` or `accept`.
        let first = line.atoms().next().filter(|_| line.atoms().count() > 4 && !is_firm);
        let is_state = judge.is_symbol(first.unwrap_or(key), line);
        let reads_sign = line.words().nth(1).is_some_and(|it| matches!(it.text(), "=" | ":"));
        let is_numbered = key.chars().count() > 3 && key.contains(|c: char| c.is_ascii_digit());
        match label.field {
            _ if is_state && values > 2 && reads_sign && !line.has(", {") => false,
            Field::Body => is_firm || values < 2 && !(is_state && value.is_empty()),
            Field::States => is_firm || !is_state,
            _ if value.has(Arrow) || value.starts("δ (") => false,
            // The heading of a table of δ.
            _ if value.has_at(0, Bar) && value.count(Bar) > 1 => false,
            Field::Unknown => !is_numbered && (values < 3 || !is_state || value[0].is("{ [ (")),
            _ => is_firm || !is_state || values == 1,
        }
    }

    fn ends_list(&self, line: Run<'_>, list: &Listing<'_>) -> bool {
        let is_first_list = list.values.is_empty() && list.field <= Field::Stack;
        let is_long = line.atoms().count() > 4 || line.has("(") && list.field > Field::Input;
        !is_first_list && is_long || line.has(Arrow) && line.atoms().count() > 2
    }
}
