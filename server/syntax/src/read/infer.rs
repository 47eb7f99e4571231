//! Inferring how a grammar's words split, when it does not say.

use rustc_hash::FxHashSet;

use super::Splitting;
use super::split::{Class, Part, Splitter};
use crate::{Word, lex};

/// What a file shows before any word is split.
pub(super) struct Evidence<'a> {
    /// The body words that are neither a known name nor one quoted symbol, with their split as words.
    pub(super) loose: &'a [(&'a str, Vec<Part>)],
    /// The variables, but for the start, that no body has as a whole word.
    pub(super) unused: &'a [Word],
    /// Some alternative has blanks inside.
    pub(super) spaced: bool,
    /// Every head is one letter, with digits, primes or a subscript.
    pub(super) letter_heads: bool,
    /// Some head is a word of three letters or more.
    pub(super) word_heads: bool,
    /// Read as words, the file quotes its terminals throughout.
    pub(super) quotes_terminals: bool,
}

/// The split that leaves less unexplained.
pub(super) fn infer(splitter: &Splitter<'_>, evidence: &Evidence<'_>) -> Splitting {
    let (as_chars, as_words) =
        (cost_of_chars(splitter, evidence), cost_of_words(splitter, evidence));
    let compact = evidence.letter_heads && !evidence.spaced;
    if as_chars < as_words || as_chars == as_words && compact {
        Splitting::Chars
    } else {
        Splitting::Words
    }
}

/// Undefined and unused variables, and capitals lost inside terminals, as in `aSb`.
fn cost_of_words(splitter: &Splitter<'_>, evidence: &Evidence<'_>) -> usize {
    let mut tally = Tally::new(evidence);
    for (word, parts) in evidence.loose {
        for &part in parts {
            tally.count(part, word);
            let name = part.name(word);
            if part.class == Class::Bare && name.contains(char::is_uppercase) {
                let mut variables =
                    splitter.chars(name).filter(|part| part.is_variable()).peekable();
                if variables.peek().is_some() {
                    tally.cost += if variables.all(|part| lex::is_letter_like(part.name(name))) {
                        2
                    } else {
                        1
                    };
                }
            }
        }
    }
    tally.total()
}

/// Undefined and unused variables and, in a file that otherwise uses words, words cut into letters.
fn cost_of_chars(splitter: &Splitter<'_>, evidence: &Evidence<'_>) -> usize {
    /// One long word in capitals must not outweigh the rest of the file.
    const MOST_UNDEFINED_A_WORD: usize = 3;
    let wordy = evidence.spaced || evidence.word_heads;
    let letters: FxHashSet<&str> = evidence
        .loose
        .iter()
        .flat_map(|(word, _)| lower_case_runs(word))
        .filter(|run| lex::is_one_char(run))
        .collect();
    let mut tally = Tally::new(evidence);
    for (word, as_words) in evidence.loose {
        let (mut undefined, mut cut, mut glued) = (0, false, false);
        let (mut previous, mut run): (Option<Part>, Option<&str>) = (None, None);
        for part in splitter.chars(word) {
            tally.count(part, word);
            undefined += usize::from(part.class == Class::Undefined);
            if undefined == MOST_UNDEFINED_A_WORD {
                break;
            }
            let name = part.name(word);
            let letter = part.class == Class::Bare && name.starts_with(char::is_lowercase);
            cut |= letter
                && run.is_some_and(|last| {
                    last != name && !(letters.contains(last) && letters.contains(name))
                });
            run = letter.then_some(name);
            // `Terms` is more likely a slip than `Term s`.
            let long =
                |part: Part| matches!(part.class, Class::Defined(_)) && is_word(part.name(word));
            let bare = |part: Part| {
                part.class == Class::Bare && part.name(word).starts_with(lex::is_name_char)
            };
            glued |=
                previous.is_some_and(|last| long(last) && bare(part) || bare(last) && long(part));
            glued |=
                evidence.quotes_terminals && part.class == Class::Bare && !as_words.contains(&part);
            previous = Some(part);
        }
        if wordy {
            // There are few letters, so many names in capitals would leave few of them undefined.
            let name_in_capitals = undefined >= if evidence.letter_heads { 3 } else { 2 };
            tally.cost += usize::from(cut) + 2 * usize::from(glued || name_in_capitals);
        }
    }
    tally.total()
}

/// Whether a name is a word rather than a letter or something in brackets.
pub(super) fn is_word(name: &str) -> bool {
    !lex::is_letter_like(name) && !name.starts_with('<')
}

fn lower_case_runs(word: &str) -> impl Iterator<Item = &str> {
    word.split(|c: char| !c.is_lowercase())
}

struct Tally<'a> {
    unused: FxHashSet<Word>,
    undefined: FxHashSet<&'a str>,
    cost: usize,
}

impl<'a> Tally<'a> {
    fn new(evidence: &Evidence<'_>) -> Self {
        Tally {
            unused: evidence.unused.iter().copied().collect(),
            undefined: FxHashSet::default(),
            cost: 0,
        }
    }

    fn count(&mut self, part: Part, word: &'a str) {
        match part.class {
            Class::Defined(variable) => drop(self.unused.remove(&variable)),
            Class::Undefined => drop(self.undefined.insert(part.name(word))),
            _ => {}
        }
    }

    fn total(&self) -> usize {
        self.unused.len() + self.undefined.len() + self.cost
    }
}
