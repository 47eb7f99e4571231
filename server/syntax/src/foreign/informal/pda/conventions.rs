//! What an automaton's file leaves unsaid: its ε, the top of its stack, what that starts with, and
//! how it accepts. Each guess is announced.

use cfl_theory::{AcceptBy, Model, Pda, State};

use super::{header::Header, row::Row, stack};
use crate::foreign::{prelude::*, translation};

pub(super) fn translate(
    format: &'static str,
    mut rows: Vec<Row>,
    mut header: Header,
    evidence: Evidence,
    ledger: &mut Ledger,
) -> Result<Translation> {
    take_end_tests(&mut rows, &header, ledger);
    let own = epsilon(&rows, &header, evidence.alphabet);
    ledger.assume_all(own.iter().map(|it| format!("{} is ε", code(it))));
    header.epsilons.extend(own);
    let is_epsilon = |word: &str| header.epsilons.iter().any(|it| it == word);
    for (_, line) in &mut ledger.extras.footer {
        *line = line.split(' ').map(|it| if is_epsilon(it) { "ε" } else { it }).join(" ");
    }
    let are_pairs = rows.iter().all(|row| row.line.within(48).starts("… ( ( … ) , ( … ) )"));
    let mut moves = Vec::new();
    for Row { line, fields: [from, read, pop, to, push], .. } in rows {
        let reads = choices(&read).filter(|_| !header.input.iter().flatten().contains(&read));
        ledger.assume_of("a transition is made for each symbol of", reads.as_ref().map(|_| &read));
        let fields = |read| [from.clone(), read, pop.clone(), to.clone(), push.clone()];
        moves.extend(reads.unwrap_or(vec![read]).into_iter().map(|it| (line.span(), fields(it))));
    }
    refuse_words(&moves, &header)?;
    let file = draft(&moves, &header)?;
    let Model::Pda(mut pda) = file.model().clone() else { unreachable!("it was parsed as one") };
    let undeclared = file.reading.undeclared.iter().map(|it| it.name(file.model()));
    ledger.assume_of("what the header does not list is kept", undeclared);
    let slips = pda
        .terminals
        .iter()
        .map(|it| it.1)
        .filter(|it| lex::nearest(it, ["epsilon", "lambda"]).is_some());
    ledger.assume_of("these are input symbols, though they look like slips for ε", slips);
    ledger.assume_all(translation::guesses(&file));
    let start =
        format!("the start state is {}, the first transition's source", code(&moves[0].1[0]));
    ledger.assume_all(header.start.is_empty().then_some(start));
    ledger.assume_all(stack::turn(&mut pda));
    ledger.assume_all(if header.bottom.is_none() {
        stack::imply_start(&mut pda, moves[0].0)?
    } else {
        None
    });
    if pda.finals.is_empty() && header.accept_by.is_none() {
        pda.finals = finals_by_name(&pda);
        let names = pda.finals.iter().map(|&it| &pda.states[it]);
        ledger.assume_of("these states are final, as their names say", names);
    }
    let has_stack = pda.transitions.iter().any(|t| !t.pop.is_empty() || !t.push.is_empty());
    let (mode, clause) = match pda.finals.is_empty() && has_stack {
        true => (AcceptBy::EmptyStack, "it accepts by empty stack, since no state is final"),
        false => (AcceptBy::FinalState, "it accepts by final state"),
    };
    pda.accept_by = header.accept_by.unwrap_or(mode);
    ledger.assume_all((header.accept_by.is_none() && has_stack).then_some(clause));
    // The textbooks that write a transition as a pair, and start on an empty stack, accept by both.
    let may_be_both = are_pairs && pda.initial_stack.is_empty() || header.may_empty_stack;
    if may_be_both && header.accept_by.is_none() && !pda.finals.is_empty() && has_stack {
        let both = Model::Pda(Pda { accept_by: AcceptBy::Both, ..pda.clone() });
        ledger.extras.runner_up = Some(("an automaton that must also empty its stack", both));
    }
    let places = moves.iter().map(|&(span, _)| Place { head: span, item: span }).collect();
    Ok(Translation::new(format, Model::Pda(pda), places, translation::compact()))
}

/// States such as `qf` that nothing leaves, in a machine whose stack never gets empty.
fn finals_by_name(pda: &Pda) -> Vec<State> {
    let is_named = |name: &str| {
        List("f acc accept final")
            .has_any_case(name.trim_start_matches('q').trim_matches(['_', '{', '}']))
    };
    let keeps = |bottom| {
        pda.transitions.iter().all(|it| !it.pop.contains(bottom) || it.push.contains(bottom))
    };
    let is_dead_end = |state: State| pda.transitions.iter().all(|it| it.from != state);
    let states = pda.states.iter().filter(|it| is_named(it.1) && is_dead_end(it.0));
    states.filter(|_| pda.initial_stack.iter().any(keeps)).map(|it| it.0).collect()
}

/// The symbols of a read field such as `[0-9]`, `a-c` or `a|b`.
pub(crate) fn choices(read: &str) -> Option<Vec<String>> {
    let inner = read.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(read);
    let all: Vec<String> = match *inner.replace("..", "-").as_bytes() {
        [a, b'-', z] if (a..=z).all(|it| it.is_ascii_alphanumeric()) => {
            (a..=z).map(|it| char::from(it).into()).collect()
        }
        _ => inner.split('|').map(|it| it.trim().to_owned()).collect(),
    };
    (all.len() > 1 && !all.contains(&String::new())).then_some(all)
}

/// None if there is no such list.
fn lists(list: &Option<Vec<String>>, word: &str) -> Option<bool> {
    list.as_ref().map(|all| all.iter().any(|it| it == word))
}

/// In some textbooks, `?` tests for the end of the input, and for an empty stack. A move to a state
/// that has no way out can only accept at the end anyway.
fn take_end_tests(rows: &mut [Row<'_>], header: &Header, ledger: &mut Ledger) {
    let sources: Set<'_> = rows.iter().map(|row| &*row.fields[0]).collect();
    let are_tests = lists(&header.input, "?") == Some(false)
        && rows.iter().any(|row| row.fields[1..].iter().any(|it| it == "-"))
        && rows.iter().all(|row| row.fields[1] != "?" || !sources.contains(&*row.fields[3]));
    for row in rows.iter_mut().filter(|row| are_tests && row.fields[1] == "?") {
        ledger.assume("`?` is the end of the input, and the bottom of the stack");
        row.fields[1] = "-".to_owned();
    }
}

/// The file's own spelling of ε: a likely one that is used as no symbol would be.
fn epsilon(rows: &[Row<'_>], header: &Header, alphabet: Option<&[&str]>) -> Option<String> {
    let column = |at: usize| rows.iter().map(move |row| &*row.fields[at]);
    let strings = || [1, 2, 4].into_iter().flat_map(column);
    let usual =
        header.epsilons.len() * rows.len() * 3 + strings().filter(|it| spells_epsilon(it)).count();
    let has_empty =
        column(1).contains("") || rows.iter().any(|it| it.fields[2].is_empty() && !it.is_ordered);
    let count = |word: &str| {
        let [read, pop, push] = [1, 2, 4].map(|at| column(at).filter(|it| *it == word).count());
        let is_input = lists(&header.input, word).or(alphabet.map(|it| it.contains(&word)));
        let (is_stack, is_initial) =
            (lists(&header.stack, word), lists(&header.bottom, word) == Some(true));
        let is_in = |it: &str| {
            it.split(' ').contains(&word)
                || it.len() < 5 && it.contains(word) && !spells_epsilon(it)
        };
        let (everywhere, is_mark) = (read * pop * push > 0, matches!(word, "$" | "#"));
        let is_odd = match (read, pop, push) {
            (1.., 0, 0) => is_input.map_or(List("e _ & ~").has(word), |it| !it),
            (0, 1.., 1..) => {
                List("e _ - & ~ . \\").has(word) || is_stack == Some(false) && !is_mark
            }
            (0, 1.., 0) => !is_mark && !is_initial,
            _ => true,
        };
        let is_declared =
            is_input == Some(true) || is_stack == Some(true) || is_initial && word != "e";
        // Beside a usual ε, it takes a majority, or a symbol that nothing would ever pop.
        let has_majority = usual == 0 || read + pop + push > usual && everywhere;
        let stands_out = has_majority && !has_empty || pop + read == 0 && word.len() > 1;
        let is_free = !column(4).any(|it| it != word && is_in(it))
            && (!is_declared || everywhere && word == "e");
        (is_odd && stands_out && is_free).then(|| (read + pop + push, word.to_owned()))
    };
    let words = strings()
        .unique()
        .filter(|it| may_be_epsilon(it) && !header.epsilons.iter().any(|own| own == it));
    words.filter_map(count).max().map(|(_, word)| word)
}

/// The transitions in cfl's notation, one a line, and then the directives. So words split into
/// symbols here just as they do in a native file.
fn draft(moves: &[(Span, [String; 5])], header: &Header) -> Result<File> {
    let is_symbol = |it: &&str| {
        !it.is_empty() && !spells_epsilon(it) && header.epsilons.iter().all(|own| own != it)
    };
    let popped = || moves.iter().map(|it| &it.1[2]).chain(header.stack.iter().flatten());
    let gaps =
        [' ', ',', ';'].into_iter().filter(|it| !popped().contains(&it.to_string())).collect_vec();
    let quoted = |word: &str| lex::quote(word, '\'').unwrap_or_default();
    let word = |it: &str| {
        if is_one_char(it) && !it.starts_with(char::is_alphanumeric) {
            quoted(it)
        } else {
            it.into()
        }
    };
    let string = |field: &str, gaps: &[char]| {
        field.split(gaps).filter(is_symbol).map(word).pad_using(1, |_| "ε".into()).join(" ")
    };
    let lines = moves.iter().map(|(_, [from, read, pop, to, push])| {
        let (read, pop, push) = (string(read, &[' ']), string(pop, &gaps), string(push, &gaps));
        format!("{from}, {read}, {pop} -> {to}, {push}\n")
    });
    let [input, stack, bottom] = [&header.input, &header.stack, &header.bottom]
        .map(|it| it.iter().flatten().map(String::as_str).filter(is_symbol));
    let directives = [
        ("start", header.start.join(" ")),
        ("final", header.finals.join(" ")),
        ("states", header.states.join(" ")),
        ("input-alphabet", input.map(quoted).join(" ")),
        ("stack-alphabet", stack.map(quoted).join(" ")),
        ("initial-stack", bottom.map(word).join(" ")),
    ];
    let given =
        directives.iter().filter(|it| !it.1.is_empty()).map(|it| format!("%{} {}\n", it.0, it.1));
    let spans = moves.iter().map(|it| it.0).collect_vec();
    translation::parse_draft(Kind::Pda, &lines.chain(given).join(""), &spans, spans[0])
}

/// A sign outside of the declared alphabet has some special meaning, and a pushed word whose
/// letters nothing pops is a remark.
fn refuse_words(moves: &[(Span, [String; 5])], header: &Header) -> Result<()> {
    let popped: FxHashSet<char> = moves.iter().flat_map(|it| it.1[2].chars()).collect();
    let is_unpopped = |c: char| c.is_ascii_lowercase() && !popped.contains(&c);
    let is_prose = |it: &&str| it.len() > 1 && !spells_epsilon(it) && it.chars().all(is_unpopped);
    for (at, [_, read, _, _, push]) in moves {
        let is_sign = is_one_char(read)
            && !read.contains(char::is_alphanumeric)
            && !header.epsilons.contains(read);
        ensure!(
            !is_sign || lists(&header.input, read) != Some(false),
            *at,
            "{} is read here but is not in the input alphabet, so it may stand for any symbol or for the end of the input, which cfl's transitions cannot. Write one transition for each symbol, or add it to the alphabet",
            code(read)
        );
        let is_stray = |c: char| "=/|→>".contains(c) && !popped.contains(&c);
        ensure!(
            !(push.contains(',') && push.contains(is_stray)),
            *at,
            "this line seems to hold several transitions. Put each on a line of its own"
        );
        let word =
            push.split(|c| !lex::is_name_char(c)).find(is_prose).filter(|_| push.contains(' '));
        ensure!(
            word.is_none(),
            *at,
            "{} stands among the pushed symbols, but nothing pops it. A comment starts with `//`",
            listed(word)
        );
    }
    Ok(())
}
