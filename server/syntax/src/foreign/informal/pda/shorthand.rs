//! Transitions that leave something to their reader: `for x ∈ {a, b}`, and `push A` or `pop`.

use super::row::{Row, is_move};
use crate::foreign::{informal::prose::is_word, prelude::*};

/// The most transitions that one line may stand for.
const MOST_CASES: usize = 256;

/// By where a line's transitions end: each of its variables, and the symbols that it stands for.
pub(super) type Bindings<'a> = FxHashMap<usize, Vec<(&'a str, Vec<&'a str>)>>;

/// Takes each `for x ∈ {a, b}` off its line.
pub(super) fn take_bindings<'a>(
    tokens: Run<'a>,
    ledger: &mut Ledger,
) -> Result<(Vec<Token<'a>>, Bindings<'a>)> {
    let (mut rest, mut all) = (Vec::new(), Bindings::default());
    for line in tokens.lines() {
        let Some(at) = (2..line.len().min(96)).find(|&at| is_bound(line, at)) else {
            rest.extend(line);
            continue;
        };
        let end = line[..at].iter().rposition(|it| !it.is("for all any each every where ∀ ,"));
        let (code, words) = line.split_at(end.map_or(0, |end| end + 1));
        let binding = |part: Run<'a>| {
            let list = part.get(2..).filter(|_| part.starts("NAME ∈"))?.inside("{")?;
            Some((part[0].text(), list.split(|it| it.is(",")).map(Runs::text).collect_vec()))
        };
        let parts = line[at..line.len() - usize::from(line.ends_in("."))].cut(", and");
        let own: Option<Vec<_>> = parts.into_iter().map(binding).collect();
        let cases =
            |all: &[(&str, Vec<&str>)]| all.iter().fold(1, |n, it| it.1.len().saturating_mul(n));
        let Some(own) = own.filter(|it| code.ends_in(") }") && cases(it) <= MOST_CASES) else {
            let name = lex::excerpt(line[at].text());
            refuse!(
                line[at].span,
                "`{name}` stands for several symbols here. List them, as in `for {name} ∈ {{A, B}}`"
            );
        };
        ledger.remark(words);
        all.insert(code.span().end, own);
        rest.extend(code);
    }
    Ok((rest, all))
}

/// Whether the name at `at` is one that a transition on this line has, and now gets a range.
fn is_bound(line: Run<'_>, at: usize) -> bool {
    let is_listed = line[at..].starts("NAME ∈ {") || line[at..].starts("NAME ∈ NAME");
    let is_any = line[at - 2].is("for") && line[at - 1].is("all any") || line[at - 1].is("∀");
    (is_listed || is_any && is_upper(line[at].text()))
        && is_move(&line[..at])
        && line[..at]
            .find(")")
            .is_some_and(|end| line[..end].iter().any(|it| it.text() == line[at].text()))
}

/// A row for each case. The rows are arranged.
pub(super) fn expand<'a>(rows: Vec<Row<'a>>, bindings: &Bindings<'_>) -> Vec<Row<'a>> {
    let cases = |row: Row<'a>| {
        let own = bindings.get(&row.line.span().end).into_iter().flatten();
        own.fold(vec![row], |rows, (name, symbols)| {
            let case = |(mut row, symbol): (Row<'a>, &&str)| {
                [1, 2, 4]
                    .into_iter()
                    .for_each(|at| row.fields[at] = row.fields[at].replace(name, symbol));
                row
            };
            rows.into_iter().cartesian_product(symbols).map(case).collect()
        })
    };
    rows.into_iter().flat_map(cases).collect()
}

/// What a last field says in words: the symbols that go on the stack, and whether the top stays.
pub(super) type Action = (String, bool);

/// Empties each last field that names an action.
pub(super) fn take_actions(rows: &mut [Row<'_>]) -> Vec<Option<Action>> {
    const STAYS: [&str; 8] =
        ["no change", "none", "nop", "noop", "no-op", "skip", "unchanged", "no operation"];
    let action = |field: &str| {
        let (verb, rest) = field.split_once([' ', '(']).unwrap_or((field, ""));
        match (&*verb.to_lowercase(), rest.trim_end_matches(')')) {
            ("push", symbols) if !symbols.is_empty() => Some((symbols.to_owned(), true)),
            ("pop", symbols) => Some((symbols.to_owned(), false)),
            _ => STAYS.contains(&&*field.to_lowercase()).then(|| (String::new(), true)),
        }
    };
    let has_actions =
        rows.iter().any(|row| action(&row.fields[4]).is_some_and(|it| it != (String::new(), true)));
    let take = |row: &mut Row<'_>| {
        action(&row.fields[4]).filter(|_| has_actions).inspect(|_| row.fields[4].clear())
    };
    rows.iter_mut().map(take).collect()
}

/// Writes what each action pushes. The rows are arranged, and their popped symbol is the top.
pub(super) fn perform(
    rows: &mut [Row<'_>],
    actions: Vec<Option<Action>>,
    ledger: &mut Ledger,
) -> Result<()> {
    for (Row { fields: [_, _, top, _, push], line, .. }, action) in rows.iter_mut().zip(actions) {
        let Some((symbols, stays)) = action else { continue };
        let has_top = !top.is_empty() && !spells_epsilon(top) && !may_be_epsilon(top);
        // `push AZ` on Z may put that Z back, or a second one.
        let is_clear = match stays {
            true => !has_top || symbols == *top || !symbols.ends_with(&**top),
            false => has_top && (symbols.is_empty() || symbols == *top),
        };
        ensure!(
            is_clear && push.is_empty(),
            line.span(),
            "this line names an action, but what it leaves on the stack cannot be told. Write the symbols that replace the top, or ε"
        );
        let kept = [&*symbols, if has_top { top } else { "" }].join(" ");
        *push = if stays { kept.trim().to_owned() } else { String::new() };
        push.extend(push.is_empty().then_some('ε'));
        ledger.assume("`push` keeps the top of the stack under its symbols, and `pop` removes it");
    }
    Ok(())
}

/// Takes the words out of `p: read a, pop X, push Y, go to q`.
pub(super) fn without_verbs<'a>(tokens: Run<'a>, ledger: &mut Ledger) -> Vec<Token<'a>> {
    let mut kept = Vec::new();
    for line in tokens.lines() {
        let is_verb = |at: usize| {
            line[at].is("read pop push go goto") || at > 0 && line[at - 1..].starts("go to")
        };
        let has_words = || (1..line.len()).any(|at| !is_verb(at) && is_word(line[at].text()));
        let is_worded = line.starts("NAME … read … , pop … , push") && !has_words();
        for (at, token) in line.iter().enumerate() {
            // With its colon, the state would pass for a label.
            match is_worded && at > 0 && (is_verb(at) || at == 1 && token.is(":")) {
                true => ledger.enter([token], Role::Markup),
                false => kept.push(*token),
            }
        }
    }
    kept
}
