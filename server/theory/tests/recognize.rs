//! Verdicts, sessions and words, against brute force.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use cfl_oracle::{grammar, pda, random_grammar, random_pda};
use cfl_theory::grammar::analysis::useful_rules;
use cfl_theory::pda::to_grammar;
use cfl_theory::recognize::{self, Recognizer, Rejection, Session, Verdict};
use cfl_theory::{Budget, Grammar, Id, Limit, Model, Terminal};
use fastrand::Rng;

type Word = Vec<Terminal>;

const LENGTH: usize = 4;

#[test]
fn random_grammars_agree_with_brute_force() {
    (0..400).for_each(|seed| check(&Model::Grammar(random_grammar(&mut Rng::with_seed(seed)))));
}

#[test]
fn random_automata_agree_with_brute_force() {
    (0..200).for_each(|seed| check(&Model::Pda(random_pda(&mut Rng::with_seed(seed)))));
}

#[test]
fn awkward_grammars_agree_with_brute_force() {
    for text in [
        "S -> X X | Y; X -> x | ε; Y -> y",
        "S -> N N T; N -> ε; T -> p q r",
        "S -> T; T -> T | x | U T; U -> y | T",
        "S -> x A x; A -> B | ε; B -> A | y",
        "S -> x S N | y; N -> ε",
        "S -> K K K K; K -> k | N; N -> ε",
        "S -> x S y S",
        "S -> N; N -> N N | ε | x U",
        "S -> x A; A -> A B | ε; B -> y | ε",
        "S -> x A; A -> B; B -> C | x S; C -> A | y",
    ] {
        check(&Model::Grammar(grammar(text)));
    }
}

#[test]
fn awkward_automata_agree_with_brute_force() {
    for text in [
        "",
        "%start p; %final f; p, ε, ε -> p, X; p, x, ε -> f, ε",
        "%initial-stack Z; %accept-by empty-stack; p, x, Z -> q, Y; q, y, Y -> q, ε",
        "%start p; %final f; p, ε, ε -> p, X; p, ε, ε -> p, Y; p, ε, ε -> q, ε
         q, x, X -> q, ε; q, y, Y -> q, ε; q, z, ε -> f, ε",
        "%start p; %final f; %initial-stack $; p, x, $ -> q, ε; q, y, ε -> q, $; q, z, $ -> f, ε",
        // After y, runs read on for ever but none accepts.
        "%start p; %final p; %accept-by both; p, x, ε -> p, X; p, y, ε -> p, Y; p, z, X -> p, ε",
    ] {
        check(&Model::Pda(pda(text)));
    }
}

/// Brute force cannot reach strings whose origins fill several words, so here the two recognizers
/// check each other.
#[test]
fn grammars_and_their_automata_agree_on_long_strings() {
    let budget = Budget::unlimited();
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let grammar = random_grammar(&mut rng);
        let models = [top_down(&grammar), Model::Grammar(grammar)];
        let recognizers = models.each_ref().map(|model| Recognizer::new(model, &budget).unwrap());
        let mut sessions = recognizers.each_ref().map(|it| it.session(&budget).unwrap());
        for _ in 0..70 {
            let [first, second] = [0, 1].map(|side| {
                let next = sessions[side].next_terminals(&budget).unwrap();
                let names = next.iter().map(|&a| &models[side].terminals()[a]);
                (sessions[side].accepts(), names.collect::<BTreeSet<&str>>())
            });
            assert_eq!(first, second, "seed {seed}");
            let Some(name) = rng.choice(first.1) else { break };
            for (session, model) in sessions.iter_mut().zip(&models) {
                assert!(session.push(model.terminals().get(name).unwrap(), &budget).unwrap());
            }
        }
    }
}

/// A long string takes other paths through `recognize` than a short one, or than a session.
#[test]
fn verdicts_on_long_strings_agree_with_sessions() {
    let budget = Budget::unlimited();
    for seed in 0..240 {
        let mut rng = Rng::with_seed(seed);
        let model = match seed % 4 {
            0 => Model::Pda(random_pda(&mut rng)),
            _ => Model::Grammar(random_grammar(&mut rng)),
        };
        let recognizer = Recognizer::new(&model, &budget).unwrap();
        let (mut session, mut word) = (recognizer.session(&budget).unwrap(), Word::new());
        while word.len() < 20 + seed as usize % 20
            && let Some(terminal) = rng.choice(session.next_terminals(&budget).unwrap())
        {
            assert_eq!(session.push(terminal, &budget), Ok(true));
            word.push(terminal);
        }
        let (read, could_end) = (word.len(), session.accepts());
        let expected = session.next_terminals(&budget).unwrap();
        let wrong = model.terminals().ids().find(|terminal| !expected.contains(terminal));
        let rejected = Verdict::Rejected(Rejection { read, expected, could_end });
        let verdict = if could_end { Verdict::Accepted } else { rejected.clone() };
        assert_eq!(recognizer.recognize(&word, &budget), Ok(verdict), "seed {seed}");
        word.push(wrong.unwrap_or(Terminal::new(model.terminals().len())));
        assert_eq!(recognizer.recognize(&word, &budget), Ok(rejected), "seed {seed}");
    }
}

#[test]
fn an_automatons_grammar_has_only_useful_rules() {
    for seed in 0..300 {
        let automaton = random_pda(&mut Rng::with_seed(seed));
        let grammar = to_grammar(&automaton, &Budget::unlimited()).unwrap();
        assert_eq!(grammar.terminals, automaton.terminals);
        assert!(useful_rules(&grammar).iter().all(|&useful| useful), "seed {seed}");
    }
}

#[test]
fn a_refused_push_leaves_the_session_as_it_was() {
    let dyck = grammar("S -> S S | a S b | ε");
    for model in [top_down(&dyck), Model::Grammar(dyck)] {
        let budget = Budget::unlimited();
        let recognizer = Recognizer::new(&model, &budget).unwrap();
        let mut session = recognizer.session(&budget).unwrap();
        for (name, accepts) in [("a", false), ("a", false), ("b", false), ("b", true)] {
            let terminal = model.terminals().get(name).unwrap();
            let enough = (0..).find(|&work| session.push(terminal, &budget.bounded(work)).is_ok());
            assert!(enough > Some(0));
            assert_eq!(session.accepts(), accepts);
        }
    }
}

#[test]
fn words_are_ordered_by_name() {
    check_words("S -> z | b a | a b | m | ε", 9, &["", "m", "z", "ab", "ba"]);
}

#[test]
fn a_finite_language_ends_at_once() {
    check_words("S -> A A | S | U; A -> a | ε; U -> u U", usize::MAX, &["", "a", "aa"]);
    let doubling = "S -> b | A A; A -> B B; B -> C C; C -> D D; D -> E E; E -> F F; F -> a a";
    check_words(doubling, usize::MAX, &["b", &"a".repeat(128)]);
}

#[test]
fn words_try_no_prefix_that_is_too_long_to_finish() {
    let text = format!("S -> c S | d | A{}; A -> a A | b A | ε", " z".repeat(40));
    let expected: Vec<String> = (0..39).map(|count| "c".repeat(count) + "d").collect();
    check_words(&text, 39, &expected.iter().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn words_stream_until_they_are_stopped() {
    let (model, mut count) = (Model::Grammar(grammar("S -> a S | b S | ε")), 0);
    let result = recognize::words(&model, usize::MAX, &Budget::unlimited(), &mut |_| {
        count += 1;
        if count < 1000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert_eq!((result, count), (Ok(()), 1000));
}

#[test]
fn a_word_too_long_to_hold_is_refused() {
    let rules: String = (0..80).map(|n| format!("A{n} -> A{0} A{0};", n + 1)).collect();
    let model = Model::Grammar(grammar(&format!("{rules} A80 -> a")));
    assert_eq!(all_words(&model, usize::MAX), Err(Limit::Memory));
}

/// Compares every way of asking about strings of up to `LENGTH` symbols with brute force.
fn check(model: &Model) {
    let ids = |word: &Vec<String>| word.iter().map(|a| model.terminals().get(a).unwrap()).collect();
    let mut words: Vec<Vec<String>> = cfl_oracle::words(model, LENGTH).into_iter().collect();
    words.sort_by_key(Vec::len);
    let words: Vec<Word> = words.iter().map(ids).collect();
    assert_eq!(all_words(model, LENGTH).as_ref(), Ok(&words), "{model:?}");

    let budget = Budget::unlimited();
    let recognizer = Recognizer::new(model, &budget).unwrap();
    let prefixes = cfl_oracle::prefixes(model, LENGTH + 1).iter().map(ids).collect();
    let truth = Truth { model, recognizer: &recognizer, words, prefixes };
    truth.check_from(&mut Vec::new(), &mut recognizer.session(&budget).unwrap());
}

struct Truth<'a> {
    model: &'a Model,
    recognizer: &'a Recognizer,
    words: Vec<Word>,
    prefixes: BTreeSet<Word>,
}

impl Truth<'_> {
    fn check_from(&self, word: &mut Word, session: &mut Session) {
        let (budget, model) = (Budget::unlimited(), self.model);
        let read = (0..=word.len()).rfind(|&n| self.prefixes.contains(&word[..n])).unwrap_or(0);
        let verdict = match self.words.contains(word) {
            true => Verdict::Accepted,
            false => Verdict::Rejected(Rejection {
                read,
                expected: self.next(&word[..read]),
                could_end: self.words.contains(&word[..read].to_vec()),
            }),
        };
        assert_eq!(self.recognizer.recognize(word, &budget), Ok(verdict), "{word:?} in {model:?}");

        // The last terminal is an unknown one.
        let terminals = (0..=model.terminals().len()).map(Terminal::new);
        for terminal in terminals.filter(|_| word.len() < LENGTH.min(read + 2)).collect::<Word>() {
            word.push(terminal);
            assert_eq!(session.push(terminal, &budget), Ok(self.prefixes.contains(word)));
            self.check_from(word, session);
            session.pop();
            word.pop();
        }
        assert_eq!(session.accepts(), self.words.contains(word), "{word:?} in {model:?}");
        assert_eq!(session.next_terminals(&budget), Ok(self.next(word)), "{word:?} in {model:?}");
    }

    fn next(&self, prefix: &[Terminal]) -> Vec<Terminal> {
        let terminals = self.model.terminals().ids();
        terminals.filter(|&a| self.prefixes.contains(&[prefix, &[a]].concat())).collect()
    }
}

#[track_caller]
fn check_words(text: &str, max_length: usize, expected: &[&str]) {
    let model = Model::Grammar(grammar(text));
    let spell = |word: &Word| word.iter().map(|&a| &model.terminals()[a]).collect();
    let words: Vec<String> = all_words(&model, max_length).unwrap().iter().map(spell).collect();
    assert_eq!(words, expected);
}

fn all_words(model: &Model, max_length: usize) -> Result<Vec<Word>, Limit> {
    let mut words = Vec::new();
    recognize::words(model, max_length, &Budget::unlimited().bounded(1_000_000), &mut |word| {
        words.push(word.to_vec());
        ControlFlow::Continue(())
    })?;
    Ok(words)
}

/// The one-state automaton that expands variables on its stack and matches terminals.
fn top_down(grammar: &Grammar) -> Model {
    let start = &grammar.variables[grammar.start];
    let mut text = format!("%accept-by empty-stack; %initial-stack {start};");
    for (_, rule) in grammar.rules() {
        let (head, body) = (&grammar.variables[rule.head], grammar.show_body(rule.body));
        text += &format!("q, ε, {head} -> q, {body};");
    }
    text.extend(grammar.terminals.iter().map(|(_, a)| format!("q, {a}, {a} -> q, ε;")));
    Model::Pda(pda(&text))
}
