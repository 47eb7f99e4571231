//! The one judge of what is prose: a sentence on a line of its own, or a remark beside a rule or a
//! transition. Prose is made of words that the rest of the file does not use as symbols.

use crate::foreign::{prelude::*, runs::is_numeral};

/// Words that nearly every English sentence has, and few grammars.
const SMALL_WORDS: &str = "the is are of and for this that we with where here to in it its by an as be when which each on from can you so not let";

/// What the title of a piece of homework may have, with hardly another word.
const HEADINGS: List = List("hw homework assignment problem exercise question task quiz exam lab");

/// How an exercise starts that has no other word, as `Find L(G).`
const TASKS: List = List("Find Show Prove Give Describe Derive Simplify Convert");

#[derive(Default)]
pub(crate) struct Judge<'a> {
    /// For each word outside of prose, its first line, and whether another has it too.
    uses: FxHashMap<&'a str, (Span, bool)>,
    pub(super) heads: Set<'a>,
    /// Some rule or transition has a word as a symbol.
    has_words: bool,
    /// `#` is a symbol, as at the bottom of a stack.
    has_hash: bool,
}

impl<'a> Judge<'a> {
    pub(crate) fn of(lines: &[Run<'a>]) -> Judge<'a> {
        let mut judge = Judge::default();
        for line in lines.iter().map(|line| &line[line.numbering()..]) {
            let code = line
                .within((1..line.len()).find(|&at| mark(line, at).is_some()).unwrap_or(usize::MAX));
            let is_rule = line.starts("NAME ARROW") || line.starts("NAME =") || line.starts("|");
            let small = code.atoms().filter(|word| is_small(word)).count();
            let is_example =
                line.starts("NAME :") && is_word(line[0].text()) && code.count(Arrow) > 1;
            if !is_rule && small + usize::from(code.count("=> ⇒ ⟹") > 1) > 1 || is_example {
                continue;
            }
            for word in code.atoms() {
                let (first, is_shared) = judge.uses.entry(word).or_insert((line.span(), false));
                *is_shared |= *first != line.span();
            }
            judge.heads.extend(line.atoms().next().filter(|_| line.starts("NAME ARROW")));
            judge.has_words |= (is_rule || code.has(Arrow)) && code.atoms().any(is_word);
            let is_symbol = |it: Run<'_>| {
                it[0].gap == Gap::None || it[0].gap < Gap::Wide && !it.atoms().any(is_word)
            };
            judge.has_hash |= line[1..].find("#").is_some_and(|at| is_symbol(&line[at + 1..]));
        }
        judge
    }

    /// Whether a line other than `line` has `word` as a symbol.
    pub(crate) fn is_symbol(&self, word: &str, line: Run<'_>) -> bool {
        self.uses.get(word).is_some_and(|it| it.1 || !line.span().touches(it.0))
    }

    /// Whether a line is prose. Above all else, a few words will do as a title.
    pub(crate) fn is_sentence(&self, line: Run<'_>, may_be_title: bool) -> bool {
        let line = &line[line.numbering()..];
        let (Some(first), Some(last)) = (line.atoms().next(), line.last()) else { return false };
        let own = line.atoms().filter(|it| !self.is_symbol(it, line) && !spells_epsilon(it));
        let (own, bars) = (own.collect_vec(), line.count(Bar));
        let (symbols, prose) =
            (line.atoms().count() - own.len(), own.iter().filter(|it| is_prose(it)).count());
        let is_opened = List(SMALL_WORDS).has(first) && line[0].column() == 0;
        let is_opened = is_opened || is_upper(first) || is_letter_like(first);
        let is_stopped =
            last.is(". : ! ?") && last.gap == Gap::None && !self.is_symbol(first, line);
        let is_worded = prose > 2 && own.iter().any(|it| is_small(it))
            || is_stopped && (prose > usize::from(!last.is(":")) || TASKS.has(first));
        let is_sentence = is_opened && is_worded && bars < 2 && prose * 2 >= symbols;
        let is_title = own.len() + symbols > 1
            && own.iter().any(|word| word.matches(char::is_alphabetic).count() > 2)
            && (prose > symbols + 1 || symbols == 0 && prose * 2 >= own.len() && !line.has(","))
            || own.iter().any(|it| HEADINGS.has_any_case(it.trim_end_matches(char::is_numeric)))
            || is_part(line);
        let is_item = self.heads.contains(first) && !(is_letter_like(first) && prose > 2)
            || line.starts("NAME =") && self.is_symbol(first, line)
            || line.starts("delta")
            || line.starts("δ (");
        // A sentence may mention a rule, after some words of its own.
        let is_led = line.find(Arrow).map(|at| &line[..at]).is_none_or(|lead| {
            let words = lead.atoms().filter(|it| is_word(it) || is_small(it)).count();
            words > 1 && !lead.has(",") || lead.atoms().count() > 4
        });
        // `S generates aⁿbⁿ.`
        let verb = line.get(1).map(Token::text).filter(|it| is_word(it) && it.ends_with('s'));
        if self.heads.contains(first) && verb.is_some() && !self.has_words && !line.has(Arrow) {
            return true;
        }
        let may_be = line[0].is((Name, Sign)) && !line[0].is("% [ { ( | #") && !is_item && is_led;
        may_be && (is_sentence || is_title && may_be_title && !line.has((Arrow, Bar)))
    }

    /// Where the remark on a line starts.
    pub(crate) fn remark(&self, line: Run<'_>) -> Option<usize> {
        let opens = |&at: &usize| mark(line, at).is_some_and(|it| self.opens(line, at, it));
        self.is_derivation(line).then_some(0).or_else(|| (1..line.len()).find(opens))
    }

    /// Whether what follows the mark at `at` is a remark.
    fn opens(&self, line: Run<'_>, at: usize, is_plain: bool) -> bool {
        let (sign, rest) = (&line[at], line[at..].within(96));
        let bar = at + rest.find(Bar).unwrap_or(rest.len());
        let end = (at + 2..bar).find(|&at| !is_plain && mark(line, at) == Some(true));
        let words = line[at..end.unwrap_or(bar)].atoms().filter(|it| !self.heads.contains(it));
        let words = words.filter(|it| is_word(it) || List(SMALL_WORDS).has(it));
        let prose = words.filter(|it| is_plain || !self.is_symbol(it, line)).count();
        let variables = rest.atoms().filter(|it| self.heads.contains(it)).count();
        let compares = rest.windows(2).any(|it| it[0].is("= < >") && it[1].number().is_some());
        let is_formula = rest.has("=") && sign.is("— (")
            || compares && sign.is("— ( [")
            || rest.text().contains(['≥', '≤', 'ⁿ']);
        let is_formula = is_formula && variables == 0 && (is_plain || !self.has_words);
        let is_set_off =
            sign.gap == Gap::Wide && rest.get(1).is_some_and(|it| it.gap == Gap::Blank);
        match sign.text() {
            "#" if self.has_hash => prose > 1,
            "#" => prose > 0 || is_set_off,
            _ if is_plain => is_formula || prose >= variables.max(1) || is_equation_number(rest),
            _ if rest.has((Bar, Arrow)) => false,
            _ if sign.is(Name) => is_formula || prose > 1 && !self.has_words,
            _ => is_formula || prose > variables + usize::from(self.has_words),
        }
    }

    /// `So S ⇒ aSb ⇒ ab`, which shows what the rules do.
    fn is_derivation(&self, line: Run<'_>) -> bool {
        let (lead, rest) = line.split_at(line.find(Arrow).unwrap_or(0).saturating_sub(1));
        let is_led = lead.atoms().any(is_prose) && (lead.ends_in(":") || !rest.has("-> → ::="));
        let line = if is_led { rest } else { line };
        let arrows = line.iter().positions(|it| it.is(Arrow)).collect_vec();
        let [first @ (0 | 1), .., last] = arrows[..] else { return line.starts("⇒") };
        let is_string =
            is_upper(line.text()) && !line[last + 1..].text().contains(char::is_uppercase);
        arrows.iter().map(|&at| line[at].text()).all_equal()
            && !(line.has(Bar) || line.starts("… , NAME ARROW") || line.starts("… ; NAME ARROW"))
            && (first == 0 || self.is_symbol(line[0].text(), line))
            && (line[first].is("⇒ ⟹") || is_string && !self.has_words)
    }
}

/// Whether rules or transitions have no sign, gap or word that could be markup or start a remark.
/// Most native files are so, and need no closer look on each keystroke.
pub(crate) fn is_plain(text: &str) -> bool {
    let signs = text.split(|c: char| c.is_ascii_alphanumeric() || " _|,'\"\nελ".contains(c));
    signs.into_iter().all(|it| matches!(it, "" | "->" | "→" | "::="))
        && !["  ", "__", " is ", " are ", " by ", " where ", " for ", " or "]
            .iter()
            .any(|it| text.contains(it))
}

/// Some if a remark could start at `at`, and true if its mark is hardly ever a symbol there.
fn mark(line: Run<'_>, at: usize) -> Option<bool> {
    let (before, sign, rest) = (&line[at - 1], &line[at], &line[at..]);
    if rest.starts(", where") && at > 2 && line[..at.min(8)].has(Arrow) {
        return Some(false);
    } else if sign.is(spelling::ELLIPSES.0) && is_equation_number(rest)
        || rest.starts("is the") && before.is("}") && line.starts("NAME = {")
        || sign.gap > Gap::None
            && at > 2
            && (rest.starts("e ~. ~g ~.") || rest.starts("i ~. ~e ~."))
    {
        return Some(true);
    }
    (sign.is((Sign, Arrow)) || sign.span.len() > 2).then_some(())?;
    let start = || &line[line.within(8).numbering()..];
    let is_after_moves =
        before.is(") }") && start().has_at(0, FUNCTIONS.0) && start().has_at(1, "(");
    let is_apart = rest.get(1).is_some_and(|next| next.gap > Gap::None);
    let is_aside = || {
        rest[..rest.len() - usize::from(rest.ends_in(". ; ,"))]
            .inside("( [")
            .is_some_and(|it| it.find(") ]") >= it.find("( ["))
    };
    let is_set_off = || sign.gap == Gap::Wide && is_word(sign.text());
    Some(match sign.text() {
        _ if sign.gap == Gap::None && !(is_after_moves && sign.is(": .")) => return None,
        "." if is_after_moves && is_apart => true,
        _ if before.is((Arrow, "| ,")) => return None,
        _ if sign.is(Arrow) => {
            (is_after_moves && line[..at].within(24).has("=")).then_some(true)?
        }
        "#" | "—" | "←" | "⟵" => true,
        "%" if is_apart => true,
        _ if rest.starts("- ~-") && at > 1 || rest.starts("< ~-") => true,
        "–" | "-" | ";" | ":" if is_apart && at > 1 + usize::from(sign.is(":")) => is_after_moves,
        ";" if at > 2 && rest.get(1).is_some_and(|it| is_word(it.text())) => false,
        "(" | "[" if !is_apart && at > 1 && !before.is("= or") && is_aside() => {
            is_after_moves || sign.gap == Gap::Wide && sign.is("(") && !rest.has(",")
        }
        word if is_after_moves && is_word(word) => true,
        _ if at > 2 && (sign.is("where for") || is_set_off()) && line[..at.min(8)].has(Arrow) => {
            false
        }
        _ => return None,
    })
}

/// `(1)` or `... (ii)`, at the end of a line.
fn is_equation_number(rest: Run<'_>) -> bool {
    let number = rest.within(12).leading(spelling::ELLIPSES.0).1;
    number.starts("( NAME ) END") && is_numeral(number[1].text())
}

/// `Q3 (b)` or `2(a)`, above an answer.
fn is_part(line: Run<'_>) -> bool {
    let is_number = line[0].text().trim_start_matches('Q').parse::<u8>().is_ok();
    is_number
        && line.starts("NAME ( NAME ) END")
        && is_lower(line[2].text())
        && is_one_char(line[2].text())
}

fn is_small(word: &str) -> bool {
    let is_letters = word.len() > 1 && word.bytes().all(|it| it.is_ascii_alphabetic());
    is_letters && List(SMALL_WORDS).has_any_case(word)
}

fn is_prose(word: &str) -> bool {
    let is_worded = word.matches(char::is_lowercase).count() > 1
        && !word.chars().skip(1).any(char::is_uppercase);
    is_worded || is_small(word) || List("CFG PDA CNF BNF").has(word)
}

/// Letters that are likelier a word than a string of terminals such as `abba` or `xyz`.
pub(crate) fn is_word(text: &str) -> bool {
    let text = text.trim_end_matches(['.', '!', '?', '\'']);
    let rest = text.strip_prefix(char::is_alphabetic).unwrap_or_default();
    let within = |letters: &str| rest.chars().all(|c| letters.contains(c));
    rest.chars().count() > 1
        && rest.chars().all(|c| c.is_alphabetic() && !c.is_uppercase() || "-'".contains(c))
        && !(within("abcd")
            || within("wxyz")
            || spells_epsilon(text)
            || spelling::TOKEN_NAMES.has(text))
}
