//! Markdown, and the bullets of a slide. `*`, `-` and `|` are also symbols, so a sign counts as
//! markup only where a symbol could not stand.

use super::scan;
use crate::foreign::informal::{labels, labels::Field, prose};
use crate::{foreign::prelude::*, parse::rule::find_arrow};

/// The last is the Symbol font's.
const BULLETS: [char; 9] = ['•', '◦', '▪', '‣', '●', '○', '■', '–', '\u{f0b7}'];

pub(super) fn is_fence(line: &str) -> bool {
    let name = line.strip_prefix("```").or(line.strip_prefix("~~~"));
    name.is_some_and(|name| name.chars().all(char::is_alphanumeric))
}

/// The lines that are not within fences. None unless a text starts as prose or with a fence, since
/// a program's comment may hold fences too.
pub(super) fn outside_fences(text: &str) -> Vec<Span> {
    let (mut is_inside, mut has_fence) = (false, false);
    let lines = lex::lines(text).map(|line| lex::trim(text, line)).filter(|line| {
        let is_fence = is_fence(line.of(text));
        (is_inside, has_fence) = (is_inside != is_fence, has_fence || is_fence);
        is_fence || !is_inside && !line.is_empty()
    });
    let lines: Vec<Span> = lines.collect();
    let is_program = |line: &Span| line.of(text).starts_with("/*") || line.of(text) == "%%";
    if has_fence && !lines.iter().any(is_program) { lines } else { Vec::new() }
}

pub(super) fn filter(text: &str) -> Vec<TextEdit> {
    let lines = scan::code_lines(text).map(|line| (line, line.of(text))).collect_vec();
    let is_marked = |line: &str| wrapped(line.trim_start_matches(['-', '+', '•', ' '])).is_some();
    let is_starred = |line: &str| line.strip_prefix("* ").and_then(wrapped).is_some();
    let is_bold = |rest: &str| rest.starts_with("**") && wrapped(rest).is_some();
    let has_italics = lines.iter().any(|it| has_italic_head(it.1));
    let is_markdown = has_italics
        || lines
            .iter()
            .any(|it| is_fence(it.1) || is_table_rule(it.1) || is_marked(it.1) || is_starred(it.1))
        || scan::any(text, |before, rest| !before.ends_with(|c| c != ' ') && is_bold(rest));
    // `*` and `>` also mark states, and `-` may go on with a rule.
    let items = lines.iter().map(|it| it.1).filter(|it| is_item(it)).collect_vec();
    let is_bullet = |sign: &&str| !items.is_empty() && items.iter().all(|it| it.starts_with(sign));
    let bullets = ["* ", "> ", "+ ", "- "].into_iter().filter(|it| is_markdown || is_bullet(it));
    let (bullets, mut edits, mut is_table, mut columns) =
        (bullets.collect_vec(), vec![], false, None);
    for (index, &(line, code)) in lines.iter().enumerate() {
        let is_heading = lines.get(index + 1).is_some_and(|next| is_table_rule(next.1));
        is_table = code.contains('|') && (is_table || is_heading);
        columns = if is_heading { rule_column(code) } else { columns.filter(|_| is_table) };
        let is_listed = code.starts_with("- ")
            && (is_item(code) || code.contains([':', '=', ',']) || code.contains(" is "));
        let rest = code.strip_prefix(BULLETS).filter(|rest| rest.starts_with(lex::is_blank));
        let rest = rest.or_else(|| bullets.iter().find_map(|bullet| code.strip_prefix(bullet)));
        let is_empty_quote = code == ">" && bullets.contains(&"> ");
        let rest = rest.or(code.get(1..).filter(|_| is_listed || is_empty_quote));
        let own = Span::new(line.end - rest.unwrap_or(code).trim_start().len(), line.end);
        if is_fence(code) || is_table && is_table_rule(code) {
            edits.push(TextEdit::replace(line, ""));
        } else if is_heading && columns.is_some() || is_subheading(own.of(text)) {
            edits.push(TextEdit::insert(line.start, "// "));
        } else if is_markdown || is_table || rest.is_some() {
            edits.extend(rest.map(|_| TextEdit::replace(Span::new(line.start, own.start), "")));
            let borders = if is_table { borders(own.of(text), columns) } else { Vec::new() };
            edits.extend(inline(text, own, &borders, has_italics));
        }
    }
    edits
}

fn is_item(line: &str) -> bool {
    find_arrow(line).is_some() || line.contains("δ(") || line.contains("\\to")
}

/// For a table with a column of whole rules: how many columns stand before that, and after it.
fn rule_column(heading: &str) -> Option<(usize, usize)> {
    let cells: Vec<&str> = heading.trim_matches('|').split('|').take(5).collect();
    let is_rules = |cell: &&str| labels::field(cell.trim_matches([' ', '*'])) == Some(Field::Body);
    let at = cells.iter().position(is_rules).filter(|&at| at < 2 && cells.len() < 4)?;
    Some((at, cells.len() - 1 - at))
}

/// The parts of a table's row that go or change: the start and length of each, and its new text.
fn borders(row: &str, columns: Option<(usize, usize)>) -> Vec<(usize, usize, &'static str)> {
    let bars = row.match_indices('|').map(|it| it.0).filter(|&at| !row[..at].ends_with('\\'));
    let (outer, inner): (Vec<usize>, Vec<usize>) =
        bars.partition(|&at| at == 0 || at + 1 == row.len());
    // A line that starts with `#` would be a comment.
    let edge = |at: usize| match row[at + 1..].split('|').next().filter(|it| it.trim() == "#") {
        Some(cell) => (at, 1 + cell.len(), "No "),
        None => (at, 1, ""),
    };
    let mut borders: Vec<_> = outer.into_iter().map(edge).collect();
    if let Some((before, after)) = columns.filter(|it| inner.len() >= it.0 + it.1) {
        let is_number = |at: usize| row[..at].chars().all(|c| c.is_numeric() || "|. ".contains(c));
        let is_head = |at: usize| {
            row[at + 1..].split_whitespace().next() == Some(row[..at].trim_matches(['|', ' ']))
        };
        match inner.first().filter(|_| before > 0) {
            Some(&at) if !is_item(row) => borders.push((at, 1, "→")),
            Some(&at) if is_number(at) || is_head(at) => borders.insert(0, (0, at + 1, "")),
            _ => {}
        }
        borders.extend(inner.get(inner.len() - after).map(|&at| (at, 1, "  //")));
    }
    borders
}

/// `|---|:--:|`
fn is_table_rule(line: &str) -> bool {
    let has_dashes = ["--", ":-", "-:"].iter().any(|it| line.contains(it));
    line.contains('|') && has_dashes && line.chars().all(|c| "|-:+ ".contains(c))
}

/// The mark that `rest` starts with, and where it closes.
fn wrapped(rest: &str) -> Option<(&'static str, usize)> {
    let mark = ["***", "**", "`", "__", "*", "_"].into_iter().find(|it| rest.starts_with(it))?;
    let inner = lex::window(&rest[mark.len()..]).split_once(mark)?.0;
    // The last three are symbols too, so they must hold a whole rule, or a label.
    let is_rule = is_upper(inner) && inner.ends_with(char::is_alphanumeric) && is_item(inner);
    let is_label = inner.strip_suffix(':').is_some_and(|it| it.split(' ').any(prose::is_word));
    let is_mark = List("*** ** `").has(mark)
        || is_label && !is_item(inner)
        || is_rule && rest.len() == inner.len() + 2 * mark.len();
    let is_tight = !inner.is_empty() && inner.trim() == inner;
    (is_mark && is_tight).then_some((mark, mark.len() + inner.len()))
}

/// The symbols in italics that `rest` starts with.
fn italic(rest: &str) -> Option<&str> {
    let inner = lex::window(rest).strip_prefix('*')?.split_once('*')?.0;
    Some(inner).filter(|it| !it.is_empty() && it.chars().all(|c| lex::is_name_char(c) || c == '\''))
}

/// `*S* → a*S*b`
fn has_italic_head(line: &str) -> bool {
    let line = line.trim_start_matches(['>', '-', ' ']);
    italic(line).is_some_and(|head| lex::arrow(line[head.len() + 2..].trim_start()).is_some())
}

/// `**Push phase**`, which is no label.
fn is_subheading(line: &str) -> bool {
    let inner = line.strip_prefix("**").and_then(|it| it.strip_suffix("**")).unwrap_or_default();
    let is_label = |word: &str| labels::field(word).is_some_and(|it| it.is_structure());
    let words = || inner.trim_end_matches(':').split([' ', '(', ')']);
    words().any(prose::is_word)
        && words().all(|it| it.chars().all(char::is_alphanumeric) && !is_label(it))
}

/// Whether the rest of a line is words in italics.
fn is_aside(rest: &str) -> bool {
    let inner = ['*', '_'].iter().find_map(|&mark| rest.strip_prefix(mark)?.strip_suffix(mark));
    let inner = inner.filter(|it| it.trim() == *it && !it.contains(['*', '|']) && !is_item(it));
    inner.is_some_and(|it| it.split([' ', '(', ')']).any(prose::is_word))
}

fn inline(
    text: &str,
    line: Span,
    borders: &[(usize, usize, &str)],
    has_italics: bool,
) -> Vec<TextEdit> {
    // The open marks, each with the length of the line from its closer, and whether it holds a rule.
    let mut open: Vec<(&str, usize, bool)> = Vec::new();
    scan::edits(text, line, &mut |before, rest| {
        let in_code = open.last().is_some_and(|it| it.0 == "`");
        if let Some((mark, _, is_rule)) = open.pop_if(|it| it.1 == rest.len()) {
            // What follows a marked rule says something about it.
            let after = rest[mark.len()..].trim_start_matches([' ', ':']);
            let is_worded =
                rest[mark.len()..].starts_with(':') && after.split(' ').any(prose::is_word);
            let is_remark =
                is_rule && (is_lower(after) || is_worded) && !after.contains(['→', '>']);
            return Some((mark.len(), if is_remark { "  //" } else { "" }.to_owned()));
        } else if let Some(name) = italic(rest).filter(|_| has_italics) {
            return Some((name.len() + 2, name.to_owned()));
        } else if is_aside(rest) && before.ends_with(' ') {
            open.push(("*", 1, false));
            return Some((1, "// ".to_owned()));
        } else if let Some((mark, end)) = wrapped(rest).filter(|_| !in_code) {
            let is_first = before.chars().all(|c| c.is_ascii_digit() || ".) ".contains(c));
            let is_rule = is_first && find_arrow(&rest[1..end]).is_some();
            open.push((mark, rest.len() - end, is_rule));
            return Some((mark.len(), String::new()));
        }
        let border = borders.iter().find(|it| it.0 == before.len()).map(|it| (it.1, it.2.into()));
        border
            .or(matches!(rest.as_bytes(), [b'\\', b'|' | b'*', ..]).then(|| (2, rest[1..2].into())))
    })
}
