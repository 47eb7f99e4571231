//! A text file's parts: its title, its labelled lists, and all other lines.

use rustc_hash::FxHashMap;

use super::labels::{Field, Label, label};
use super::repair;
use super::sheet::{self, Sheet, atoms, trim};
use super::translation::Extras;
use crate::lex;

pub(super) struct Sections<'a> {
    pub(super) lists: Vec<List<'a>>,
    /// The rules or transitions, and any header lines without a label.
    pub(super) rest: Vec<&'a str>,
    pub(super) extras: Extras,
    /// The file has one of cfl's directives, so it has no header lines without a label.
    pub(super) has_directives: bool,
}

#[derive(Clone)]
pub(super) struct List<'a> {
    pub(super) field: Field,
    /// Empty for a line without a label.
    pub(super) key: &'a str,
    pub(super) line: &'a str,
    pub(super) values: Vec<&'a str>,
}

/// What only one kind of file's reader can tell.
pub(super) trait Reader {
    /// Whether `line` is this label, and not a rule or a transition that starts with the same word.
    fn is_label(&self, label: &Label<'_>, line: &str, next: &str, uses: &Uses<'_>) -> bool;
    /// Whether `line` is a rule or a transition, and not more of the section above it.
    fn ends_section(&self, line: &str, section: &List<'_>) -> bool;
}

/// The number of lines that have each word.
pub(super) struct Uses<'a>(FxHashMap<&'a str, usize>);

impl<'a> Uses<'a> {
    fn of(lines: &[&'a str]) -> Uses<'a> {
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for line in lines {
            let mut words: Vec<&str> = atoms(line).collect();
            words.sort_unstable();
            words.dedup();
            words.into_iter().for_each(|word| *counts.entry(word).or_default() += 1);
        }
        Uses(counts)
    }

    /// For a word of some line, whether another has it too.
    pub(super) fn elsewhere(&self, word: &str) -> bool {
        self.0.get(word).is_some_and(|&lines| lines > 1)
    }
}

impl<'a> Sections<'a> {
    pub(super) fn of(sheet: &'a Sheet, reader: &dyn Reader) -> Sections<'a> {
        let lines = sheet.lines();
        let uses = Uses::of(&lines);
        let label_at = |index: usize| {
            let next = lines.get(index + 1).copied().unwrap_or_default();
            label(lines[index]).filter(|it| reader.is_label(it, lines[index], next, &uses))
        };
        let labels: Vec<Option<Label<'_>>> = (0..lines.len()).map(label_at).collect();
        let body_is_labelled = labels.iter().flatten().any(|label| label.field == Field::Body);
        let extras = sheet.extras.clone();
        let mut this =
            Sections { lists: Vec::new(), rest: Vec::new(), extras, has_directives: false };
        let (mut is_open, mut title) = (false, None);
        for (&line, label) in lines.iter().zip(labels) {
            this.has_directives |= line.starts_with('%') && !sheet.is_yacc;
            let at_top = this.rest.is_empty() && this.lists.is_empty();
            if is_carried(line) {
                this.extras.footer.push((sheet.span(line), line.to_owned()));
            } else if is_bracket(line) && !(line == "}" && this.has_open_brace(sheet)) {
                is_open = false;
            } else if let Some(label) = label {
                is_open = this.add(label, line);
            } else if let Some(list) = this.lists.last_mut().filter(|_| is_open)
                && (body_is_labelled || !reader.ends_section(line, list))
            {
                list.values
                    .extend(values(line.trim_end_matches(|c| c == '}' && list.line.contains('{'))));
            } else if repair::is_underline(line) {
                is_open &= this.lists.last().is_some_and(|list| list.values.is_empty());
            } else if at_top && is_title(line, &uses) {
                title = title.or(Some(line));
                this.extras.comments.push((sheet.span(line), line.to_owned()));
            } else {
                is_open = false;
                this.rest.push(line);
            }
        }
        this.extras.assumptions.extend(title.map(repair::title_assumption));
        this.take_remarks(sheet);
        this
    }

    /// Says whether the lines below it add to it.
    fn add(&mut self, Label { field, key, value, .. }: Label<'a>, line: &'a str) -> bool {
        if super::detect::is_tuple(line) {
            self.lists.extend(List::tuple(line, value));
            return false;
        }
        let opens = value.starts_with('{') && !value.contains('}');
        let is_body =
            field == Field::Body || field == Field::Unknown && (value == "{" || has_arrow(value));
        if is_body {
            let is_bare =
                value == "{" || ["begin", "end"].iter().any(|it| value.eq_ignore_ascii_case(it));
            self.rest.extend((!value.is_empty() && !is_bare).then_some(value));
            self.lists.push(List { field: Field::Body, key, line, values: Vec::new() });
            return false;
        }
        self.lists.push(List { field, key, line, values: values(&value[usize::from(opens)..]) });
        field != Field::Remark && (value.is_empty() || opens)
    }

    /// Whether the first rule has a `{` before it, which its reader takes off.
    fn has_open_brace(&self, sheet: &Sheet) -> bool {
        !sheet.is_yacc && self.rest.iter().any(|line| line.starts_with('{') && !line.contains('}'))
    }

    fn take_remarks(&mut self, sheet: &Sheet) {
        for list in self.lists.extract_if(.., |list| list.field == Field::Remark) {
            self.extras.comments.push((sheet.span(list.line), list.line.to_owned()));
        }
    }

    /// Makes tests of the lists of accepted and rejected strings.
    pub(super) fn take_tests(&mut self, sheet: &Sheet) {
        let is_test = |list: &mut List<'_>| matches!(list.field, Field::Accepted | Field::Rejected);
        for list in self.lists.extract_if(.., is_test) {
            let line = repair::tests(list.field == Field::Accepted, list.values.into_iter());
            self.extras.footer.push((sheet.span(list.line), line));
        }
    }

    pub(super) fn has(&self, field: Field) -> bool {
        self.lists.iter().any(|list| list.field == field)
    }

    /// Whether known labels are several, and outnumber the others as they would in no settings file.
    pub(super) fn is_labelled(&self) -> bool {
        let known = self
            .lists
            .iter()
            .filter(|list| list.field.is_structure() && !list.line.starts_with('%'))
            .count();
        known > 1 && known * 2 > self.lists.len()
    }
}

impl<'a> List<'a> {
    /// A header line without a label is one list, or a tuple of them.
    pub(super) fn unlabelled(line: &'a str) -> Vec<List<'a>> {
        match super::detect::is_tuple(line) {
            true => List::tuple(line, line),
            false => vec![List { field: Field::Unknown, key: "", line, values: values(line) }],
        }
    }

    /// The parts of `({S, A}, {a, b}, P, S)`, without the name of the rules or transitions.
    fn tuple(line: &'a str, tuple: &'a str) -> Vec<List<'a>> {
        let mut depth = 0;
        let parts =
            tuple.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(tuple).split(
                |c: char| {
                    depth += i32::from(c == '{') - i32::from(c == '}');
                    c == ',' && depth == 0
                },
            );
        let mut parts: Vec<&str> = parts.map(trim).collect();
        if let Some(name) =
            parts.iter().position(|it| ["δ", "Δ", "delta", "D", "d", "P", "R"].contains(it))
        {
            parts.remove(name);
        }
        parts
            .into_iter()
            .map(|part| List { field: Field::Unknown, key: "", line, values: values(part) })
            .collect()
    }

    /// `3`, which many formats put before three things.
    pub(super) fn count(&self) -> Option<usize> {
        match self.values[..] {
            [number] if self.key.is_empty() => number.parse().ok(),
            _ => None,
        }
    }
}

/// The values that `field` has in all of `lists`. None if no list gives it.
pub(super) fn given<'a>(lists: &[List<'a>], field: Field) -> Option<Vec<&'a str>> {
    let mut lists = lists.iter().filter(|list| list.field == field).peekable();
    lists.peek()?;
    Some(lists.flat_map(|list| list.values.iter().copied()).collect())
}

/// `a b`, `a, b`, `{a, b}` or `[a b]`, without any quotes.
fn values(text: &str) -> Vec<&str> {
    let text = trim(text);
    let inner = |(open, close): (char, char)| text.strip_prefix(open)?.strip_suffix(close);
    let text = inner(('{', '}')).or(inner(('[', ']'))).filter(|it| *it != " ").unwrap_or(text);
    let has_quoted =
        text.starts_with(['\'', '"']) || text.contains("' '") || text.contains("\" \"");
    let words = || -> Box<dyn Iterator<Item = &str>> {
        match has_quoted {
            true => Box::new(sheet::split(text, ' ').into_iter().flat_map(|it| it.split('\t'))),
            false => Box::new(text.split(lex::is_blank)),
        }
    };
    // In `( ) , x` the comma is a symbol.
    let (commas, all) =
        (words().filter(|it| *it == ",").count(), words().filter(|it| !it.is_empty()).count());
    let has_symbol = commas == 1 && all > 3 && text.matches(',').count() == 1;
    let pieces =
        words().flat_map(|word| if has_symbol { vec![word] } else { sheet::split(word, ',') });
    let pieces = pieces.map(trim).filter(|it| !matches!(*it, "" | "∅"));
    pieces.map(|value| lex::unquote(value).filter(|it| !it.is_empty()).unwrap_or(value)).collect()
}

/// One of cfl's directives that an import carries over as it is.
pub(super) fn is_carried(line: &str) -> bool {
    let name = line.strip_prefix('%').and_then(|rest| rest.split(lex::is_blank).next());
    matches!(name, Some("accepts" | "rejects" | "form" | "equals"))
}

pub(super) fn has_arrow(line: &str) -> bool {
    sheet::unquoted(line).any(|(at, _)| lex::arrow(&line[at..]).is_some())
}

/// A line that only opens or closes something: `PDA {`, `}`, `End`, `grammar Calc;`.
fn is_bracket(line: &str) -> bool {
    let names = ["pda", "npda", "dpda", "cfg", "grammar", "automaton", "dfa", "nfa"];
    let first = atoms(line).next().unwrap_or_default().to_lowercase();
    let is_named = names.contains(&&*first) && !line.contains(['=', '|']) && !has_arrow(line);
    matches!(line, "{" | "}" | "};")
        || matches!(line, "End" | "END" | "Begin" | "BEGIN" | "end" | "begin")
        || is_named
            && (line.ends_with('{')
                || !line.contains(':') && line.ends_with(';')
                || line.len() == 3)
}

/// Prose of which other lines have little.
fn is_title(line: &str, uses: &Uses<'_>) -> bool {
    let is_prose = |word: &&str| {
        word.chars().filter(|c| c.is_lowercase()).count() > 1 && !uses.elsewhere(word)
    };
    let (prose, shared) =
        (atoms(line).filter(is_prose).count(), atoms(line).filter(|it| uses.elsewhere(it)).count());
    repair::may_be_title(line)
        && !line.contains(['|', '=', '{'])
        && line.split_once(':').is_none_or(|(head, _)| trim(head).contains(' '))
        && (prose > shared + 1
            || prose * 2 >= atoms(line).count() && shared == 0 && !line.contains(','))
}
