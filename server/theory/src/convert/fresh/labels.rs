//! Subscripts that stand for old names, as in q_{V/N} and A_{p,q}.

use super::variables::{LONGEST_STEM, spell};
use crate::{Id, Names};

/// A distinct label for each name, with no blank, brace, comma, bar or arrow in it.
pub fn labels<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken: Names<crate::State> = Names::default();
    let mut unique = |name: &str| {
        let id = distinct(&mut taken, &label(name));
        taken[id].to_owned()
    };
    names.map(&mut unique).collect()
}

/// Adds `name`, with a prime if it is taken, and a number too if that is.
pub fn distinct<I: Id>(names: &mut Names<I>, name: &str) -> I {
    let numbered = (names.len()..).map(|number| format!("{name}_{number}"));
    let mut candidates = [name.to_owned(), format!("{name}'")].into_iter().chain(numbered);
    let free = candidates.find(|candidate| names.get(candidate).is_none());
    names.intern(&free.expect("there is no last number"))
}

fn label(name: &str) -> String {
    let is_word = name.contains(char::is_alphanumeric);
    let mut label = String::new();
    for character in name.chars().take(LONGEST_STEM) {
        match character {
            '<' | '>' | '{' | '}' | '[' | ']' if is_word => {}
            ' ' | ',' if is_word => label.push('_'),
            '/' | '\'' if is_word => label.push(character),
            '-' | '+' | '*' | '(' | ')' => label.push(character),
            _ => spell(character, &mut label),
        }
    }
    label
}
