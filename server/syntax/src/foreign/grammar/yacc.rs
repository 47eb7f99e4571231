//! Taking from a yacc or Bison file all that is not its grammar.

use crate::foreign::sheet::{self, Sheet};
use crate::{Span, lex};

/// Blanks out the C code around the rules, and says where the rules are. None for another format.
pub(in crate::foreign) fn keep_rules(sheet: &mut Sheet) -> Option<Span> {
    let text = sheet.text();
    let fences: Vec<Span> = lex::lines(text).filter(|line| line.of(text).trim() == "%%").collect();
    let open = *fences.first()?;
    let close = fences.get(1).map_or(text.len(), |line| line.start);
    let rules = Span::new(open.end, close);
    let is_rule = |line: &str| {
        line.split_once(':')
            .is_some_and(|(head, body)| sheet::atoms(head).count() < 2 && !body.starts_with(":="))
    };
    rules.of(text).lines().find(|line| is_rule(line))?;
    let mut dropped = vec![open, Span::new(close, text.len())];
    let mut at = 0;
    while let Some(start) = text[at..open.start].find("%{").map(|found| at + found) {
        at = text[start..open.start].find("%}").map_or(open.start, |end| start + end + 2);
        dropped.push(Span::new(start, at));
    }
    dropped.into_iter().for_each(|span| sheet.blank(span));
    sheet.is_yacc = true;
    Some(rules)
}

/// Blanks out actions, types and precedence. What declares tokens or the start stays.
pub(in crate::foreign) fn drop_actions(sheet: &mut Sheet, rules: Span) {
    let (mut actions, mut depth, mut start) = (Vec::new(), 0, 0);
    for (at, c) in sheet::unquoted(sheet.text()) {
        match (c, depth) {
            ('{', 0) => (depth, start) = (1, at),
            ('{', _) => depth += 1,
            ('}', 1) => (depth, _) = (0, actions.push(Span::new(start, at + 1))),
            ('}', 2..) => depth -= 1,
            _ => {}
        }
    }
    if actions.iter().any(|&action| rules.contains(action)) {
        sheet.extras.assumptions.push("the actions in braces are dropped".to_owned());
    }
    actions.into_iter().for_each(|action| sheet.blank(action));

    let (mut dropped, mut has_precedence) = (Vec::new(), false);
    for line in sheet.lines().into_iter().filter(|line| sheet.span(line).end <= rules.start) {
        has_precedence |=
            ["%left", "%right", "%nonassoc", "%precedence"].iter().any(|it| line.starts_with(it));
        // Whatever has no rules is a token, declared or not.
        dropped.extend((!line.starts_with("%start")).then(|| sheet.span(line)));
    }
    let mut words = rules.of(sheet.text()).split_whitespace();
    while let Some(word) = words.next() {
        let last = if word == "%prec" {
            words.next()
        } else {
            word.starts_with("%empty").then(|| &word[..6])
        };
        dropped.extend(last.map(|last| sheet.span(sheet.join(word, last.trim_end_matches(';')))));
    }
    dropped.into_iter().for_each(|span| sheet.blank(span));
    if has_precedence {
        let note = "precedence declarations are dropped, so the grammar may be ambiguous";
        sheet.extras.assumptions.push(note.to_owned());
    }
}
