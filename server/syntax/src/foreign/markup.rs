//! What Markdown, HTML and word processors do to rules and transitions.

use super::sheet::{Sheet, trim};
use crate::Span;
use crate::parse::rule::find_arrow;

/// The last is the Symbol font's.
const BULLETS: [&str; 7] = ["- ", "* ", "• ", "•\t", "◦ ", "\u{f0b7} ", "\u{f0b7}\t"];

/// Blanks out fences, backticks and bullets. A sign is a bullet only if each rule or transition has it,
/// since `*` and `-` also mark states.
pub(super) fn strip(sheet: &mut Sheet) {
    let lines = sheet.lines();
    let is_item = |line: &&&str| find_arrow(line).is_some() || line.contains("δ(");
    let items: Vec<&str> = lines.iter().filter(is_item).copied().collect();
    let is_bullet = |bullet: &&str| items.iter().all(|line| line.starts_with(bullet));
    let bullet = BULLETS.into_iter().find(is_bullet).filter(|_| !items.is_empty());
    let mut marks: Vec<Span> = Vec::new();
    for line in lines {
        if line.strip_prefix("```").is_some_and(|name| name.chars().all(char::is_alphanumeric)) {
            marks.push(sheet.span(line));
            continue;
        }
        let rest = trim(bullet.and_then(|it| line.strip_prefix(it)).unwrap_or(line));
        let inner = rest.strip_prefix('`').and_then(|it| it.strip_suffix('`')).unwrap_or(rest);
        let (line, inner) = (sheet.span(line), sheet.span(inner));
        let ends = [Span::new(line.start, inner.start), Span::new(inner.end, line.end)];
        marks.extend(ends.into_iter().filter(|end| !end.is_empty()));
    }
    if !marks.is_empty() {
        sheet.extras.assumptions.push("bullets and code marks are skipped".to_owned());
    }
    marks.into_iter().for_each(|mark| sheet.blank(mark));
}

/// `S -&gt; aSb`, whose other signs may be escaped too.
pub(super) fn is_html_rule(line: &str) -> bool {
    let head = ["-&gt;", "&rarr;"].into_iter().find_map(|arrow| line.split_once(arrow));
    head.is_some_and(|(head, _)| head.split_whitespace().count() == 1) && find_arrow(line).is_none()
}
