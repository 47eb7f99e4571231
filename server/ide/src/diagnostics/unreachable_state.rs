//! `unreachable-state`: a state that no run enters.

use cfl_syntax::{Directive, File, Meaning, PlacedDirective, Span, TextEdit, sort_edits, write};
use cfl_theory::{Id, Model, Pda, State};

use super::{Context, Fix, Found, Lint, Subject};
use crate::db;
use crate::phrase::code;
use crate::reachability::Runs;

pub(super) struct UnreachableState;

impl Lint for UnreachableState {
    fn find<'a>(&self, cx: &Context<'a>) -> Found<'a> {
        Runs::of(cx.db, cx.source, cx.pass).answer(|pda, runs| {
            pda.states
                .ids()
                .filter(|&state| !runs.reached(state))
                .map(|state| Subject::Other(state.0))
                .collect()
        })
    }

    /// The source of its first transition, or else its first mention.
    fn span(&self, cx: &Context<'_>, subject: Subject) -> Span {
        let spans = cx.state_spans.get_or_init(|| {
            let mut spans = vec![None; db::pda(cx.db, cx.source).map_or(0, |pda| pda.states.len())];
            for symbol in
                cx.file.statements().map(|statement| statement.first).chain(cx.file.occurrences())
            {
                if let Meaning::State(state) = symbol.meaning {
                    spans[state.index()].get_or_insert(symbol.span);
                }
            }
            spans.into_iter().map(Option::unwrap_or_default).collect()
        });
        spans[subject.number()]
    }

    fn message(&self, cx: &Context<'_>, subject: Subject) -> String {
        let Some(pda) = db::pda(cx.db, cx.source) else { return String::new() };
        let state = State::new(subject.number());
        let why = match pda
            .transitions
            .iter()
            .any(|transition| transition.to == state && transition.from != state)
        {
            true => "the transitions that lead to it never fire",
            false => "it is not a start state, and no transition leads to it",
        };
        format!("no run reaches the state {}: {why}", code(&pda.states[state]))
    }

    fn fixes<'a>(&self, cx: &'a Context<'a>, subject: Subject) -> Vec<Fix<'a>> {
        let Some(pda) = db::pda(cx.db, cx.source) else { return Vec::new() };
        let state = State::new(subject.number());
        let (name, rest) = (code(&pda.states[state]), without_state(pda, state));
        let title = match rest == *pda {
            true => format!("Remove {name} from `%states`"),
            false => format!("Remove the state {name} and its transitions"),
        };
        vec![Fix::edits(title, move || {
            let mut edits = write::rewrite(cx.file, &Model::Pda(rest))?.edits;
            edits.extend(undeclare(cx.file, state));
            Ok(sort_edits(edits))
        })]
    }
}

/// Takes `state` out of `%states`, with the separator after it, or else the one before it.
fn undeclare(file: &File, state: State) -> Vec<TextEdit> {
    let lists = file.directives().filter(|line| line.directive == Directive::States);
    let removal = |line: PlacedDirective| {
        let name =
            file.occurrences_in(line.span).find(|it| it.meaning == Meaning::State(state))?.span;
        let place = line.arguments.iter().position(|&argument| argument == name)?;
        let span = match (line.arguments.get(place + 1), line.arguments[..place].last()) {
            (Some(next), _) => Span::new(name.start, next.start),
            (None, Some(before)) => Span::new(before.end, name.end),
            (None, None) => line.span,
        };
        Some(TextEdit::replace(span, ""))
    };
    lists.filter_map(removal).collect()
}

fn without_state(pda: &Pda, state: State) -> Pda {
    let mut rest = pda.clone();
    rest.transitions.retain(|transition| transition.from != state && transition.to != state);
    rest.finals.retain(|&other| other != state);
    rest
}
