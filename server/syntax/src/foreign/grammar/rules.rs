//! Finding a foreign grammar's rules among its lines: the arrow, the line breaks, the terminators.

use rustc_hash::FxHashSet;

use crate::foreign::labels::{self, Field};
use crate::foreign::sheet::{self, Sheet, trim};
use crate::foreign::{Remark, code};
use crate::lex;
use crate::parse::rule::find_arrow;

/// Both parts are slices of the sheet. The body may take several lines.
#[derive(Clone, Copy)]
pub(super) struct Rule<'a> {
    pub(super) head: &'a str,
    pub(super) body: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrow {
    /// Any of cfl's own.
    Native,
    Other(&'static str),
}

pub(super) struct Rules<'a> {
    pub(super) rules: Vec<Rule<'a>>,
    /// The lines above and below the rules.
    pub(super) outside: Vec<&'a str>,
    pub(super) terminator: Option<char>,
    pub(super) assumptions: Vec<String>,
}

pub(super) const FORM: &str = "A rule is written `S -> aSb | ε`";

impl Arrow {
    /// cfl's arrows if any rule has one, and else the one that most lines have.
    pub(super) fn of(lines: &[&str]) -> Arrow {
        let count = |arrow: Arrow| {
            let is_rule = |line: &&&str| {
                let is_label = !line.ends_with(';')
                    && !line.contains('|')
                    && labels::label(line)
                        .is_some_and(|it| it.is_firm && it.field != Field::Unknown);
                arrow.rule(line).is_some() && (arrow == Arrow::Native || !is_label)
                    || arrow.strip(line).is_some()
            };
            lines.iter().filter(is_rule).count()
        };
        let has_native = |line: &&str| {
            labels::label(line)
                .is_some_and(|it| Arrow::Native.rule(it.value.trim_start_matches('{')).is_some())
        };
        if count(Arrow::Native) > 0 || lines.iter().any(has_native) {
            return Arrow::Native;
        }
        let others = [">", "–", "-", "=", ":", ":="].map(Arrow::Other);
        others.into_iter().max_by_key(|&arrow| count(arrow)).unwrap_or(Arrow::Native)
    }

    /// `text` after the arrow that it starts with.
    pub(super) fn strip(self, text: &str) -> Option<&str> {
        match self {
            Arrow::Native => lex::arrow(text).map(|length| &text[length..]),
            Arrow::Other(arrow) => text.strip_prefix(arrow),
        }
    }

    /// The rule that `line` starts.
    pub(super) fn rule(self, line: &str) -> Option<Rule<'_>> {
        let line = sheet::unnumbered(line).unwrap_or(line);
        let end = match self {
            Arrow::Native => find_arrow(line)?.start,
            Arrow::Other(arrow) => {
                let is_name =
                    |c: char| lex::is_name_char(c) || c == '\'' || c == '-' && arrow != "-";
                lex::angle_name(line).or(line.find(|c| !is_name(c)))?
            }
        };
        let (head, rest) = (trim(&line[..end]), line[end..].trim_start_matches(lex::is_blank));
        is_head(head).then_some(Rule { head, body: self.strip(rest)? })
    }
}

/// A transition's left side is none.
fn is_head(text: &str) -> bool {
    let plain =
        &text[..text.find(['[', '{']).filter(|_| text.ends_with([']', '}'])).unwrap_or(text.len())];
    lex::angle_name(text) == Some(text.len())
        || !text.is_empty()
            && !text.contains(char::is_whitespace)
            && !text.starts_with(['\'', '"', '#', '%'])
            && !plain.contains([',', '(', ')', '|', '=', ':', ';', '{', '/'])
}

pub(super) fn find<'a>(
    sheet: &'a Sheet,
    lines: &[&'a str],
    arrow: Arrow,
) -> Result<Rules<'a>, Remark> {
    let lines = without_braces(lines, arrow);
    let starts = lines
        .iter()
        .filter(|line| arrow.rule(line).is_some() || arrow.strip(line).is_some())
        .count();
    let ending = |end: char| lines.iter().filter(|line| line.ends_with(end)).count();
    let mut end = [';', '.'].into_iter().find(|&end| ending(end) >= (starts.max(2) - 1));
    let mut found =
        Rules { rules: Vec::new(), outside: Vec::new(), terminator: None, assumptions: Vec::new() };
    let (mut below, mut wraps) = (None, false);
    let mut lines = lines.into_iter().peekable();
    while let Some(line) = lines.next() {
        let last = found.rules.last().copied().filter(|_| below.is_none());
        let rule = if let Some(rule) = arrow.rule(line) {
            rule
        } else if let Some(body) =
            lines.peek().and_then(|next| arrow.strip(next)).filter(|_| is_head(line))
        {
            lines.next();
            Rule { head: line, body }
        } else if let Some((last, body)) = last
            .zip(arrow.strip(line))
            .filter(|(last, _)| sheet.indent(line) > sheet.indent(last.head))
        {
            Rule { head: last.head, body }
        } else if let Some(last) =
            last.filter(|last| trim(sheet.between(last.body, line)).is_empty())
            && let Some(is_guess) = continues(sheet, last, line, arrow, end)
        {
            wraps |= is_guess;
            found.rules.pop();
            Rule { head: last.head, body: sheet.join(last.body, line) }
        } else if find_arrow(line).is_some() {
            return Err(not_a_rule(sheet, line));
        } else {
            below = below.or(last.map(|_| line));
            found.outside.push(line);
            continue;
        };
        if let Some(line) = below {
            return Err(not_a_rule(sheet, line));
        }
        found.rules.push(rule);
    }
    found
        .assumptions
        .extend(wraps.then(|| "an indented line continues the alternative above it".to_owned()));
    found.rules = found.rules.into_iter().flat_map(|rule| apart(rule, arrow, end)).collect();
    end = end.or(Some(',')).filter(|&end| {
        let (last, rest) = found.rules.split_last().unzip();
        let ends = |rule: &Rule<'_>| trim(rule.body).ends_with(end);
        rest.unwrap_or_default().iter().all(ends)
            && (found.rules.len() > 1 || last.is_some_and(ends))
    });
    // In yacc the `;` is optional.
    found.terminator = end.or(sheet.is_yacc.then_some(';'));
    if let Some(end) = found.terminator {
        found
            .rules
            .iter_mut()
            .for_each(|it| it.body = trim(it.body).strip_suffix(end).unwrap_or(it.body));
    }
    Ok(found)
}

/// Some if `line` goes on with `last`, and true if that is a guess.
fn continues(
    sheet: &Sheet,
    last: Rule<'_>,
    line: &str,
    arrow: Arrow,
    end: Option<char>,
) -> Option<bool> {
    let so_far = last.body.trim_end();
    let is_open = sheet.is_yacc || end.is_some_and(|end| !so_far.ends_with(end));
    let is_indented = sheet.indent(line) > sheet.indent(last.head);
    let is_sure = line.starts_with('|')
        || so_far.ends_with('\\')
        || is_indented && (so_far.ends_with('|') || so_far.is_empty())
        || is_open && find_arrow(line).is_none();
    // After `->`, such a line is as likely an alternative without its bar.
    let is_bnf = arrow != Arrow::Native || sheet.between(last.head, last.body).contains("::=");
    (is_sure || is_indented && is_bnf && find_arrow(line).is_none()).then_some(!is_sure)
}

/// `{S -> aA` … `A -> b}`
fn without_braces<'a>(lines: &[&'a str], arrow: Arrow) -> Vec<&'a str> {
    let mut lines = lines.to_vec();
    let opens =
        |line: &&str| line.strip_prefix('{').is_some_and(|rest| arrow.rule(trim(rest)).is_some());
    if let Some(first) = lines.iter().position(opens)
        && let Some(last) =
            lines.iter().rposition(|line| line.ends_with('}')).filter(|&it| it >= first)
    {
        lines[first] = trim(&lines[first][1..]);
        lines[last] = trim(&lines[last][..lines[last].len() - 1]);
    }
    lines.retain(|line| !line.is_empty());
    lines
}

/// `S -> aA; A -> b` is two rules.
fn apart(rule: Rule<'_>, arrow: Arrow, end: Option<char>) -> Vec<Rule<'_>> {
    /// No head is longer, and looking no further keeps a long line linear.
    const LONGEST: usize = 128;
    let (mut rules, mut head, mut start) = (Vec::new(), rule.head, 0);
    let separates = |c: char| Some(c) == end || arrow == Arrow::Native && matches!(c, ';' | ',');
    for (at, _) in sheet::unquoted(rule.body).filter(|&(_, c)| separates(c)) {
        let rest = &rule.body[at + 1..rule.body.floor_char_boundary(at + LONGEST).max(at + 1)];
        if let Some(next) = arrow.rule(rest.trim_start()).filter(|_| at >= start) {
            rules.push(Rule { head, body: &rule.body[start..at + 1] });
            (head, start) = (next.head, at + 1 + rest.len() - next.body.len());
        }
    }
    rules.push(Rule { head, body: &rule.body[start..] });
    rules
}

pub(super) fn not_a_rule(sheet: &Sheet, line: &str) -> Remark {
    let message = match find_arrow(line).map(|arrow| trim(&line[..arrow.start])) {
        Some(left) if left.contains('[') && left.contains('=') => {
            crate::foreign::FEATURES.to_owned()
        }
        Some(left) if !left.is_empty() => context_sensitive(left),

        _ => format!("{} is neither a rule nor a header line that cfl knows. {FORM}", code(line)),
    };
    sheet.remark(line, message)
}

pub(super) fn context_sensitive(left: &str) -> String {
    format!(
        "the left side {} is several symbols, so this rule is not context-free. {FORM}",
        code(left)
    )
}

/// Rules without arrows, as many compiler courses write them: the terminals and the variables, each
/// after their count, the start, and the count of the rules. A rule is a head and then its body.
pub(super) fn counted<'a>(lines: &[&'a str]) -> Option<(Vec<&'a str>, &'a str, Vec<Rule<'a>>)> {
    let block = |lines: &[&'a str]| -> Option<(Vec<&'a str>, usize)> {
        let count: usize = lines.first()?.parse().ok()?;
        Some((lines[1..].get(..count)?.to_vec(), count + 1))
    };
    let (first, taken) = block(lines)?;
    let (second, more) = block(&lines[taken..])?;
    let (&start, rest) = lines[taken + more..].split_first()?;
    let (rules, _) = block(rest).filter(|(_, taken)| *taken == rest.len())?;
    let (terminals, variables) =
        if first.contains(&start) { (second, first) } else { (first, second) };
    let variables: FxHashSet<&str> = variables.into_iter().collect();
    let rule = |line: &'a str| {
        let (head, body) = line.split_at(line.find(lex::is_blank).unwrap_or(line.len()));
        variables.contains(head).then_some(Rule { head, body })
    };
    Some((terminals, start, rules.into_iter().map(rule).collect::<Option<_>>()?))
}
