//! Writing a grammar that NLTK's `CFG.fromstring` loads.

use cfl_theory::{Grammar, Id, Symbol};
use rustc_hash::FxHashSet;
use unicode_normalization::char::is_combining_mark;

use super::{code, fresh};
use crate::lex;

/// The text, or why NLTK cannot have this grammar. Variables are renamed where they must be, and a
/// comment says so.
pub fn to_nltk(grammar: &Grammar) -> Result<String, String> {
    let mut text = String::new();
    let mut taken: FxHashSet<String> =
        grammar.variables.iter().map(|(_, it)| it.to_owned()).collect();
    let mut names: Vec<String> = Vec::new();
    for (_, name) in grammar.variables.iter() {
        let mut new = nonterminal(name);
        if new != name {
            new = fresh(&new, |new| !taken.insert(new.to_owned()));
            // NLTK joins a line that ends in a backslash to the next.
            text += &format!("# {name} is renamed {new}\n");
        }
        names.push(new);
    }
    let start = &names[grammar.start.index()];
    text += &format!("%start {start}\n");
    // NLTK refuses a grammar with no productions.
    if grammar.rule_count() == 0 {
        text += &format!("{start} -> {start}\n");
    }
    for (_, rule) in grammar.rules() {
        text.extend([&names[rule.head.index()], " ->"]);
        for &symbol in rule.body {
            text.push(' ');
            match symbol {
                Symbol::Variable(variable) => text += &names[variable.index()],
                Symbol::Terminal(_) => {
                    let name = grammar.name(symbol);
                    text += &lex::quote(name, '\'').ok_or_else(|| {
                        format!("NLTK cannot quote {}, which has both kinds of quote", code(name))
                    })?;
                }
            }
        }
        text.push('\n');
    }
    Ok(text)
}

/// NLTK takes Python's word characters, and hyphens after the first.
fn nonterminal(name: &str) -> String {
    let is_word = |c: char| c == '_' || c.is_alphanumeric() && !is_combining_mark(c);
    let name = name.replace(['\'', '′'], "_prime");
    let parts: Vec<&str> =
        name.split(|c: char| !is_word(c) && c != '-').filter(|part| !part.is_empty()).collect();
    let name = parts.join("_");
    if name.starts_with(is_word) && !lex::spells_epsilon(&name) { name } else { format!("X{name}") }
}
