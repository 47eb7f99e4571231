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
    let mut tokens = Vec::new();
    for line in sheet.lines().into_iter().filter(|line| sheet.span(line).end <= rules.start) {
        tokens.extend(line.strip_prefix("%token").into_iter().flat_map(spellings));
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
    // The `[left]` of `sum[left]` names a value for the actions.
    let code = rules.of(sheet.text());
    dropped.extend(sheet::unquoted(code).filter_map(|(at, c)| {
        let is_glued =
            c == '[' && code[..at].ends_with(|c| lex::is_name_char(c) || "'\"".contains(c));
        let length = is_glued.then(|| code[at + 1..].find(|c| !lex::is_name_char(c)))??;
        code[at + 1 + length..]
            .starts_with(']')
            .then(|| Span::new(at, at + length + 2).shift(rules.start))
    }));
    dropped.into_iter().for_each(|span| sheet.blank(span));
    sheet.tokens.extend(tokens);
    if has_precedence {
        let note = "precedence declarations are dropped, so the grammar may be ambiguous";
        sheet.extras.assumptions.push(note.to_owned());
    }
}

/// What in a `%token` line would be misread in a rule: an alias, as in `PLUS "+"`, and a name such as
/// `LAMBDA`. Each comes with its token, in quotes.
fn spellings(line: &str) -> Vec<(String, String)> {
    let (mut found, mut name) = (Vec::new(), "");
    for word in sheet::split(line, ' ').into_iter().flat_map(|it| it.split('\t')) {
        if word.starts_with(char::is_alphabetic) {
            name = word;
        }
        if !name.is_empty() && (word.starts_with('"') || word == name && lex::spells_epsilon(word))
        {
            found.push((word.to_owned(), format!("'{name}'")));
        }
    }
    found
}

/// A body on one line, with each token in one spelling.
pub(super) fn respell(sheet: &Sheet, body: &str) -> String {
    let word = |word: &'_ str| match sheet.tokens.get(word) {
        Some(token) => token.clone(),
        None if word == r"'\\'" => r"'\'".to_owned(),
        None => word.to_owned(),
    };
    sheet::split(&body.replace('\t', " "), ' ')
        .into_iter()
        .map(word)
        .collect::<Vec<String>>()
        .join(" ")
}
