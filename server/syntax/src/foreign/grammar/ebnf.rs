//! EBNF's operators as helper rules.
//!
//! With H a new variable: X? and [X] are H → X | ε; X* and {X} are H → X H | ε; X+ is H → X H | X;
//! and (X | Y) is H → X | Y.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Alternative;
use super::rules::Rule;
use crate::foreign::sheet;
use crate::lex;

/// Groups nest no deeper.
const MOST_DEPTH: usize = 64;

/// What the operators in some rules are.
pub(super) enum Verdict<'a> {
    /// Terminals, if there are any.
    Plain,
    Ebnf(Vec<Alternative<'a>>),
    /// Some rules are plainly EBNF, and this one is not EBNF that can be read.
    Mixed(Rule<'a>),
}

/// The rules are plainly EBNF if all of them parse as that, and either the terminals are quoted or
/// two operators can only be postfix.
pub(super) fn expand<'a>(rules: &[Rule<'a>]) -> Verdict<'a> {
    let heads: FxHashSet<&str> = rules.iter().map(|rule| rule.head).collect();
    let has_quotes = |body: &str| sheet::unquoted(body).count() < body.chars().count();
    let mut this = Expansion {
        is_quoted: rules
            .iter()
            .any(|rule| has_quotes(&rule.body.replace("''", "").replace("\"\"", ""))),
        is_compact: heads.iter().all(|head| lex::is_letter_like(head)),
        taken: rules
            .iter()
            .flat_map(|rule| sheet::atoms(rule.body))
            .chain(heads.iter().copied())
            .map(str::to_owned)
            .collect(),
        heads,
        helpers: FxHashMap::default(),
        pending: Vec::new(),
        operators: 0,
    };
    let (mut alternatives, mut failed) = (Vec::new(), None);
    for &rule in rules {
        let before = this.operators;
        let Some(bodies) = this.bodies(rule) else {
            (failed, this.operators) = (failed.or(Some(rule)), before);
            continue;
        };
        let helpers = std::mem::take(&mut this.pending);
        let own = bodies.into_iter().map(|(source, body)| (rule.head.to_owned(), source, body));
        let helpers = helpers.into_iter().map(|(head, body)| (head, sheet::trim(rule.body), body));
        alternatives.extend(own.chain(helpers).map(|(head, source, body)| Alternative {
            head,
            body,
            head_source: rule.head,
            source,
        }));
    }
    let has_iso_comma = |rule: &Rule<'_>| {
        let mut commas = sheet::unquoted(rule.body).filter(|&(_, c)| c == ',');
        commas.any(|(at, _)| rule.body[..at].trim_end().ends_with(['"', ']', '}']))
    };
    let has_sign = |rule: &Rule<'_>| has_iso_comma(rule) || has_count(rule.body);
    match failed {
        Some(rule) if this.is_quoted && (this.operators > 0 || rules.iter().any(has_sign)) => {
            Verdict::Mixed(rule)
        }
        None if this.operators > usize::from(!this.is_quoted) => Verdict::Ebnf(alternatives),
        _ => Verdict::Plain,
    }
}

/// ABNF's `*digit` or `1*3("0" / "1")`. A product has an operand or a blank on both sides.
fn has_count(body: &str) -> bool {
    sheet::unquoted(body).filter(|&(_, c)| c == '*').any(|(at, _)| {
        let before = body[..at].trim_end_matches(|c: char| c.is_ascii_digit()).chars().next_back();
        before.is_none_or(|c| lex::is_blank(c) || "([".contains(c))
            && body[at + 1..].starts_with(|c: char| c.is_alphanumeric() || "(\"%".contains(c))
    })
}

struct Expansion<'a> {
    heads: FxHashSet<&'a str>,
    is_quoted: bool,
    /// Every head is a letter, so `ab*` repeats only `b`.
    is_compact: bool,
    taken: FxHashSet<String>,
    /// By their operator and operand.
    helpers: FxHashMap<(char, Vec<String>), String>,
    /// The heads and bodies of the current rule's new helpers.
    pending: Vec<(String, String)>,
    /// Those that plain rules would hardly have.
    operators: usize,
}

/// The rule's body, or a group within it.
#[derive(Default)]
struct Group {
    closer: Option<char>,
    done: Vec<String>,
    current: String,
}

impl<'a> Expansion<'a> {
    /// Each alternative's source and its plain body.
    fn bodies(&mut self, rule: Rule<'a>) -> Option<Vec<(&'a str, String)>> {
        let (mut outer, mut group): (Vec<Group>, Group) = (Vec::new(), Group::default());
        let (mut rest, mut sources, mut start) = (rule.body, Vec::new(), 0);
        loop {
            rest = rest.trim_start_matches(|c| lex::is_blank(c) || c == ',' && self.is_quoted);
            let (next, at) = (rest.chars().next(), rule.body.len() - rest.len());
            let (operand, length) = match next {
                None | Some('|') => {
                    group.done.push(std::mem::take(&mut group.current));
                    if outer.is_empty() {
                        sources.push(sheet::trim(
                            &rule.body[std::mem::replace(&mut start, at + 1)..at],
                        ));
                    }
                    match next {
                        None => {
                            return outer
                                .is_empty()
                                .then(|| sources.into_iter().zip(group.done).collect());
                        }
                        Some(_) => rest = &rest[1..],
                    }
                    continue;
                }
                _ if let Some(class) = self.class(rest) => class,
                Some(open @ ('(' | '[' | '{'))
                    if outer.len() < MOST_DEPTH && (open == '(' || self.is_quoted) =>
                {
                    let closer = Some(if open == '(' {
                        ')'
                    } else if open == '[' {
                        ']'
                    } else {
                        '}'
                    });
                    outer.push(std::mem::replace(&mut group, Group { closer, ..Group::default() }));
                    rest = &rest[1..];
                    continue;
                }
                Some(closer) if next == group.closer => {
                    let Group { mut done, current, .. } =
                        std::mem::replace(&mut group, outer.pop()?);
                    done.push(current);
                    self.operators +=
                        usize::from(self.is_quoted && (closer != ')' || done.len() > 1));
                    match closer {
                        ')' => (done, 1),
                        ']' => (vec![self.helper('?', done, rule.head)], 1),
                        // In `{ x }+`, the braces only group.
                        _ if rest[1..].starts_with(['+', '*']) => (done, 1),
                        _ => (vec![self.helper('*', done, rule.head)], 1),
                    }
                }
                Some(_) => {
                    let length = self.symbol_length(rest)?;
                    (vec![rest[..length].to_owned()], length)
                }
            };
            rest = &rest[length..];
            let operator = rest.chars().next().filter(|c| matches!(c, '?' | '*' | '+'));
            let symbol = match (operator, &operand[..]) {
                (Some(operator), _) => {
                    rest = &rest[1..];
                    // `E+T` is a sum, and `S -> SS+` one in reverse Polish notation.
                    let is_postfix =
                        rest.chars().next().is_none_or(|c| lex::is_blank(c) || "|)]},".contains(c));
                    if !is_postfix || !self.is_quoted && operand[0] == rule.head {
                        return None;
                    }
                    self.operators += 1;
                    self.helper(operator, operand, rule.head)
                }
                // Without quotes, a bracket that no operator follows may well be a terminal.
                (None, _) if !self.is_quoted && next == Some(')') && operand.len() == 1 => {
                    return None;
                }
                (None, [only]) => only.clone(),
                (None, _) => self.helper('|', operand, rule.head),
            };
            group.current.extend([if group.current.is_empty() { "" } else { " " }, &symbol]);
        }
    }

    fn symbol_length(&self, text: &str) -> Option<usize> {
        if let Some(length) = sheet::quote_length(text).or(lex::angle_name(text)) {
            return Some(length);
        }
        let ends = |&(at, c): &(usize, char)| match c {
            '-' => at == 0 || !text[at + 1..].starts_with(char::is_alphanumeric),
            '\'' => !self.heads.contains(&text[..at + 1]),
            c => !lex::is_name_char(c),
        };
        let length = text.char_indices().find(ends).map_or(text.len(), |(at, _)| at);
        let (name, rest) = text.split_at(length);
        let (last, _) = name.char_indices().next_back()?;
        let is_glued = self.is_compact && !self.is_quoted && last > 0 && !self.heads.contains(name);
        Some(if is_glued && rest.starts_with(['?', '*', '+']) { last } else { length })
    }

    /// `[a-z_]` or `'0'..'9'`, as its characters.
    fn class(&mut self, text: &str) -> Option<(Vec<String>, usize)> {
        let near = &text[..text.floor_char_boundary(64)];
        let (ranges, length): (Vec<u8>, usize) = match *near.as_bytes() {
            [b'\'' | b'"', from, b'\'' | b'"', b'.', b'.', b'\'' | b'"', to, b'\'' | b'"', ..] => {
                (vec![from, b'-', to], 8)
            }
            [b'[', ..] => {
                let inner = &near[1..near.find(']')?];
                let is_range =
                    |it: &[u8]| it[1] == b'-' && it[0] < it[2] && it[0].is_ascii_alphanumeric();
                let is_plain =
                    inner.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_".contains(&b));
                let is_class = is_plain
                    && inner.as_bytes().get(..3).is_some_and(is_range)
                    && !self.heads.contains(inner);
                (is_class.then(|| inner.into())?, inner.len() + 2)
            }
            _ => return None,
        };
        let (mut members, mut rest) = (Vec::new(), &ranges[..]);
        while let Some(&from) = rest.first() {
            let (to, taken) = if let [_, b'-', to, ..] = *rest { (to, 3) } else { (from, 1) };
            members
                .extend((from..=to).filter_map(|it| lex::quote(&char::from(it).to_string(), '\'')));
            rest = &rest[taken..];
        }
        self.operators += usize::from(self.is_quoted);
        (!members.is_empty()).then_some((members, length))
    }

    fn helper(&mut self, operator: char, operand: Vec<String>, head: &str) -> String {
        let key = (operator, operand);
        if let Some(name) = self.helpers.get(&key) {
            return name.clone();
        }
        let operand = &key.1;
        let base = match &operand[..] {
            [only] if self.heads.contains(&**only) => only,
            _ => head,
        };
        let suffix = match operator {
            '?' => "opt",
            '*' => "star",
            '+' => "plus",
            _ => "group",
        };
        let (stem, close) = base.strip_suffix('>').map_or((base, ""), |stem| (stem, ">"));
        let mut name = format!("{stem}_{suffix}{close}");
        let mut number = self.helpers.len();
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{stem}_{suffix}{number}{close}");
        }
        let repeated = operand
            .iter()
            .filter(|_| matches!(operator, '*' | '+'))
            .map(|it| format!("{it} {name}"));
        let once = operand.iter().filter(|_| operator != '*').cloned();
        let empty = matches!(operator, '?' | '*').then(String::new);
        self.pending.extend(repeated.chain(once).chain(empty).map(|body| (name.clone(), body)));
        self.helpers.insert(key, name.clone());
        name
    }
}
