//! Reading a grammar: number its names, and build its rules from the split words.

use std::sync::Arc;

use cfl_theory::{Grammar, Id, Model, Names, Symbol, Terminal, Variable};

use super::header::Arguments;
use super::loose::{self, Survey};
use super::split::{Class, Known, Part};
use super::{Meaning, Piece, Reading, Remarks, Table, USUAL_ORDER};
use crate::tree::Alternative;
use crate::words::WordMap;
use crate::{Content, Directive, Kind, Role, Token, Word, Words, lex};

pub(super) fn read(chunks: &[&Content], words: &mut Words) -> Reading {
    let mut remarks = Remarks::default();
    let arguments = Arguments::gather(Kind::Grammar, chunks, &mut remarks);
    let header = arguments.header(words);
    let survey = survey(chunks, &arguments, words);
    let split = loose::split(&survey, &header, words);
    remarks.note_uses(chunks, split.doubts);

    let mut numbering =
        Numbering { variables: Numbers::new(words), terminals: Numbers::new(words) };
    let tokens = survey.variables.len() + survey.body.len() + 1;
    let mut table = Table::sized_for(words, &[Role::Head, Role::Body, Role::Sole], tokens);
    for &word in &survey.variables {
        let variable = Meaning::Variable(numbering.variables.of(word, words));
        table.set(Token { word, role: Role::Head }, [Piece::whole(variable)]);
    }
    let start = survey.start.unwrap_or_else(|| words.intern("S"));
    let start = numbering.variables.of(start, words);
    for &token in
        arguments.tokens(Directive::Start).iter().chain(arguments.tokens(Directive::Variables))
    {
        table.set(
            token,
            [Piece::whole(Meaning::Variable(numbering.variables.of(token.word, words)))],
        );
    }
    // Nearly every word of a large grammar is one symbol, whatever stands beside it.
    let mut simple: WordMap<Symbol> = WordMap::sized_for(words);
    let mut loose = split.parts.into_iter();
    for &token in &survey.body {
        let symbol = match (survey.known.get(token.word), words.quoted(token.word)) {
            (Some(Known::Variable), _) => {
                Meaning::Variable(numbering.variables.of(token.word, words))
            }
            (Some(Known::Terminal), _) => {
                Meaning::Terminal(numbering.terminals.of(token.word, words))
            }
            (None, Some(inner)) => Meaning::Terminal(numbering.terminals.of(inner, words)),
            (None, None) => {
                let (text, parts) =
                    (words.text(token.word).clone(), loose.next().unwrap_or_default());
                table.set(token, parts.into_iter().map(|part| numbering.piece(part, &text, words)));
                // Only ε and its other spellings depend on what stands beside them.
                if let [piece] = table.pieces(token)
                    && !lex::spells_epsilon(&text)
                {
                    *simple.slot(token.word) = piece.meaning.symbol();
                }
                continue;
            }
        };
        table.set(token, [Piece::whole(symbol)]);
        *simple.slot(token.word) = symbol.symbol();
    }
    for &token in arguments.tokens(Directive::Terminals) {
        let terminal = numbering.terminals.of(words.unquoted(token.word), words);
        table.set(token, [Piece::whole(Meaning::Terminal(terminal))]);
    }

    let mut grammar =
        Grammar::new(numbering.variables.take_names(), numbering.terminals.take_names(), start);
    add_rules(&mut grammar, chunks, &survey.body, &numbering.variables.numbers, &simple, &table);
    Reading {
        model: Arc::new(Model::Grammar(grammar)),
        header,
        splitting: split.splitting,
        quotes_terminals: split.quotes_terminals,
        defined_variables: survey.variables.len(),
        field_order: USUAL_ORDER,
        undeclared: Vec::new(),
        table,
        remarks,
    }
}

fn survey(chunks: &[&Content], arguments: &Arguments, words: &Words) -> Survey {
    let mut survey = Survey {
        known: WordMap::sized_for(words),
        variables: Vec::new(),
        terminals: Vec::new(),
        body: Vec::new(),
        start: None,
        seen: vec![0; words.len()],
    };
    for content in chunks {
        for &token in &content.distinct {
            let (seen, bit) = (&mut survey.seen[token.word.index()], 1 << token.role as u16);
            if *seen & bit == 0 {
                *seen |= bit;
                match token.role {
                    Role::Head => survey.variables.push(token.word),
                    Role::Body | Role::Sole => survey.body.push(token),
                    _ => {}
                }
            }
        }
    }
    survey.start = arguments.words(Directive::Start).next().or(survey.variables.first().copied());
    for &word in &survey.variables {
        *survey.known.slot(word) = Some(Known::Variable);
    }
    let declared =
        [(Directive::Variables, Known::Variable), (Directive::Terminals, Known::Terminal)];
    for (directive, known) in declared {
        for word in arguments.words(directive).map(|word| words.unquoted(word)) {
            if survey.known.get(word).is_none() {
                *survey.known.slot(word) = Some(known);
                if known == Known::Variable {
                    &mut survey.variables
                } else {
                    &mut survey.terminals
                }
                .push(word);
            }
        }
    }
    survey
}

fn add_rules(
    grammar: &mut Grammar,
    chunks: &[&Content],
    distinct: &[Token],
    heads: &WordMap<Variable>,
    simple: &WordMap<Symbol>,
    table: &Table,
) {
    let rules = chunks.iter().map(|content| content.alternatives.len()).sum();
    grammar.reserve(rules, chunks.iter().map(|content| content.bodies.len()).sum());
    let mut body = Vec::new();
    let start = grammar.start;
    let head = |alternative: &Alternative| heads.get(alternative.head).unwrap_or(start);
    let is_simple = |token: &Token| {
        !matches!(token.role, Role::Body | Role::Sole) || simple.get(token.word).is_some()
    };
    let all_simple = distinct.iter().all(is_simple);
    for content in chunks {
        if all_simple || content.distinct.iter().all(is_simple) {
            let symbols = content
                .bodies
                .iter()
                .map(|&word| simple.get(word).unwrap_or(Symbol::Variable(start)));
            grammar.add_rules(symbols, content.alternatives.iter().map(|it| (head(it), it.end)));
            continue;
        }
        for alternative in &content.alternatives {
            body.clear();
            for &token in content.slice(&alternative.body) {
                match simple.get(token.word) {
                    Some(symbol) => body.push(symbol),
                    None => body.extend(
                        table.pieces(token).iter().filter_map(|piece| piece.meaning.symbol()),
                    ),
                }
            }
            grammar.add_rule(head(alternative), &body);
        }
    }
}

struct Numbering {
    variables: Numbers<Variable>,
    terminals: Numbers<Terminal>,
}

impl Numbering {
    fn piece(&mut self, part: Part, text: &str, words: &mut Words) -> Piece {
        let meaning = match part.class {
            Class::Epsilon => Meaning::Epsilon,
            Class::Defined(word) => Meaning::Variable(self.variables.of(word, words)),
            Class::Undefined => {
                Meaning::Variable(self.variables.of(words.intern(part.name(text)), words))
            }
            _ => Meaning::Terminal(self.terminals.of(words.intern(part.name(text)), words)),
        };
        Piece::new(part.start..part.end, text, meaning)
    }
}

/// Numbers one namespace's words in the order that they are met.
pub(super) struct Numbers<I> {
    numbers: WordMap<I>,
    names: Vec<Arc<str>>,
}

impl<I: Id> Numbers<I> {
    pub(super) fn new(words: &Words) -> Self {
        Numbers { numbers: WordMap::sized_for(words), names: Vec::new() }
    }

    #[inline]
    pub(super) fn of(&mut self, word: Word, words: &Words) -> I {
        *self.numbers.slot(word).get_or_insert_with(|| {
            self.names.push(words.text(word).clone());
            I::new(self.names.len() - 1)
        })
    }

    pub(super) fn take_names(&mut self) -> Names<I> {
        Names::from_distinct(std::mem::take(&mut self.names))
    }
}
