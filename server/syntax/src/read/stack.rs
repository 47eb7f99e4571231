//! Splitting the words of an automaton's fields into symbols.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::split::marks;
use crate::lex;
use crate::lexicon::Lengths;

/// The symbols that words are split into.
pub(super) struct Symbols<'a> {
    names: FxHashSet<&'a str>,
    lengths: Lengths,
}

impl<'a> Symbols<'a> {
    pub(super) fn of(names: impl IntoIterator<Item = &'a str>) -> Self {
        let names: FxHashSet<&str> = names.into_iter().collect();
        Symbols { lengths: Lengths::of(names.iter().copied()), names }
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub(super) fn add(&mut self, name: &'a str) {
        self.names.insert(name);
        self.lengths.add(name);
    }

    /// Adds each word that the shorter symbols do not spell.
    pub(super) fn add_unspelled(&mut self, mut words: Vec<&'a str>) {
        words.sort_by_key(|word| word.len());
        for word in words {
            if self.spell(word).is_none() {
                self.add(word);
            }
        }
    }

    /// `word` as two or more other symbols.
    pub(super) fn spell<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
        self.lengths.spell(word, |_, piece| piece.len() < word.len() && self.contains(piece))
    }

    /// The longest known symbols, else characters. A quoted symbol's range includes its quotes.
    pub(super) fn split(&self, word: &str) -> Vec<Range<usize>> {
        let spelled = (!self.contains(word)).then(|| self.spell(word)).flatten();
        let mut spelled = spelled.iter().flatten().peekable();
        let mut left = word.len();
        // A quote takes the pieces within it, so the next piece is the one that starts with `rest`.
        let mut piece_at = |rest: &str| {
            while let Some(piece) = spelled.next_if(|_| left > rest.len()) {
                left -= piece.len();
            }
            spelled.peek().map(|piece| piece.len()).filter(|_| left == rest.len())
        };
        ranges(word, |rest| match piece_at(rest) {
            Some(length) => length,
            None => {
                let known = self.lengths.prefixes(rest).find(|name| self.contains(name));
                known.map_or(0, str::len).max(self.character(rest))
            }
        })
    }

    /// The length of a letter with its marks, or of a bracketed name whose bracket is no symbol.
    fn character(&self, rest: &str) -> usize {
        let first = rest.chars().next().map_or(0, char::len_utf8);
        let group = match &rest[..first] {
            bracket if self.contains(bracket) => None,
            "<" => lex::angle_name(rest),
            "{" => lex::brace_group(rest).filter(|&length| length > 2),
            "[" => lex::window(rest).find(']').filter(|&end| end > 1).map(|end| end + 1),
            _ => None,
        };
        let has_marks = rest.starts_with(char::is_alphabetic);
        group.unwrap_or(
            first + if has_marks { marks(&rest[first..], true, !self.contains("_")) } else { 0 },
        )
    }
}

/// Cuts a word at its quotes, and what stands between them by the lengths that `next` gives.
pub(super) fn ranges(word: &str, mut next: impl FnMut(&str) -> usize) -> Vec<Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(|| {
        let rest = Some(word[end..].trim_start()).filter(|rest| !rest.is_empty())?;
        let start = word.len() - rest.len();
        end = start + lex::quoted(rest).unwrap_or_else(|| next(rest));
        Some(start..end)
    })
    .collect()
}

/// The length of the text before the next quoted symbol.
pub(super) fn unquoted_run(rest: &str) -> usize {
    let opens = |&(at, _): &(usize, char)| {
        at > 0 && lex::quoted(&rest[at..]).is_some_and(|length| length > 2)
    };
    rest.char_indices().find(opens).map_or(rest.len(), |(at, _)| at)
}

pub(super) fn has_quoted(word: &str) -> bool {
    lex::quoted(word).is_some() || unquoted_run(word) < word.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quote_that_symbols_spell_leaves_the_rest_of_the_word_in_step() {
        let symbols = Symbols::of(["'", "é", "AB", "A", "B"]);
        for (word, expected) in [("''é", vec!["''", "é"]), ("'A'ABé", vec!["'A'", "AB", "é"])] {
            let split: Vec<&str> = symbols.split(word).into_iter().map(|it| &word[it]).collect();
            assert_eq!(split, expected);
        }
    }
}
