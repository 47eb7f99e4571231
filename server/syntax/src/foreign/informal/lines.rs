//! An informal file's lines, with one thing on each: comments and remarks are taken off, and a
//! line that declares several things is cut.

use super::labels::{self, Field, VERBS};
use super::prose::{self, Judge};
use crate::foreign::prelude::*;

pub(crate) const TESTS: &str = "`%% accepted` and `%% rejected` lines are tests, in which `_` is ε";

pub(super) fn of<'a>(tokens: Run<'a>, ledger: &mut Ledger) -> (Vec<Run<'a>>, Judge<'a>) {
    let mut lines = tokens.lines().collect_vec();
    let are_hashed = are_hashed_rules(&lines);
    ledger.assume_all(are_hashed.then_some("`#` starts each rule, and no comment"));
    let hashed = lines.iter_mut().filter(|line| are_hashed && line[0].is("#"));
    ledger.enter(hashed.filter_map(|line| line.split_off_first()), Role::Markup);
    take_numbers(&mut lines, ledger);
    let has_hash = lines.iter().any(|line| !line[0].is("# % ;") && line.has("#"));
    let is_directive = |line: Run<'_>| is_carried(line) || line.starts("% ~symbols");
    for line in lines.extract_if(.., |line| is_comment(line, has_hash) || is_directive(line)) {
        let tests = test_line(line.text()).inspect(|_| ledger.assume(TESTS));
        let carried = tests.or(is_carried(line).then(|| line.text().to_owned()));
        match carried.is_some() || is_directive(line) {
            true => ledger.enter(line, Role::Declaration),
            false => ledger.remark(line),
        }
        ledger.extras.footer.extend(carried.map(|it| (line.span(), it)));
    }
    let (judge, mut pieces) = (Judge::of(&lines), Vec::new());
    for mut line in lines {
        // `2. Σ = {a, b}`
        let (number, rest) = line.split_at(line.numbering());
        if !number.is_empty() && !rest.has(Arrow) && (rest.ends_in(":") || is_declaration(rest)) {
            ledger.enter(number, Role::Markup);
            line = rest;
        }
        let is_item = |code: Run<'_>| code.atoms().count() > 1 && !code.atoms().any(prose::is_word);
        let end = judge
            .remark(line)
            .filter(|&at| is_item(&line[..at]) || !judge.is_sentence(line, false));
        // In a list of states, brackets hold marks such as `(start)`.
        let has_marks = || labels::label(line).is_some_and(|it| it.field == Field::States);
        let end = end.filter(|&at| !(line[at].is("( [") && has_marks()));
        let (code, remark) = line.split_at(end.unwrap_or(line.len()));
        let mark = remark.first().filter(|it| !it.is("#"));
        ledger.assume_all(mark.map(|_| "remarks beside the rules are kept as comments"));
        ledger.remark(remark);
        pieces.extend(clauses(code, &judge, ledger).into_iter().filter(|it| !it.is_empty()));
    }
    (pieces, judge)
}

/// Takes off numbers that have no sign after them, if they count the rules from 0 or 1.
fn take_numbers(lines: &mut [Run<'_>], ledger: &mut Ledger) {
    let is_rule = |it: Run<'_>| it.starts("NUMBER NAME ARROW") && is_upper(it[1].text());
    let numbered = lines.iter_mut().filter(|it| it[0].number().is_some()).collect_vec();
    let [first, _, ..] = &numbered[..] else { return };
    let start = usize::from(!first[0].is("0"));
    let counts = |(line, number): (&&mut Run<'_>, usize)| {
        line[0].number() == Some(number) && (is_rule(line) || line.has_at(1, Bar))
    };
    if is_rule(first) && numbered.iter().zip(start..).all(counts) {
        ledger.enter(numbered.into_iter().filter_map(|line| line.split_off_first()), Role::Markup);
    }
}

fn is_comment(line: Run<'_>, has_hash: bool) -> bool {
    // A list of stack symbols may start with `#`.
    let is_list = || has_hash && line.atoms().all(|atom| atom.chars().count() < 3);
    // Markdown's `## Final states`.
    let heading = || labels::field(line.leading("#").1.text()).filter(|_| line.starts("# ~#"));
    let is_heading = || matches!(heading(), Some(Field::Start | Field::Final));
    match line[0].text() {
        "#" => !is_hashed_label(line) && !is_list() && !is_heading(),
        ";" => line.len() > 1,
        "Slide" | "Page" => line.starts("NAME NUMBER") && !line.has((Arrow, "= ,")),
        "FIRST" | "FOLLOW" | "First" | "Follow" => line.starts("NAME ( … ) = {"),
        "Format" | "Notation" => {
            line.has_at(1, ":") && line.atoms().filter(|it| prose::is_word(it)).count() > 3
        }
        // These say that there is no move.
        "(" if line.starts("( all other … ) none") => true,
        "δ" if line.starts("δ ( … ) = ∅") || line.starts("δ ( … ) = { }") => {
            line.count("=") == 1 && line.count("(") == 1
        }
        // A run, move by move.
        "⊢" => true,
        _ if line.starts("( … ) ⊢ ( NAME , … , … )")
            || line.starts("NAME : ( … ) ⊢ ( NAME , … , … )") =>
        {
            true
        }
        _ if line.within(8).starts("… L ~( NAME ) = {")
            || line.within(8).starts("… N ~( NAME ) = {") =>
        {
            !line.has(Arrow)
        }
        _ => crate::is_comment(line.text()) || line.text().starts_with("-- "),
    }
}

/// One of cfl's directives that an import carries over as it is.
pub(crate) fn is_carried(line: Run<'_>) -> bool {
    line.starts("% ~NAME") && line[1].is("accepts rejects form equals language hints")
}

/// `#F = {q1}` or `#states`.
pub(crate) fn is_hashed_label(line: Run<'_>) -> bool {
    let Some(Some(it)) = line.starts("# ~NAME").then(|| labels::label(line)) else { return false };
    let is_letter = it.field == Field::Unknown && it.key.chars().count() < 3 && line.has("=");
    is_letter || it.field.is_structure() && (it.is_firm || it.value.is_empty())
}

/// Two or more lines, each like `# A = B 'c'`. With one of cfl's arrows they are commented out.
pub(crate) fn are_hashed_rules(lines: &[Run<'_>]) -> bool {
    let rules = || lines.iter().filter(|line| !line[0].is(Bar));
    rules().nth(1).is_some() && rules().all(|line| line.starts("# NAME =") && !line.has(Arrow))
}

/// A line that only opens, closes or underlines something: `PDA {`, `}`, `End`, `=====`.
pub(crate) fn is_layout(line: Run<'_>) -> bool {
    let (text, kinds) = (line.text(), List("pda npda dpda cfg grammar automaton dfa nfa"));
    let is_named = line.atoms().next().is_some_and(|it| kinds.has_any_case(it));
    let opens = line.ends_in("{") || line.ends_in(";") && !line.has(":") || text.len() == 3;
    List("{ } }; end begin").has_any_case(text)
        || text.len() > 2 && text != "___" && text.chars().all(|c| "=-*_~".contains(c))
        || text.len() > 3 && text.chars().all(|c| c == ',')
        || text.contains("---") && text.chars().all(|c| "-+| \t".contains(c))
        || is_named && opens && !line.has((Arrow, "= |"))
}

/// gambatools' `%% accepted = _ ab` as `%accepts ε ab`.
pub(crate) fn test_line(comment: &str) -> Option<String> {
    let (key, strings) = comment.strip_prefix("%%")?.split_once('=')?;
    let accepts = ["rejected", "accepted"].iter().position(|it| *it == key.trim())? == 1;
    Some(tests(accepts, strings.split_whitespace()))
}

/// A test line. `_` is ε.
pub(super) fn tests<'a>(accepts: bool, strings: impl Iterator<Item = &'a str>) -> String {
    let is_empty = |it: &str| matches!(it, "_" | "") || spells_epsilon(it);
    let word = |it: &str| if is_empty(it) { "ε".into() } else { crate::test_word(it).to_string() };
    let words = strings.map(|it| word(lex::unquote(it).unwrap_or(it)));
    [if accepts { "%accepts" } else { "%rejects" }.to_owned()].into_iter().chain(words).join(" ")
}

/// The parts of `({S, A}, {a, b}, P, S)` or `M = (Q, Σ, Γ, δ, q0, Z, F)`.
pub(crate) fn tuple<'a>(line: Run<'a>) -> Option<Vec<Run<'a>>> {
    let is_named = line.starts("NAME = (") || line.starts("NAME is (");
    let parts = line[2 * usize::from(is_named)..].inside("(")?.cut(",");
    let sets = parts.iter().filter(|part| part.starts("{")).count();
    let is_legend =
        parts.iter().all(|it| it.len() < 3) && parts.iter().any(|it| FUNCTIONS.has(it.text()));
    (sets > 1 || parts.len() > 3 && is_named && (is_legend || sets > 0)).then_some(parts)
}

fn is_declaration(line: Run<'_>) -> bool {
    let is_list = |field: Field| field.is_structure() && field != Field::Body;
    labels::label(line).is_some_and(|it| is_list(it.field) || it.value.starts("{"))
}

/// Cuts `Let G = (V, Σ, R, S), where Σ = {a, b} and S is the start: S → aSb` into its parts.
fn clauses<'a>(line: Run<'a>, judge: &Judge<'_>, ledger: &mut Ledger) -> Vec<Run<'a>> {
    let mut groups = line.outside().tuple_windows().map(|(start, _, _, end)| start..end + 1);
    let found = groups.find(|at| line[at.start].is(Name) && tuple(&line[at.clone()]).is_some());
    let Some(at) = found else { return declarations(line, judge, ledger) };
    let (joint, rest) = line[at.end..].leading(", . : ; where with");
    let (aside, rest) = rest.split_at(if rest.has((Arrow, "=")) { 0 } else { rest.len() });
    ledger.enter(joint, Role::Markup);
    [&line[..at.start], aside].into_iter().for_each(|words| ledger.remark(words));
    [vec![&line[at]], declarations(rest, judge, ledger)].concat()
}

fn declarations<'a>(line: Run<'a>, judge: &Judge<'_>, ledger: &mut Ledger) -> Vec<Run<'a>> {
    let head = line.find(Arrow).map(|arrow| arrow.saturating_sub(1));
    let (lead, rule) = line.split_at(line.find("δ").or(head).unwrap_or(0));
    if lead.len() > 1 && lead.ends_in(":") && judge.is_sentence(lead, false) {
        let is_derivation = judge.remark(rule) == Some(0);
        ledger.remark(if is_derivation { line } else { &[] });
        return if is_derivation { Vec::new() } else { vec![lead, rule] };
    }
    let names_rules = lead[lead.len().saturating_sub(2)..].has("grammar CFG rules productions");
    if names_rules
        && lead.len() > 1
        && lead.count((Name, ".")) == lead.len()
        && !rule.atoms().any(|it| prose::is_word(it) && it != "and")
    {
        // The full stop is the sentence's.
        let has_stop = rule.last().is_some_and(|it| it.is(".") && it.is_glued());
        let (rule, stop) = rule.split_at(rule.len() - usize::from(has_stop));
        ledger.enter(stop, Role::Markup);
        ledger.remark(lead);
        return vec![rule];
    }
    // `Start: p    Final: q`
    let columns = line.chunk_by(|_, next| next.gap < Gap::Wide).collect_vec();
    if columns.len() > 1
        && columns.iter().all(|it| it.has(": =") && !it.ends_in(":") && is_declaration(it))
    {
        return columns;
    }
    let joints =
        line.outside().filter(|&at| line[at].is(", ; and where") || line[at..].starts("~."));
    let says = |part: Run<'_>| {
        part.within(12).has((VERBS, ": = by"))
            || part.within(3).has("state states symbol stack") && is_declaration(part)
    };
    let (mut clauses, mut cuts, mut start) = (Vec::new(), Vec::new(), 0);
    for (at, end) in joints.chain([line.len()]).tuple_windows() {
        let (so_far, next) = (&line[start..at], &line[at + 1..end]);
        let goes_on = says(so_far) && (says(next) || next.is_empty() && end < line.len());
        if goes_on || so_far.is_empty() || line[at].is(".") && !next.is_empty() {
            clauses.push(so_far);
            cuts.push(&line[at]);
            start = at + 1;
        }
    }
    clauses.push(&line[start..]);
    let declares = |it: &Run<'_>| is_declaration(it);
    // In `q0 = S, q1 = F`, the first clause is all one list.
    let is_pair = |it: Run<'_>| it.starts("NAME = NAME END") && line.has("{") && !line.starts("[");
    let is_clause =
        |it: &Run<'_>| it.is_empty() || declares(it) || judge.is_sentence(it, true) || is_pair(it);
    let is_cut = clauses.iter().any(declares) && clauses.iter().all(is_clause);
    ledger.enter(cuts.into_iter().filter(|_| is_cut), Role::Markup);
    if is_cut { clauses } else { vec![line] }
}
