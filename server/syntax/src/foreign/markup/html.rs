//! A web page's source: `<li>S &rarr; aSb | &epsilon;</li>`.

use super::scan;
use crate::foreign::prelude::*;

const ENTITIES: &str = "rarr:→ rArr:⇒ gt:> lt:< amp:& quot:\" apos:' nbsp:\u{200b} epsilon:ε epsi:ε lambda:λ Lambda:Λ delta:δ Sigma:Σ Gamma:Γ mid:| vert:| mdash:— ndash:– empty:∅ hellip:… le:≤ ge:≥ ne:≠ isin:∈ cup:∪ cap:∩";
const BLOCKS: List = List("br p li ul ol div pre h1 h2 h3 h4 tr table tbody thead html body");
const INLINE: List = List("b i em strong code tt span var td th sub");

pub(super) fn filter(text: &str) -> Vec<TextEdit> {
    // An escaped arrow, ε or δ shows a page. Tags alone may be the terminals of a grammar of HTML.
    let is_paragraph = |line: &str| line.starts_with("<p>") && line.ends_with("</p>");
    let shows = |before: &str, rest: &str| match entity(rest) {
        Some((_, '→' | '⇒')) => scan::is_before_arrow(before),
        Some((_, '>')) => before.ends_with(['-', '=']) && scan::is_before_arrow(before),
        Some((_, sign)) => "ελδ".contains(sign),
        None if rest.starts_with("<br") => before.ends_with('ε'),
        None => before.is_empty() && is_paragraph(rest) && !rest.contains("::="),
    };
    if !text.contains(['&', '<']) || !scan::any(text, shows) {
        return Vec::new();
    }
    let is_closed = |name: &&str| *name == "br" || text.contains(&format!("</{name}>"));
    let tags: Vec<&str> = BLOCKS.words().chain(INLINE.words()).filter(is_closed).collect();
    let step = &mut |_: &str, rest: &str| {
        if let Some((length, sign)) = entity(rest) {
            return Some((length, sign.to_string().replace('\u{200b}', " ")));
        }
        let tag = lex::window(rest).strip_prefix('<')?.split_once('>')?.0;
        let name = tag.trim_matches('/').split(' ').next().filter(|name| tags.contains(name))?;
        let new = scan::look_up("sub:_ /td:\t /th:\t", tag).or(BLOCKS.has(name).then_some("\n"));
        Some((tag.len() + 2, new.unwrap_or_default().to_owned()))
    };
    scan::code_lines(text).flat_map(|line| scan::edits(text, line, step)).collect()
}

/// Each entity, whatever the text shows.
pub(super) fn entities(text: &str) -> Vec<TextEdit> {
    let step = &mut |_: &str, rest: &str| entity(rest).map(|it| (it.0, it.1.to_string()));
    scan::edits(text, Span::new(0, text.len()), step)
}

/// The length of the entity that `rest` starts with, and its character.
fn entity(rest: &str) -> Option<(usize, char)> {
    let name = rest[..rest.floor_char_boundary(12)].strip_prefix('&')?.split_once(';')?.0;
    let number = |digits, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    let sign = match (name.strip_prefix("#x"), name.strip_prefix('#')) {
        (Some(digits), _) => number(digits, 16),
        (_, Some(digits)) => number(digits, 10),
        _ => scan::look_up(ENTITIES, name)?.chars().next(),
    };
    Some((name.len() + 2, sign.filter(|sign| !sign.is_control())?))
}
