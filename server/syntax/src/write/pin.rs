//! Settling a note: rewriting its text so that it has one reading.

use cfl_theory::{Id, Model, Symbol};

use super::draft::{Draft, add_directive};
use super::{Style, WriteError, write};
use crate::{FieldOrder, File, Meaning, Named, Pin, Shape, Span, TextEdit, lex};

/// The edits for one of the pins of the note at `span`.
pub fn pin(file: &File, span: Span, pin: &Pin) -> Result<Vec<TextEdit>, WriteError> {
    Ok(match pin {
        Pin::Edit(edit) => vec![edit.clone()],
        Pin::Text(text) => vec![TextEdit::replace(span, text)],
        Pin::Directive(line) => add_directive(file, line),
        Pin::Comment => vec![TextEdit::insert(span.start, "# ")],
        Pin::Fields(order) => with_arrows(file, *order),
        Pin::Symbols(symbols) => return as_symbols(file, span, symbols),
    })
}

/// Makes the word at `word` these symbols, and leaves the reading of all else as it is.
fn as_symbols(file: &File, word: Span, symbols: &[Named]) -> Result<Vec<TextEdit>, WriteError> {
    let items = file.statements_in(word).flat_map(|statement| statement.items);
    let items: Vec<usize> =
        items.filter(|&item| file.item_symbols(item).any(|symbol| symbol.word == word)).collect();
    // The places that the word's symbols have in the string that it is part of.
    let places = |item: usize, in_string: fn(Meaning) -> bool| {
        let string: Vec<Span> = file
            .item_symbols(item)
            .filter(|symbol| in_string(symbol.meaning))
            .map(|symbol| symbol.word)
            .collect();
        string.partition_point(|other| *other < word)
            ..string.partition_point(|other| *other <= word)
    };
    let names = || {
        symbols.iter().map(
            |(Named::Variable(name) | Named::Terminal(name) | Named::Stack(name))| name.as_str(),
        )
    };
    let target = match file.model() {
        Model::Grammar(old) => {
            let mut new = old.without_rules();
            let mut number = |symbol: &Named| match symbol {
                Named::Variable(name) => Symbol::Variable(new.variables.intern(name)),
                Named::Terminal(name) | Named::Stack(name) => {
                    Symbol::Terminal(new.terminals.intern(name))
                }
            };
            let symbols: Vec<Symbol> = symbols.iter().map(&mut number).collect();
            for (id, rule) in old.rules() {
                let mut body = rule.body.to_vec();
                if items.contains(&id.index()) {
                    body.splice(
                        places(id.index(), |meaning| meaning.symbol().is_some()),
                        symbols.iter().copied(),
                    );
                }
                new.add_rule(rule.head, &body);
            }
            Model::Grammar(new)
        }
        Model::Pda(_) if items.is_empty() => {
            let quoted = names().map(|name| {
                lex::quote(name, '\'')
                    .filter(|_| !lex::is_one_char(name))
                    .unwrap_or_else(|| name.to_owned())
            });
            return Ok(vec![TextEdit::replace(word, quoted.collect::<Vec<String>>().join(" "))]);
        }
        Model::Pda(old) => {
            let mut new = old.clone();
            let read: Vec<_> = names().map(|name| new.terminals.intern(name)).collect();
            for &item in &items {
                new.transitions[item].read.splice(
                    places(item, |meaning| matches!(meaning, Meaning::Terminal(_))),
                    read.iter().copied(),
                );
            }
            Model::Pda(new)
        }
    };
    Ok(write(file, &target, &Style::of(file), &items)?.edits)
}

/// Writes each line of five plain fields as `from, read, pop -> to, push`.
fn with_arrows(file: &File, order: FieldOrder) -> Vec<TextEdit> {
    let (text, style) = (file.text(), Style::of(file));
    let mut draft = Draft::new(file, &text, &style.line_ending);
    for statement in
        file.statements().filter(|statement| matches!(statement.shape, Shape::Plain { .. }))
    {
        let fields = file.fields(statement.items.start);
        let [from, read, pop, to, push] =
            order.map(|position| fields[position].map_or("ε", |field| field.of(&text)));
        draft.replace(statement.span, format!("{from}, {read}, {pop}{}{to}, {push}", style.arrow));
    }
    draft.finish()
}
