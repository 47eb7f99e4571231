//! Writing an automaton's transitions and directives into a file.

use cfl_theory::{AcceptBy, Id, Model, Names, Pda, State, Transition};

use super::draft::Draft;
use super::plan::Plan;
use super::{Care, Style, WriteError, Writer, is_doubtful, spell};
use crate::{Directive, File, Placed, Shape, Span, TextEdit, lex};

pub(super) struct PdaWriter<'a> {
    file: &'a File,
    text: &'a str,
    style: &'a Style,
    /// With the old automaton's names added to its own.
    target: Pda,
    /// Numbered as the target is.
    old: Pda,
    plan: Plan,
    initial_care: Care,
}

/// The manner of the line that a new transition stands beside.
struct Manner<'a> {
    shape: Shape,
    indent: &'a str,
    comma: &'a str,
    source: &'a str,
    /// For a δ function, what stands between its two sides.
    delimiter: &'a str,
}

impl<'a> PdaWriter<'a> {
    pub(super) fn new(
        file: &'a File,
        text: &'a str,
        style: &'a Style,
        old: &Pda,
        new: &Pda,
        forced: &[usize],
    ) -> Self {
        let mut target = new.clone();
        let old = renumber(old, &mut target);
        let plan = Plan::new(&old.transitions, &target.transitions, forced, |_| 0);
        PdaWriter { file, text, style, target, old, plan, initial_care: Care::Natural }
    }

    fn string<I: Id>(&self, names: &Names<I>, string: &[I], may_glue: bool, care: Care) -> String {
        if string.is_empty() {
            let own = Some(self.style.epsilon.as_str())
                .filter(|own| !own.is_empty() && care < Care::Strict);
            return own.unwrap_or("ε").to_owned();
        }
        let symbol = |&id: &I| {
            let name = &names[id];
            spell(
                name,
                care == Care::Strict || care == Care::SomeQuotes && is_doubtful(name),
                ',',
                self.style,
                self.file,
            )
        };
        let short = |&id: &I| names[id].chars().count() <= 2;
        let glued =
            may_glue && self.style.glued && care == Care::Natural && string.iter().all(short);
        string.iter().map(symbol).collect::<Vec<String>>().join(if glued { "" } else { " " })
    }

    fn line(&self, item: usize, care: Care, manner: &Manner<'_>) -> String {
        let (pda, t) = (&self.target, &self.target.transitions[item]);
        let (from, to) = (&pda.states[t.from], &pda.states[t.to]);
        let read = self.string(&pda.terminals, &t.read, false, care);
        let [pop, push] =
            [&t.pop, &t.push].map(|string| self.string(&pda.stack_symbols, string, true, care));
        let (arrow, comma, indent) = (&self.style.arrow, manner.comma, manner.indent);
        let colon = if manner.source.contains(" :") { " : " } else { ": " };
        let finite = t.pop.is_empty() && t.push.is_empty() && t.read.len() <= 1;
        // Without commas, a field other than the last must be one word.
        let gap = |commas: bool, inner: &[&String]| {
            if commas || inner.iter().any(|field| field.contains(' ')) { comma } else { " " }
        };
        let line = match manner.shape {
            Shape::Finite { commas } if finite => {
                format!("{from}{}{read}{arrow}{to}", gap(commas, &[]))
            }
            Shape::FiniteLabel if finite => format!("{from}{arrow}{to}{colon}{read}"),
            Shape::Label | Shape::FiniteLabel => {
                format!("{from}{arrow}{to}{colon}{read}{comma}{pop}{arrow}{push}")
            }
            Shape::Delta { braces } => {
                let name = &manner.source[..manner.source.find('(').unwrap_or(0)];
                let (open, close) = if braces { ("{", "}") } else { ("", "") };
                format!(
                    "{name}({from}{comma}{read}{comma}{pop}){}{open}({to}{comma}{push}){close}",
                    manner.delimiter
                )
            }
            Shape::Plain { commas } if care < Care::Strict => {
                let order = self.file.reading.field_order;
                let gap = gap(commas, &[&read, &pop, &push][..if order[4] == 4 { 2 } else { 3 }]);
                let mut fields = [""; 5];
                order
                    .into_iter()
                    .zip([from, &read, &pop, to, &push])
                    .for_each(|(position, field)| fields[position] = field);
                fields.join(gap)
            }
            Shape::Arrow { commas } | Shape::Finite { commas } | Shape::Plain { commas } => {
                let gap = gap(commas, &[&read, &pop]);
                format!("{from}{gap}{read}{gap}{pop}{arrow}{to}{gap}{push}")
            }
            Shape::Rule => pda.show_transition(t),
        };
        format!("{indent}{line}")
    }

    fn manner(&self, draft: &Draft<'a>, statement: &Placed) -> Manner<'a> {
        let source = statement.span.of(self.text);
        let delimiter = self.file.item(statement.items.start).delimiter;
        let blank = |side: &str| usize::from(side == " ");
        let before =
            self.text.get(delimiter.start.saturating_sub(1)..delimiter.start).map_or(0, blank);
        let after = self.text.get(delimiter.end..delimiter.end + 1).map_or(0, blank);
        Manner {
            shape: statement.shape,
            indent: draft.indent(statement.span.start),
            comma: if source.contains(',') && !source.contains(", ") { "," } else { ", " },
            source,
            delimiter: &self.text[delimiter.start - before..delimiter.end + after],
        }
    }

    /// What stays of a line stays as it is, and each other transition gets a line.
    fn edit_statement(
        &self,
        draft: &mut Draft<'a>,
        statement: &Placed,
        care: &[Care],
        order: &mut Vec<usize>,
    ) {
        let here: Vec<usize> =
            statement.items.clone().flat_map(|old| &self.plan.at[old]).copied().collect();
        let stays = |item: &usize| self.plan.kept[*item].is_some() && care[*item] == Care::Natural;
        let staying: Vec<usize> = here.iter().copied().filter(stays).collect();
        if here.len() == statement.items.len() && staying.len() == here.len() {
            return order.extend(here);
        }
        let manner = self.manner(draft, statement);
        let (start, below) = (
            lex::line_start(self.text, statement.span.start),
            lex::next_line(self.text, statement.span.end),
        );
        let (above, rest) = here.split_at(here.iter().position(stays).unwrap_or(0));
        let mut rest: Vec<usize> = rest.iter().copied().filter(|item| !stays(item)).collect();
        above
            .iter()
            .for_each(|&item| draft.insert_line(start, &self.line(item, care[item], &manner)));
        order.extend(above.iter().chain(&staying).chain(&rest));
        if staying.is_empty() && rest.is_empty() {
            draft.remove_line(statement.span);
        } else if staying.is_empty() {
            let first = rest.remove(0);
            let span = Span::new(statement.span.start - manner.indent.len(), statement.span.end);
            draft.replace(span, self.line(first, care[first], &manner));
        } else if staying.len() < statement.items.len() {
            let span = |old: usize| self.file.item(old).span;
            let moves: Vec<&str> = staying
                .iter()
                .filter_map(|&item| Some(span(self.plan.kept[item]?).of(self.text)))
                .collect();
            draft.replace(
                span(statement.items.start).to(span(statement.items.end - 1)),
                moves.join(manner.comma),
            );
        }
        rest.iter()
            .for_each(|&item| draft.insert_line(below, &self.line(item, care[item], &manner)));
    }

    fn edit_directives(&self, draft: &mut Draft<'_>, first: Option<State>) {
        let (old, new) = (&self.old, &self.target);
        let has = |directive: Directive| self.file.directive(directive).is_some();
        let states = |states: &[State]| match states {
            // Alone, `{p,q}` would be a list of two.
            &[only] if new.states[only].starts_with('{') => format!("{{{}}}", &new.states[only]),
            _ => states.iter().map(|&state| &new.states[state]).collect::<Vec<&str>>().join(" "),
        };
        if old.start != new.start || !has(Directive::Start) && new.start != first.as_slice() {
            draft.set_directive(Directive::Start, &states(&new.start));
        }
        if old.finals != new.finals {
            draft.set_directive(Directive::Final, &states(&new.finals));
        }
        if old.initial_stack != new.initial_stack || self.initial_care > Care::Natural {
            let stack =
                self.string(&new.stack_symbols, &new.initial_stack, false, self.initial_care);
            draft.set_directive(
                Directive::InitialStack,
                if new.initial_stack.is_empty() { "" } else { &stack },
            );
        }
        if old.accept_by != new.accept_by {
            let mode = match new.accept_by {
                AcceptBy::FinalState => "",
                AcceptBy::EmptyStack => "empty-stack",
                AcceptBy::Both => "both",
            };
            draft.set_directive(Directive::AcceptBy, mode);
        }
        let Model::Pda(before) = self.file.model() else { return };
        let transitions = || new.transitions.iter();
        let used_states = transitions()
            .flat_map(|t| [t.from, t.to])
            .chain(new.start.iter().chain(&new.finals).copied());
        let used_stack = transitions()
            .flat_map(|t| t.pop.iter().chain(&t.push))
            .chain(&new.initial_stack)
            .copied();
        let symbol = |name: &str| spell(name, false, ',', self.style, self.file);
        let lists = [
            (Directive::States, added(&before.states, &new.states, used_states, str::to_owned)),
            (
                Directive::InputAlphabet,
                added(
                    &before.terminals,
                    &new.terminals,
                    transitions().flat_map(|t| t.read.clone()),
                    symbol,
                ),
            ),
            (
                Directive::StackAlphabet,
                added(&before.stack_symbols, &new.stack_symbols, used_stack, symbol),
            ),
        ];
        for (directive, names) in lists.into_iter().filter(|(directive, _)| has(*directive)) {
            draft.extend_directive(directive, &names);
        }
    }
}

impl Writer for PdaWriter<'_> {
    fn draft(&self, care: &[Care]) -> Result<(Vec<TextEdit>, Vec<usize>), WriteError> {
        let mut draft = Draft::new(self.file, self.text, &self.style.line_ending);
        let first = self.plan.at.iter().flatten().chain(&self.plan.bottom).next();
        self.edit_directives(&mut draft, first.map(|&item| self.target.transitions[item].from));
        let mut order = Vec::new();
        for statement in self.file.statements().filter(|statement| !statement.items.is_empty()) {
            self.edit_statement(&mut draft, &statement, care, &mut order);
        }
        let usual = Manner {
            shape: Shape::Arrow { commas: true },
            indent: "",
            comma: ", ",
            source: "",
            delimiter: "",
        };
        let bottom = draft.bottom();
        self.plan
            .bottom
            .iter()
            .for_each(|&item| draft.insert_line(bottom, &self.line(item, care[item], &usual)));
        order.extend(&self.plan.bottom);
        Ok((draft.finish(), order))
    }

    fn compare(&self, result: &File, order: &[usize]) -> Option<Vec<bool>> {
        let Model::Pda(read) = result.model() else { return None };
        let read = renumber(read, &mut self.target.clone()).transitions;
        (read.len() == order.len()).then(|| {
            read.iter().zip(order).map(|(t, &item)| *t == self.target.transitions[item]).collect()
        })
    }

    fn adjust(&mut self, result: &File, all_same: bool) -> Result<bool, WriteError> {
        let Model::Pda(read) = result.model() else { return Ok(false) };
        let (read, new) = (renumber(read, &mut self.target.clone()), &self.target);
        if read.initial_stack != new.initial_stack {
            let unwritable = WriteError::Unwritable(format!(
                "%initial-stack {}",
                new.stack_symbols.show(&new.initial_stack)
            ));
            self.initial_care = self.initial_care.more().ok_or(unwritable)?;
            return Ok(true);
        }
        if all_same
            && (read.start != new.start
                || read.finals != new.finals
                || read.accept_by != new.accept_by)
        {
            return Err(WriteError::Unwritable(format!(
                "%start {} %final {}",
                new.states.show(&new.start),
                new.states.show(&new.finals)
            )));
        }
        Ok(false)
    }

    fn kept(&self) -> &[Option<usize>] {
        &self.plan.kept
    }

    fn show(&self, item: usize) -> String {
        self.target.show_transition(&self.target.transitions[item])
    }
}

/// The names that are `used` now and were not there `before`, as they are written.
fn added<I: Id + Ord>(
    before: &Names<I>,
    now: &Names<I>,
    used: impl Iterator<Item = I>,
    write: impl Fn(&str) -> String,
) -> Vec<String> {
    let used: std::collections::BTreeSet<I> = used.collect();
    used.into_iter()
        .map(|id| &now[id])
        .filter(|name| before.get(name).is_none())
        .map(write)
        .collect()
}

/// `pda` without names, numbered by those of `into`, which gains those that it lacks.
fn renumber(pda: &Pda, into: &mut Pda) -> Pda {
    fn numbers<I: Id>(from: &Names<I>, into: &mut Names<I>) -> impl Fn(&[I]) -> Vec<I> + use<I> {
        let numbers: Vec<I> = from.iter().map(|(_, name)| into.intern(name)).collect();
        move |string| string.iter().map(|id| numbers[id.index()]).collect()
    }
    let states = numbers(&pda.states, &mut into.states);
    let input = numbers(&pda.terminals, &mut into.terminals);
    let stack = numbers(&pda.stack_symbols, &mut into.stack_symbols);
    let transition = |t: &Transition| {
        let ends = states(&[t.from, t.to]);
        Transition {
            from: ends[0],
            read: input(&t.read),
            pop: stack(&t.pop),
            to: ends[1],
            push: stack(&t.push),
        }
    };
    Pda {
        transitions: pda.transitions.iter().map(transition).collect(),
        start: states(&pda.start),
        finals: states(&pda.finals),
        initial_stack: stack(&pda.initial_stack),
        accept_by: pda.accept_by,
        ..Pda::default()
    }
}
