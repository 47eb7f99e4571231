//! Grammars in other text formats.
//!
//! The reader finds the header and the alternatives, and writes them as a plain draft. cfl's own
//! parser reads that, so words split into symbols here just as they do in a native file.

mod bodies;
mod draft;
mod ebnf;
pub(super) mod iso;
mod prolog;
mod rules;
pub(super) mod yacc;

use rustc_hash::FxHashSet;

pub(super) use self::bodies::{commas_separate, parted_by, probability};
pub(super) use self::draft::context_sensitive;
use self::rules::{Arrow, FORM, Rule};
use super::labels::{Field, Label};
use super::sections::{self, List, Sections, Uses, given};
use super::sheet::{self, Sheet, atoms, trim};
use super::translation::Translation;
use super::{Failure, Remark, code, listed};
use crate::{Directive, Span, lex};

pub(super) const PROBABILISTIC: &str = "a probabilistic grammar";
pub(super) const EBNF: &str = "an EBNF grammar";

/// One rule of the model, as text.
struct Alternative<'a> {
    head: String,
    body: String,
    head_source: &'a str,
    source: &'a str,
}

/// A grammar on its way to a draft.
struct Parts<'a> {
    sheet: &'a Sheet,
    format: &'static str,
    header: Sections<'a>,
    alternatives: Vec<Alternative<'a>>,
    /// Blanks separate the symbols, and whatever has no rules is a terminal.
    has_tokens: bool,
}

pub(super) fn read(sheet: &Sheet) -> Result<Translation, Failure> {
    let lines = sheet.lines();
    if let Some((terminals, start, rules)) = rules::counted(&lines) {
        return counted(sheet, terminals, start, &rules)
            .map_err(|why| Failure { why, is_certain: true });
    }
    let arrow = Arrow::of(&lines);
    let mut header = Sections::of(sheet, &arrow);
    header.take_tests(sheet);
    let uncertain = |why: Remark| Failure { why, is_certain: false };
    let is_automatons = |it: &&List<'_>| {
        matches!(
            it.field,
            Field::States | Field::Stack | Field::InitialStack | Field::Final | Field::Tape
        )
    };
    if let Some(list) = header.lists.iter().find(is_automatons) {
        return Err(uncertain(rules::not_a_rule(sheet, list.line)));
    }
    let declares = header.has(Field::Variables) || header.has(Field::Input);
    let is_labelled = sheet.is_yacc
        || declares && header.is_labelled() && (arrow == Arrow::Native || header.has(Field::Body));
    let fail =
        |why: Remark| Failure { is_certain: is_labelled || why.message == super::FEATURES, why };
    let found = rules::find(sheet, &header.rest, arrow).map_err(fail)?;
    if found.rules.is_empty()
        || arrow != Arrow::Native && !is_labelled && !are_connected(&found.rules)
    {
        let first = lines.first().map_or(Span::default(), |line| sheet.span(line));
        return Err(fail(Remark::new(
            first,
            format!("this file has no rules that cfl can read. {FORM}"),
        )));
    }
    let is_certain = is_labelled
        || found.terminator.is_some()
        || found.assumptions.len() + sheet.extras.assumptions.len() > 0
        || arrow != Arrow::Native && found.rules.len() > 1;
    let fail = |why: Remark| Failure { why, is_certain };
    let format = match (arrow, found.terminator) {
        _ if sheet.is_yacc => "a yacc grammar",
        _ if !header.lists.is_empty() => "a grammar with a labelled header",
        _ if !found.outside.is_empty() => "a grammar with header lines",
        (_, Some(_)) => "a grammar whose rules have terminators",
        _ => "a grammar in another notation",
    };
    if let Some(line) = found.outside.first().filter(|_| header.has_directives) {
        return Err(fail(rules::not_a_rule(sheet, line)));
    }
    header.lists.extend(found.outside.iter().flat_map(|line| List::unlabelled(line)));
    let assumptions = &mut header.extras.assumptions;
    if let Arrow::Other(arrow) = arrow.into_guess(sheet) {
        assumptions.push(format!("`{arrow}` is the arrow"));
    }
    assumptions.extend(
        found
            .terminator
            .filter(|_| !sheet.is_yacc)
            .map(|end| format!("`{end}` ends a rule, and is no terminal there")),
    );
    assumptions.extend(found.assumptions);
    let mut parts =
        Parts { sheet, format, header, alternatives: Vec::new(), has_tokens: sheet.is_yacc };
    parts.tell_lists(&found.rules).map_err(fail)?;
    let certain = |why: Remark| Failure { why, is_certain: true };
    match prolog::are_clauses(sheet, &found.rules, found.terminator) {
        true => parts.add_clauses(&found.rules),
        false => parts.add_rules(found.rules),
    }
    .map_err(certain)?;
    parts
        .translate()
        .map_err(|why| Failure { why, is_certain: is_certain || found.outside.len() > 1 })
}

/// Whether some rules of a native file are plainly EBNF.
pub(super) fn is_ebnf<'a>(rules: impl Iterator<Item = (&'a str, &'a str)>) -> bool {
    let rules: Vec<Rule<'_>> = rules.map(|(head, body)| Rule { head, body }).collect();
    matches!(ebnf::expand(&rules), ebnf::Verdict::Ebnf(_))
}

fn counted<'a>(
    sheet: &'a Sheet,
    terminals: Vec<&'a str>,
    start: &'a str,
    rules: &[Rule<'a>],
) -> Result<Translation, Remark> {
    let list = |field: Field, values: Vec<&'a str>| List { field, key: "", line: start, values };
    let lists = vec![list(Field::Input, terminals), list(Field::Start, vec![start])];
    let header =
        Sections { lists, rest: Vec::new(), extras: sheet.extras.clone(), has_directives: false };
    let alternative = |rule: &Rule<'a>| {
        let quoted = rule.body.split_whitespace().map(|it| match it.contains(lex::is_name_char) {
            true => it.to_owned(),
            false => lex::quote(it, '\'').unwrap_or_default(),
        });
        let body = quoted.collect::<Vec<String>>().join(" ");
        Alternative {
            head: rule.head.to_owned(),
            body,
            head_source: rule.head,
            source: trim(rule.body),
        }
    };
    let alternatives = rules.iter().map(alternative).collect();
    Parts { sheet, format: "a grammar of counted lists", header, alternatives, has_tokens: true }
        .translate()
}

/// What tells `expr = term` from `colour = blue`.
fn are_connected(rules: &[Rule<'_>]) -> bool {
    let heads: FxHashSet<&str> = rules.iter().map(|rule| rule.head).collect();
    let is_letter = |name: &str| lex::is_one_char(name) && name.starts_with(char::is_uppercase);
    let mentions = |rule: &Rule<'_>| -> Vec<&str> {
        let words = rule.body.split(|c| !lex::is_name_char(c) && c != '-');
        let within = |word: &'_ str| -> Vec<&str> {
            let letters = word
                .char_indices()
                .map(|(at, c)| &word[at..at + c.len_utf8()])
                .filter(|it| is_letter(it));
            let bracketed = format!("<{word}>");
            letters.chain([word, &bracketed]).filter_map(|name| heads.get(name).copied()).collect()
        };
        words.flat_map(within).collect()
    };
    let first = rules[0].head;
    let used: FxHashSet<&str> = rules.iter().flat_map(mentions).collect();
    let has_choice = heads.len() < rules.len()
        || rules.iter().any(|rule| {
            rule.body.contains('|') || rule.body.contains("\"..\"") || rule.body.contains("'..'")
        });
    let has_bodies =
        rules.iter().any(|rule| !trim(rule.body).trim_matches([':', '=', '-']).is_empty());
    has_bodies
        && (!mentions(&rules[0]).is_empty()
            || heads.len() == 1 && is_letter(first)
            || has_choice && !used.is_empty())
        && heads
            .iter()
            .filter(|head| (**head != first || has_choice) && used.contains(*head))
            .count()
            * 2
            + 1
            >= heads.len()
}

impl Arrow {
    /// `Native` where the format itself says what the arrow is.
    fn into_guess(self, sheet: &Sheet) -> Arrow {
        if sheet.is_yacc { Arrow::Native } else { self }
    }
}

impl sections::Reader for Arrow {
    fn is_label(&self, label: &Label<'_>, line: &str, next: &str, uses: &Uses<'_>) -> bool {
        let is_set = label.value.starts_with('{') && !label.value.contains(['|', '\'', '"'])
            || label.value.starts_with("({");
        let is_symbol = uses.elsewhere(label.key);
        let values = atoms(label.value).count();
        match label.field {
            _ if line.starts_with('%') => true,
            _ if self.strip(line).is_some()
                || self.strip(next).is_some() && label.value.is_empty() =>
            {
                false
            }
            Field::Body | Field::Unknown if sections::has_arrow(label.value) => {
                label.is_firm && self.rule(line).is_none()
            }
            _ if self.rule(line).is_none() && !label.is_firm => {
                !is_symbol && !sections::has_arrow(line) && !line.contains('|')
            }
            _ if self.rule(line).is_none() => {
                !is_symbol
                    || is_set
                    || label.key == "S" && values == 1
                    || label.value.contains(',') && !label.value.contains('|')
            }
            // From here on the line may be a rule, such as `start : expr ;`.
            _ if *self == Arrow::Native => false,
            _ if line.contains(['|', '\'', '"']) || line.ends_with(';') => false,
            Field::Unknown => is_set && !is_symbol && label.value.contains(','),
            Field::Start | Field::StartSymbol => !is_symbol && values == 1,
            Field::Variables | Field::Input | Field::Body | Field::Accepted | Field::Rejected => {
                !is_symbol && (label.field != Field::Body || values == 0)
            }
            _ => false,
        }
    }

    fn ends_section(&self, line: &str, _: &List<'_>) -> bool {
        self.rule(line).is_some()
    }
}

impl<'a> Parts<'a> {
    /// Gives each list without a known label the field that its content fits.
    fn tell_lists(&mut self, rules: &[Rule<'a>]) -> Result<(), Remark> {
        let heads: FxHashSet<&str> = rules.iter().map(|rule| rule.head).collect();
        let bodies: String = rules.iter().map(|rule| rule.body).collect();
        let is_used = |word: &str| heads.contains(word) || bodies.contains(word);
        let lists = &mut self.header.lists;
        let mut guesses = Vec::new();
        for index in 0..lists.len() {
            let list = &lists[index];
            let known = list.values.iter().filter(|value| heads.contains(*value)).count();
            let used =
                || list.values.iter().take(64).filter(|value| bodies.contains(*value)).count();
            let is_free = |field: Field| lists.iter().all(|list| list.field != field);
            let counts = |count: usize| {
                count == rules.len()
                    || count == heads.len()
                    || lists.get(index + 1).is_some_and(|next| next.values.len() == count)
            };
            let is_start = |other: &List<'_>| {
                other.values == list.values
                    && matches!(other.field, Field::Start | Field::StartSymbol)
            };
            let (field, what) = match list.field {
                Field::StartSymbol => (Field::Start, ""),
                Field::AcceptBy => (Field::Remark, ""),
                Field::Unknown
                    if list.key.contains(' ')
                        && atoms(list.key).all(is_used)
                        && atoms(list.key).any(|it| heads.contains(it)) =>
                {
                    return Err(self.sheet.remark(list.line, rules::context_sensitive(list.key)));
                }
                Field::Unknown
                    if list.values.is_empty() || known == 0 && list.count().is_some_and(counts) =>
                {
                    (Field::Remark, "")
                }
                Field::Unknown
                    if list.values.first().is_some_and(|it| it.starts_with('('))
                        && !list.key.is_empty()
                        && !list.line.contains('{') =>
                {
                    (Field::Remark, "")
                }
                Field::Unknown if lists.iter().any(is_start) => (Field::Remark, ""),
                Field::Unknown if known == 1 && list.values.len() == 1 && is_free(Field::Start) => {
                    (Field::Start, "the start variable")
                }
                Field::Unknown
                    if known * 2 > heads.len()
                        && known * 2 > list.values.len()
                        && is_free(Field::Variables) =>
                {
                    (Field::Variables, "the variables")
                }
                Field::Unknown
                    if known == 0
                        && used() * 2 >= list.values.len().min(64)
                        && is_free(Field::Input) =>
                {
                    (Field::Input, "the terminals")
                }
                Field::Unknown => return Err(rules::not_a_rule(self.sheet, list.line)),
                field => (field, ""),
            };
            guesses.extend(
                (!what.is_empty()).then(|| format!("{} for {what}", code(&list.values.join(" ")))),
            );
            if field == Field::Remark && !list.key.is_empty() {
                self.header
                    .extras
                    .comments
                    .push((self.sheet.span(list.line), list.line.to_owned()));
            }
            lists[index].field = field;
        }
        self.assume(
            (!guesses.is_empty())
                .then(|| format!("by its content, the header gives {}", guesses.join(", "))),
        );
        Ok(())
    }

    fn add_rules(&mut self, mut rules: Vec<Rule<'a>>) -> Result<(), Remark> {
        let terminals: FxHashSet<&str> = self.terminals().into_iter().flatten().collect();
        let patterns: Vec<Rule<'_>> =
            rules.extract_if(1.., |rule| terminals.contains(rule.head)).collect();
        for rule in &patterns {
            let whole = self.sheet.join(rule.head, rule.body);
            self.header
                .extras
                .comments
                .push((self.sheet.span(whole), whole.replace(['\n', '\r'], " ")));
        }
        let names = listed(patterns.iter().map(|rule| rule.head));
        self.assume((!patterns.is_empty()).then(|| {
            format!(
                "{names} are declared terminals, so their rules are taken for a lexer's and skipped"
            )
        }));
        let is_declared = |sign: char| terminals.contains(&*sign.to_string());
        let mut bodies = rules.iter().flat_map(|rule| sheet::split(rule.body, '|'));
        let has_probabilities = bodies.all(|body| probability(trim(body)).is_some());
        match if has_probabilities || "?*+".chars().any(is_declared) {
            ebnf::Verdict::Plain
        } else {
            ebnf::expand(&rules)
        } {
            ebnf::Verdict::Ebnf(alternatives) => {
                (self.format, self.alternatives) = (EBNF, alternatives);
                self.assume(Some("repetitions, options and groups become helper rules".to_owned()));
            }
            ebnf::Verdict::Mixed(rule) => {
                let message = "this grammar looks like EBNF, but this rule has more than names, quoted terminals, `|`, `?`, `*`, `+` and matching brackets. Quote each terminal, as in `list = item (',' item)*`";
                return Err(self.sheet.remark(self.sheet.join(rule.head, rule.body), message));
            }
            ebnf::Verdict::Plain => self.add_plain(&rules, &is_declared),
        }
        Ok(())
    }

    fn terminals(&self) -> Option<Vec<&'a str>> {
        given(&self.header.lists, Field::Input).filter(|terminals| !terminals.is_empty())
    }

    /// The declared start variable.
    fn start(&mut self) -> Result<Option<&'a str>, Remark> {
        let Some(list) =
            self.header.lists.iter().find(|it| it.field == Field::Start && !it.values.is_empty())
        else {
            return Ok(None);
        };
        let [start] = list.values[..] else {
            return Err(self
                .sheet
                .remark(list.line, "a grammar has one start variable, as in `Start: S`"));
        };
        self.header.extras.directives.push((Directive::Start, self.sheet.span(start)));
        Ok(Some(start))
    }

    fn assume(&mut self, assumption: Option<String>) {
        self.header.extras.assumptions.extend(assumption);
    }
}

/// On one line, without the backslashes that continued it, and with yacc's `'\''` as `"'"`.
fn one_line(body: &str) -> String {
    let lines = lex::lines(body).map(|line| trim(line.of(body)));
    let count = lines.count();
    let unbroken = lex::lines(body).enumerate().map(|(index, line)| {
        let line = trim(line.of(body));
        sheet::trim(line.strip_suffix('\\').filter(|_| index + 1 < count).unwrap_or(line))
    });
    trim(&unbroken.collect::<Vec<&str>>().join(" ")).replace("'\\''", "\"'\"")
}
