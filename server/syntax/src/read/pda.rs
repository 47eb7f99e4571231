//! Reading an automaton: learn its symbols, number them, and build its transitions.

use std::ops::Range;
use std::sync::Arc;

use cfl_theory::{Model, Pda, StackSymbol, State, Terminal, Transition};
use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::Numbers;
use super::header::Arguments;
use super::stack::{self, Symbols};
use super::{
    Doubt, Header, Meaning, Piece, Reading, Remarks, Site, Splitting, Table, USUAL_ORDER,
    field_order, pda_notes,
};
use crate::tree::Move;
use crate::{Content, Directive, FieldOrder, Kind, Named, Pin, Role, Token, Word, Words, lex};

pub(super) fn read(chunks: &[&Content], words: &mut Words) -> Reading {
    let mut remarks = Remarks::default();
    let arguments = Arguments::gather(Kind::Pda, chunks, &mut remarks);
    let header = arguments.header(words);
    let order = field_order::choose(chunks, &arguments, &header, words, &mut remarks);

    let mut table = Table::default();
    let mut distinct: Vec<(Token, Role, Arc<str>)> = Vec::new();
    for &token in chunks
        .iter()
        .flat_map(|content| &content.distinct)
        .filter(|token| token.role != Role::Value)
    {
        if !table.has(token) {
            table.set(token, []);
            distinct.push((
                token,
                field_order::role(token.role, order),
                words.text(token.word).clone(),
            ));
        }
    }
    let popped: FxHashSet<Word> =
        moves(chunks, order).flat_map(|(_, [_, _, pop, ..])| pop).map(|token| token.word).collect();
    let mut alphabets = Alphabets::learn(&distinct, &popped, &header, &[]);
    let letters = alphabets.pushed_letters(chunks, order, &distinct, &popped);
    let mut spelled: Vec<Word> = Vec::new();
    if !letters.is_empty() {
        let other = Alphabets::learn(&distinct, &popped, &header, &letters);
        let is_lost = |text: &str| alphabets.stack.contains(text) && !other.stack.contains(text);
        spelled.extend(distinct.iter().filter(|(.., text)| is_lost(text)).map(|(it, ..)| it.word));
        if !spelled.is_empty() {
            alphabets = other;
        }
    }

    let mut states = Numbers::<State>::new(words);
    let mut terminals = Numbers::<Terminal>::new(words);
    let mut stack_symbols = Numbers::<StackSymbol>::new(words);
    let mut doubts = Vec::new();
    for (token, role, text) in &distinct {
        let (ranges, doubt) = alphabets.split(text, *role);
        doubts.extend(doubt.map(|doubt| (*token, doubt)));
        let pieces = ranges.into_iter().map(|range| {
            let piece = &text[range.clone()];
            let mut name = || words.intern(lex::unquote(piece).unwrap_or(piece));
            let meaning = match role {
                Role::State => Meaning::State(states.of(token.word, words)),
                _ if alphabets.is_epsilon(piece, piece.len() == text.len()) => Meaning::Epsilon,
                Role::Read | Role::Terminal => Meaning::Terminal(terminals.of(name(), words)),
                _ => Meaning::Stack(stack_symbols.of(name(), words)),
            };
            Piece::new(range, text, meaning)
        });
        table.set(*token, pieces);
    }
    doubts.extend(pda_notes::words(chunks, order, &distinct, &spelled, &table));
    remarks.note_uses(chunks, doubts);

    let mut pda = Pda {
        states: states.take_names(),
        terminals: terminals.take_names(),
        stack_symbols: stack_symbols.take_names(),
        accept_by: header.accept_by.unwrap_or_default(),
        ..Pda::default()
    };
    build(&mut pda, chunks, &arguments, order, &table);
    pda_notes::epsilons(chunks, &distinct, &alphabets, order, &pda, &mut remarks);
    pda_notes::titles(chunks, &pda, &mut remarks);
    Reading {
        undeclared: undeclared(&pda, &arguments, &table),
        model: Arc::new(Model::Pda(pda)),
        header,
        splitting: Splitting::Words,
        quotes_terminals: false,
        defined_variables: 0,
        field_order: order,
        table,
        remarks,
    }
}

/// Each move's first token, and its from, read, pop, to and push.
pub(super) fn moves<'a>(
    chunks: &'a [&Content],
    order: FieldOrder,
) -> impl Iterator<Item = (Site, [&'a [Token]; 5])> {
    chunks.iter().enumerate().flat_map(move |(chunk, content)| {
        content.moves.iter().map(move |Move { fields, plain }| {
            let order = if *plain { order } else { USUAL_ORDER };
            (
                Site { chunk, token: fields[0].start },
                order.map(|position| content.slice(&fields[position])),
            )
        })
    })
}

pub(super) struct Alphabets<'a> {
    header: &'a Header,
    declared: FxHashSet<&'a str>,
    /// Declared, or quoted somewhere.
    pub(super) pinned: FxHashSet<&'a str>,
    input: Symbols<'a>,
    stack: Symbols<'a>,
}

impl<'a> Alphabets<'a> {
    fn learn(
        distinct: &'a [(Token, Role, Arc<str>)],
        popped: &FxHashSet<Word>,
        header: &'a Header,
        letters: &[&'a str],
    ) -> Self {
        let mut this = Alphabets {
            header,
            declared: FxHashSet::default(),
            pinned: FxHashSet::default(),
            input: Symbols::of([]),
            stack: Symbols::of([]),
        };
        for (_, role, text) in distinct.iter().filter(|(_, role, _)| *role != Role::State) {
            let declared =
                matches!(role, Role::Terminal | Role::StackSymbol) && !matches!(&**text, "λ" | "Λ");
            for piece in
                stack::ranges(text, stack::unquoted_run).into_iter().map(|range| &text[range])
            {
                if let Some(name) = lex::unquote(piece).or(declared.then_some(piece)) {
                    this.pinned.insert(name);
                    this.declared.extend(declared.then_some(piece));
                    if matches!(role, Role::Read | Role::Terminal) {
                        &mut this.input
                    } else {
                        &mut this.stack
                    }
                    .add(name);
                }
            }
        }
        let bare = |wanted: Role| -> Vec<(Word, &'a str)> {
            let words = distinct.iter().filter(|(_, role, text)| {
                *role == wanted && !stack::has_quoted(text) && !this.is_epsilon(text, true)
            });
            words.map(|(token, _, text)| (token.word, &**text)).collect()
        };
        let (read, on_stack, initial) =
            (bare(Role::Read), bare(Role::Stack), bare(Role::InitialStack));
        this.input.add_unspelled(read.into_iter().map(|(_, text)| text).collect());
        // An initial word that is never popped whole may be several symbols, as in `%initial-stack AZ`.
        let (whole, other): (Vec<_>, Vec<_>) =
            initial.into_iter().partition(|(word, _)| popped.contains(word));
        let singles = on_stack.iter().chain(&other).filter(|(_, text)| lex::is_one_char(text));
        singles.chain(&whole).for_each(|(_, text)| this.stack.add(text));
        letters.iter().for_each(|letter| this.stack.add(letter));
        let popped = on_stack.iter().filter(|(word, _)| popped.contains(word));
        this.stack.add_unspelled(popped.chain(&other).map(|(_, text)| *text).collect());
        this
    }

    /// The characters that are pushed though they never stand alone: the `X` of an `XX` that is not
    /// popped, and the `A` of `Z -> AZ`. A popped word that they spell is no one symbol.
    fn pushed_letters(
        &self,
        chunks: &[&Content],
        order: FieldOrder,
        distinct: &'a [(Token, Role, Arc<str>)],
        popped: &FxHashSet<Word>,
    ) -> Vec<&'a str> {
        let is_long = |(_, role, text): &&(Token, Role, Arc<str>)| {
            *role == Role::Stack
                && !lex::is_one_char(text)
                && !stack::has_quoted(text)
                && !self.is_epsilon(text, true)
        };
        if !distinct.iter().filter(is_long).any(|(token, ..)| popped.contains(&token.word)) {
            return Vec::new();
        }
        let texts: FxHashMap<Word, &'a str> =
            distinct.iter().map(|(token, _, text)| (token.word, &**text)).collect();
        let mut words: FxHashSet<&'a str> =
            distinct.iter().filter(is_long).map(|(.., text)| &**text).collect();
        for (_, [_, _, pop, _, push]) in moves(chunks, order) {
            if let ([pop], [push]) = (pop, push)
                && let Some(above) = texts[&push.word].strip_suffix(texts[&pop.word])
                && lex::is_one_char(above)
                && words.contains(texts[&push.word])
                && !self.pinned.contains(texts[&push.word])
            {
                words.insert(above);
            }
        }
        let pieces = words
            .into_iter()
            .flat_map(|word| self.stack.split(word).into_iter().map(|it| &word[it]));
        pieces.filter(|piece| lex::is_one_char(piece) && !self.stack.contains(piece)).collect()
    }

    pub(super) fn is_epsilon(&self, piece: &str, whole_word: bool) -> bool {
        let defined = || self.declared.contains(piece);
        lex::is_epsilon(piece)
            || self.header.declares_epsilon(piece)
            || whole_word && lex::is_epsilon_word(piece) && !defined()
    }

    fn split(&self, word: &str, role: Role) -> (Vec<Range<usize>>, Option<Doubt>) {
        let whole = || std::iter::once(0..word.len()).collect();
        let (symbols, named): (&Symbols<'_>, fn(String) -> Named) = match role {
            _ if self.is_epsilon(word, true) => return (whole(), None),
            Role::Read if stack::has_quoted(word) => {
                return (stack::ranges(word, stack::unquoted_run), None);
            }
            Role::Stack => return (self.stack.split(word), None),
            Role::Read => (&self.input, Named::Terminal),
            Role::InitialStack => (&self.stack, Named::Stack),
            _ => return (whole(), None),
        };
        let ranges = symbols.split(word);
        let doubt = (ranges.len() > 1 && !stack::has_quoted(word)).then(|| {
            let names: Vec<&str> = ranges.iter().map(|range| &word[range.clone()]).collect();
            let (shown, word_shown) = (lex::excerpt(&names.join(" ")), lex::excerpt(word));
            Doubt {
                message: format!("`{word_shown}` is read as the symbols `{shown}`, since the automaton uses each of them alone"),
                pins: vec![
                    (format!("Read `{word_shown}` as `{shown}`"), Pin::Symbols(names.iter().map(|name| named(name.to_string())).collect())),
                    (format!("Read `{word_shown}` as one symbol"), Pin::Symbols(vec![named(word.to_owned())])),
                ],
            }
        });
        (ranges, doubt)
    }
}

fn build(
    pda: &mut Pda,
    chunks: &[&Content],
    arguments: &Arguments,
    order: FieldOrder,
    table: &Table,
) {
    fn pick<T>(table: &Table, tokens: &[Token], wanted: fn(Meaning) -> Option<T>) -> Vec<T> {
        tokens
            .iter()
            .flat_map(|&token| table.pieces(token))
            .filter_map(|piece| wanted(piece.meaning))
            .collect()
    }
    let states = |tokens: &[Token]| {
        pick(
            table,
            tokens,
            |meaning| if let Meaning::State(id) = meaning { Some(id) } else { None },
        )
    };
    let input = |tokens: &[Token]| {
        pick(
            table,
            tokens,
            |meaning| if let Meaning::Terminal(id) = meaning { Some(id) } else { None },
        )
    };
    let stack = |tokens: &[Token]| {
        pick(
            table,
            tokens,
            |meaning| if let Meaning::Stack(id) = meaning { Some(id) } else { None },
        )
    };
    pda.transitions = moves(chunks, order)
        .map(|(_, [from, read, pop, to, push])| Transition {
            from: states(from)[0],
            read: input(read),
            pop: stack(pop),
            to: states(to)[0],
            push: stack(push),
        })
        .collect();
    let distinct = |directive: Directive| {
        let mut seen = FxHashSet::default();
        states(arguments.tokens(directive))
            .into_iter()
            .filter(|&state| seen.insert(state))
            .collect::<Vec<State>>()
    };
    (pda.start, pda.finals) = (distinct(Directive::Start), distinct(Directive::Final));
    if pda.start.is_empty() {
        pda.start.extend(pda.transitions.first().map(|first| first.from));
    }
    pda.initial_stack = stack(arguments.tokens(Directive::InitialStack));
}

fn undeclared(pda: &Pda, arguments: &Arguments, table: &Table) -> Vec<Meaning> {
    let all: [(Directive, Vec<Meaning>); 3] = [
        (Directive::States, pda.states.ids().map(Meaning::State).collect()),
        (Directive::InputAlphabet, pda.terminals.ids().map(Meaning::Terminal).collect()),
        (Directive::StackAlphabet, pda.stack_symbols.ids().map(Meaning::Stack).collect()),
    ];
    let given = all.into_iter().filter(|(directive, _)| arguments.has(*directive));
    given
        .flat_map(|(directive, all)| {
            let pieces = arguments.tokens(directive).iter().flat_map(|&token| table.pieces(token));
            let declared: FxHashSet<Meaning> = pieces.map(|piece| piece.meaning).collect();
            all.into_iter().filter(move |meaning| !declared.contains(meaning))
        })
        .collect()
}
