//! Prolog's definite clause grammars: `s --> [a], s, [b].`

use super::rules::Rule;
use super::{Alternative, Parts};
use crate::foreign::labels::Field;
use crate::foreign::sections::List;
use crate::foreign::sheet::{self, Sheet, trim};
use crate::foreign::{Remark, code};
use crate::lex;

const FORMAT: &str = "a definite clause grammar";

/// Whether each rule is a clause with a small head, and some rule has a list.
pub(super) fn are_clauses(sheet: &Sheet, rules: &[Rule<'_>], terminator: Option<char>) -> bool {
    let is_clause =
        |rule: &Rule<'_>| is_atom(rule.head) && trim(sheet.between(rule.head, rule.body)) == "-->";
    let has_list = |rule: &Rule<'_>| sheet::unquoted(rule.body).any(|(_, c)| c == '[');
    terminator == Some('.') && rules.iter().all(is_clause) && rules.iter().any(has_list)
}

impl<'a> Parts<'a> {
    pub(super) fn add_clauses(&mut self, rules: &[Rule<'a>]) -> Result<(), Remark> {
        let mut names: Vec<&str> = Vec::new();
        for rule in rules {
            for source in split_outside_lists(rule.body, &[';', '|']) {
                let mut symbols: Vec<String> = Vec::new();
                for part in split_outside_lists(source, &[',']) {
                    if is_atom(part) {
                        names.push(part);
                        symbols.push(part.to_owned());
                    } else {
                        symbols.extend(words(part).ok_or_else(|| self.no_symbol(part, rule))?);
                    }
                }
                let (head, body) = (rule.head.to_owned(), symbols.join(" "));
                self.alternatives.push(Alternative { head, body, head_source: rule.head, source });
            }
        }
        // A name is a variable even if it has no rules.
        names.sort_unstable();
        names.dedup();
        let line = rules[0].head;
        self.header.lists.push(List { field: Field::Variables, key: "", line, values: names });
        self.format = FORMAT;
        self.assume(Some("lists hold the terminals, and `[]` is ε".to_owned()));
        Ok(())
    }

    fn no_symbol(&self, part: &str, rule: &Rule<'_>) -> Remark {
        let what = if part.is_empty() { "an empty place".to_owned() } else { code(part) };
        let message = format!(
            "this is {FORMAT}, but {what} is neither a name nor a list of words. cfl reads no arguments, goals or groups, only rules such as `s --> [a], s, [b].`"
        );
        self.sheet.remark(self.sheet.join(rule.head, rule.body), message)
    }
}

/// A capital would make it one of Prolog's variables, which matches any word.
fn is_atom(text: &str) -> bool {
    text.starts_with(char::is_lowercase) && text.chars().all(lex::is_name_char)
}

/// The words of a list, each in quotes.
fn words(list: &str) -> Option<Vec<String>> {
    let inner = trim(list.strip_prefix('[')?.strip_suffix(']')?);
    let word = |text: &str| {
        let is_bare = is_atom(text)
            || text.bytes().all(|b| b.is_ascii_digit())
            || text.chars().all(|c| "+-*/^<>=~:.?@#&$!;".contains(c));
        let name = lex::unquote(text).or(is_bare.then_some(text))?;
        lex::quote(name, '\'').filter(|_| !name.is_empty())
    };
    let words = sheet::split(inner, ',').into_iter().filter(|_| !inner.is_empty());
    words.map(trim).map(word).collect()
}

/// `text` cut at the `separators` that are in no quotes or brackets, and trimmed.
fn split_outside_lists<'a>(text: &'a str, separators: &[char]) -> Vec<&'a str> {
    let mut depth = 0usize;
    let separates = |c: char| {
        match c {
            '[' | '(' | '{' => depth += 1,
            ']' | ')' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && separators.contains(&c)
    };
    sheet::split_where(text, separates).into_iter().map(trim).collect()
}
