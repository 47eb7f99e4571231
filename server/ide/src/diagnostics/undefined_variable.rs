//! `undefined-variable`: a variable with no rules.

use cfl_syntax::{Directive, Span, Splitting, TextEdit, lex, write};
use cfl_theory::{Grammar, Id, Symbol, Variable};

use super::{Context, Fix, Found, Lint, Subject};
use crate::db::{self, Db, Source};
use crate::phrase::code;

/// Past this many variables, the likely name is looked for in the fix alone, not on each keystroke.
const FEW_VARIABLES: usize = 200;

pub(super) struct UndefinedVariable;

impl Lint for UndefinedVariable {
    fn find<'a>(&self, cx: &Context<'a>) -> Found<'a> {
        let uses = undefined_uses(cx.db, cx.source);
        let undefined_start = db::grammar(cx.db, cx.source)
            .is_some_and(|grammar| grammar.start.index() >= cx.file.reading.defined_variables);
        Some(match undefined_start && cx.file.directive(Directive::Start).is_some() {
            true => std::iter::once(Subject::Other(0)).chain(uses.iter().copied()).collect(),
            false => uses.into(),
        })
    }

    fn span(&self, cx: &Context<'_>, subject: Subject) -> Span {
        let start = || cx.file.directive(Directive::Start)?.arguments.first().copied();
        subject.item().is_none().then(start).flatten().unwrap_or_else(|| cx.span(subject))
    }

    fn message(&self, cx: &Context<'_>, subject: Subject) -> String {
        let Some((grammar, variable)) = variable(cx, subject) else { return String::new() };
        let (name, reading) = (&grammar.variables[variable], &cx.file.reading);
        let hint = match (grammar.variables.len() < FEW_VARIABLES)
            .then(|| likely_name(cx, grammar, name))
            .flatten()
        {
            Some(other) => format!(". Did you mean {}?", code(other)),
            None if reading.quotes_terminals && name.starts_with(char::is_lowercase) => {
                ". This grammar quotes its terminals".to_owned()
            }
            None if could_be_letters(cx, name) => {
                ". If each letter is a symbol, add `%symbols chars`".to_owned()
            }
            None => String::new(),
        };
        format!("{} has no rules, so it derives nothing{hint}", code(name))
    }

    fn fixes<'a>(&self, cx: &'a Context<'a>, subject: Subject) -> Vec<Fix<'a>> {
        let Some((grammar, variable)) = variable(cx, subject) else { return Vec::new() };
        let name = &grammar.variables[variable];
        let mut fixes = Vec::new();
        if let Some(other) = likely_name(cx, grammar, name) {
            let (title, span) = (format!("Change to {}", code(other)), self.span(cx, subject));
            fixes.push(Fix::edits(title, move || Ok(vec![TextEdit::replace(span, other)])));
        }
        if subject.item().is_some() {
            fixes.push(Fix::model(format!("Make {} a terminal", code(name)), move || {
                Ok(as_terminal(grammar, variable))
            }));
        }
        if could_be_letters(cx, name) {
            fixes.push(Fix::edits("Read each letter as a symbol: add `%symbols chars`", || {
                Ok(write::add_directive(cx.file, "%symbols chars"))
            }));
        }
        fixes
    }
}

#[salsa::tracked(returns(deref))]
fn undefined_uses(db: &dyn Db, source: Source) -> Vec<Subject> {
    let defined = db::reading(db, source).defined_variables;
    let Some(grammar) = db::grammar(db, source).filter(|grammar| grammar.variables.len() > defined)
    else {
        return Vec::new();
    };
    let is_undefined = |symbol: Symbol| symbol.variable().map_or(0, |it| it.index() + 1) > defined;
    grammar
        .find_symbols(is_undefined)
        .map(|(id, position)| Subject::Symbol(id.0, position as u32))
        .collect()
}

fn variable<'a>(cx: &Context<'a>, subject: Subject) -> Option<(&'a Grammar, Variable)> {
    let grammar = db::grammar(cx.db, cx.source)?;
    match subject {
        Subject::Symbol(_, position) => {
            Some((grammar, grammar.rule(subject.rule()).body[position as usize].variable()?))
        }
        _ => Some((grammar, grammar.start)),
    }
}

fn likely_name<'a>(cx: &Context<'_>, grammar: &'a Grammar, name: &str) -> Option<&'a str> {
    lex::nearest(
        name,
        grammar.variables.iter().take(cx.file.reading.defined_variables).map(|(_, name)| name),
    )
}

/// `S -> ABCD`, before its other rules are typed.
fn could_be_letters(cx: &Context<'_>, name: &str) -> bool {
    let reading = &cx.file.reading;
    let letter_heads = || {
        db::grammar(cx.db, cx.source).is_some_and(|grammar| {
            grammar
                .variables
                .iter()
                .take(reading.defined_variables)
                .all(|(_, head)| head.len() == 1)
        })
    };
    reading.splitting == Splitting::Words
        && reading.header.symbols.is_none()
        && name.len() > 1
        && name.bytes().all(|b| b.is_ascii_uppercase())
        && letter_heads()
}

fn as_terminal(grammar: &Grammar, variable: Variable) -> Grammar {
    let mut result = grammar.without_rules();
    let terminal = Symbol::Terminal(result.terminals.intern(&grammar.variables[variable]));
    for (_, rule) in grammar.rules() {
        let body = rule
            .body
            .iter()
            .map(|&symbol| if symbol == Symbol::Variable(variable) { terminal } else { symbol });
        result.add_rule(rule.head, &body.collect::<Vec<Symbol>>());
    }
    result
}
