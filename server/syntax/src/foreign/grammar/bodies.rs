//! Plain bodies: what separates their alternatives and symbols, their probabilities, and their ε.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::Rule;
use super::{Alternative, PROBABILISTIC, Parts, one_line};
use crate::foreign::labels::Field;
use crate::foreign::sections::given;
use crate::foreign::sheet::{self, trim};
use crate::foreign::{code, listed};
use crate::lex;

impl<'a> Parts<'a> {
    pub(super) fn add_plain(&mut self, rules: &[Rule<'a>], is_declared: &dyn Fn(char) -> bool) {
        let bodies = || rules.iter().map(|rule| rule.body);
        let heads: FxHashSet<&str> = rules.iter().map(|rule| rule.head).collect();
        let slashes = !is_declared('/')
            && heads.len() == rules.len()
            && parted_by('/', bodies()) * 2 >= rules.len();
        self.assume(slashes.then(|| "`/` separates alternatives".to_owned()));
        for rule in rules {
            let sources = if slashes { sheet::split(rule.body, '/') } else { self.bars(rule.body) };
            self.alternatives.extend(sources.into_iter().map(|source| Alternative {
                head: rule.head.to_owned(),
                body: one_line(source),
                head_source: rule.head,
                source: trim(source),
            }));
        }
        self.drop_probabilities();
        let bodies = || self.alternatives.iter().map(|it| it.body.as_str());
        let is_symbol = |word: &str| {
            heads.contains(word)
                || !heads.iter().take(64).any(|it| lex::is_one_char(it) && word.contains(it))
        };
        let has_quotes = bodies().any(|it| sheet::quote_length(it).is_some());
        let least = if has_quotes || self.terminals().is_some() { 1 } else { 2 };
        if !is_declared(',') && commas_separate(bodies(), &is_symbol, least) {
            self.alternatives
                .iter_mut()
                .for_each(|it| it.body = sheet::split(&it.body, ',').join(" "));
            self.assume(Some("`,` separates symbols".to_owned()));
        }
        let is_bare = |&sign: &char| {
            self.alternatives.iter().any(|it| sheet::unquoted(&it.body).any(|(_, c)| c == sign))
        };
        let doubtful: Vec<String> = if has_quotes { "{[?,;*+/%" } else { "{[?,;" }
            .chars()
            .filter(|&it| !is_declared(it))
            .filter(is_bare)
            .map(String::from)
            .collect();
        if !doubtful.is_empty() && !heads.iter().any(|head| head.contains(['[', '{'])) {
            self.assume(Some(format!("these signs are terminals: {}", listed(doubtful))));
        }
    }

    /// The alternatives. As in a native file, `a || b` is one of them.
    fn bars(&self, body: &'a str) -> Vec<&'a str> {
        let (pieces, mut joined, mut index) = (sheet::split(body, '|'), Vec::<&str>::new(), 0);
        while let Some(&piece) = pieces.get(index) {
            match (joined.last_mut(), pieces.get(index + 1)) {
                (Some(last), Some(next))
                    if piece.is_empty() && !trim(last).is_empty() && !trim(next).is_empty() =>
                {
                    *last = self.sheet.join(last, next);
                    index += 1;
                }
                _ => joined.push(piece),
            }
            index += 1;
        }
        joined
    }

    /// Where some are bare whole numbers, each head's must add up to one.
    fn drop_probabilities(&mut self) {
        let split = self
            .alternatives
            .iter()
            .map(|it| probability(&it.body).map(|(body, p)| (body.len(), p)));
        let Some(split) = split.collect::<Option<Vec<(usize, f64)>>>() else { return };
        let mut sums: FxHashMap<&str, f64> = FxHashMap::default();
        for (alternative, (_, p)) in self.alternatives.iter().zip(&split) {
            *sums.entry(&alternative.head).or_default() += p;
        }
        let is_plain = |(it, (length, _)): (&Alternative<'_>, &(usize, f64))| {
            it.body[*length..].contains(['[', '.'])
        };
        let are_plain = self.alternatives.iter().zip(&split).all(is_plain);
        if self.alternatives.iter().any(|it| it.body.contains('.'))
            && (are_plain || sums.values().all(|sum| (sum - 1.0).abs() < 0.05))
        {
            self.alternatives
                .iter_mut()
                .zip(split)
                .for_each(|(it, (length, _))| it.body.truncate(length));
            self.format = PROBABILISTIC;
            self.assume(Some("the probabilities are dropped".to_owned()));
        }
    }

    /// Empties each body that is the file's own spelling of ε. Unless the file declares it, that is
    /// a symbol that stands only alone, is no declared terminal, and has no rival.
    pub(super) fn replace_epsilon(&mut self) {
        let declared = given(&self.header.lists, Field::Epsilon).unwrap_or_default();
        let terminals = self.terminals();
        let bodies = || self.alternatives.iter().map(|it| it.body.as_str());
        let has_epsilon =
            !declared.is_empty() || bodies().any(|it| it.is_empty() || lex::spells_epsilon(it));
        let is_epsilon = |word: &&str| {
            let is_part = |body: &str| {
                body != *word
                    && if lex::is_one_char(word) && !body.contains(' ') {
                        body.contains(word) && lex::is_letter_like(&self.alternatives[0].head)
                    } else {
                        body.split(' ').any(|it| it == *word)
                    }
            };
            // Among `+ | -` or `d | e | f`, it is one more of them.
            let is_terminal = bodies().any(|it| is_neighbour(it, word))
                && (*word != "e" || terminals.is_none())
                || match &terminals {
                    Some(terminals) => terminals.contains(word),
                    None => {
                        !word.starts_with('<')
                            && (has_epsilon
                                || self.has_tokens
                                || word.len() > 3 && *word != "empty")
                    }
                };
            !is_terminal
                && !bodies().any(is_part)
                && self.alternatives.iter().all(|it| it.head != *word)
        };
        let mut seen = FxHashSet::default();
        let guess = bodies()
            .filter(|it| sheet::may_be_epsilon(it) && seen.insert(*it))
            .find(is_epsilon)
            .map(str::to_owned);
        for alternative in &mut self.alternatives {
            if guess.as_ref() == Some(&alternative.body) || declared.contains(&&*alternative.body) {
                alternative.body.clear();
            }
        }
        self.assume(guess.map(|word| format!("{} is ε", code(&word))));
    }
}

fn is_neighbour(body: &str, word: &str) -> bool {
    match word {
        "e" => matches!(body, "d" | "f"),
        "-" | "*" | "!" | "^" | "&" | "." | "?" => {
            body != word && lex::is_one_char(body) && "+-*/,!|".contains(body)
        }
        _ => false,
    }
}

/// A body without the `[0.5]`, `(0.5)` or `0.5` that it ends in, and that number.
pub(in crate::foreign) fn probability(body: &str) -> Option<(&str, f64)> {
    let (rest, number) = match body.strip_suffix([']', ')']) {
        Some(open) => open.rsplit_once(['[', '('])?,
        None if body.ends_with(|c: char| c.is_ascii_digit()) => body.rsplit_once(lex::is_blank)?,
        None => return None,
    };
    let number =
        Some(trim(number)).filter(|it| it.starts_with(|c: char| c.is_ascii_digit() || c == '.'))?;
    let value: f64 = number.parse().ok().filter(|value| *value <= 1.0)?;
    Some((rest.trim_end(), value))
}

/// Whether `least` commas or more stand between symbols, and no two symbols stand without one.
pub(in crate::foreign) fn commas_separate<'a>(
    mut bodies: impl Iterator<Item = &'a str>,
    is_symbol: &dyn Fn(&str) -> bool,
    least: usize,
) -> bool {
    let mut commas = 0;
    let is_one = |piece: &str| {
        sheet::quote_length(piece).or(lex::angle_name(piece)) == Some(piece.len())
            || lex::is_one_char(piece)
            || !piece.is_empty()
                && piece.chars().all(|c| lex::is_name_char(c) || c == '\'')
                && is_symbol(piece)
    };
    let all = bodies.all(|body| {
        let pieces = sheet::split(body, ',');
        commas += pieces.len() - 1;
        body.is_empty() || pieces.into_iter().map(trim).all(is_one)
    });
    all && commas >= least
}

/// How many bodies have `sign` between words. None do if there is a bar or another operator.
pub(in crate::foreign) fn parted_by<'a>(
    sign: char,
    bodies: impl Iterator<Item = &'a str>,
) -> usize {
    let is_parted = |body: &str| {
        let pieces = sheet::split(body, sign);
        let fits = sheet::unquoted(body).all(|(_, c)| !"|+*".contains(c))
            && pieces.iter().all(|it| !trim(it).is_empty());
        fits.then_some(usize::from(pieces.len() > 1))
    };
    bodies.map(is_parted).sum::<Option<usize>>().unwrap_or(0)
}
