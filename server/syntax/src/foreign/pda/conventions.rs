//! What an automaton's file leaves unsaid: its ε, the top of its stack, what that starts with, and
//! how it accepts. Each guess is announced.

use cfl_theory::{AcceptBy, Id, Model, Pda, StackSymbol, Transition};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Row;
use super::header::Header;
use crate::foreign::sheet::{Sheet, may_be_epsilon};
use crate::foreign::translation::{Extras, Place, Translation, compact};
use crate::foreign::{Remark, code, listed, notes};
use crate::{File, Kind, lex};

/// The fields that hold symbols: read, pop and push.
const STRINGS: [usize; 3] = [1, 2, 4];

pub(super) fn translate(
    sheet: &Sheet,
    format: &'static str,
    mut rows: Vec<Row<'_>>,
    mut header: Header,
    mut extras: Extras,
) -> Result<Translation, Remark> {
    let assumptions = &mut extras.assumptions;
    if let Some(epsilon) = epsilon(&rows, &header) {
        assumptions.push(format!("{} is ε", code(&epsilon)));
        header.epsilons.push(epsilon);
    }
    for row in &mut rows {
        STRINGS.iter().for_each(|&at| {
            if header.epsilons.contains(&row.fields[at]) {
                row.fields[at].clear()
            }
        });
    }
    for (_, line) in &mut extras.footer {
        let words = line
            .split(' ')
            .map(|it| if header.epsilons.iter().any(|own| own == it) { "ε" } else { it });
        *line = words.collect::<Vec<&str>>().join(" ");
    }
    refuse_wildcards(sheet, &rows, &header)?;
    refuse_remarks(sheet, &rows)?;
    let file = draft(sheet, &rows, &header)?;
    let Model::Pda(mut pda) = file.model().clone() else {
        unreachable!("a draft is parsed as an automaton")
    };
    note_slips(&file, &pda, assumptions);
    assumptions.extend(notes::as_assumptions(&file));
    if header.start.is_empty() {
        assumptions.push(format!(
            "the start state is {}, the first transition's source",
            code(&rows[0].fields[0])
        ));
    }
    assumptions.extend(turn_stack(&mut pda));
    if header.initial_stack.is_none() {
        assumptions.extend(imply_stack(&mut pda).map_err(|why| sheet.remark(rows[0].line, why))?);
    }
    let has_stack = pda.transitions.iter().any(|t| !t.pop.is_empty() || !t.push.is_empty());
    pda.accept_by = header.accept_by.unwrap_or(if pda.finals.is_empty() && has_stack {
        AcceptBy::EmptyStack
    } else {
        AcceptBy::FinalState
    });
    assumptions.extend(match pda.accept_by {
        _ if header.accept_by.is_some() || !has_stack => None,
        AcceptBy::EmptyStack => {
            Some("it accepts by empty stack, since no state is final".to_owned())
        }
        _ => Some("it accepts by final state".to_owned()),
    });
    let places = rows
        .iter()
        .map(|row| Place { head: sheet.span(row.line), item: sheet.span(row.line) })
        .collect();
    Ok(Translation { format, model: Model::Pda(pda), places, style: compact(), extras })
}

/// The file's own spelling of ε: a likely one that is used as no symbol would be.
fn epsilon(rows: &[Row<'_>], header: &Header) -> Option<String> {
    let mut counts: FxHashMap<&str, [usize; 3]> = FxHashMap::default();
    let mut usual = header.epsilons.len() * rows.len() * 3;
    for (role, field) in
        rows.iter().flat_map(|row| STRINGS.iter().map(|&at| &*row.fields[at]).enumerate())
    {
        usual += usize::from(lex::spells_epsilon(field));
        if may_be_epsilon(field) && !header.epsilons.iter().any(|it| it == field) {
            counts.entry(field).or_default()[role] += 1;
        }
    }
    let has_empty = rows
        .iter()
        .any(|row| row.fields[1].is_empty() || row.fields[2].is_empty() && !row.is_ordered);
    let lists = |list: &Option<Vec<String>>, word: &str| {
        list.as_ref().map(|it| it.iter().any(|name| name == word))
    };
    let is_epsilon = |word: &str, &[read, pop, push]: &[usize; 3]| {
        let (is_input, is_stack) = (lists(&header.input, word), lists(&header.stack, word));
        let is_initial = lists(&header.initial_stack, word) == Some(true);
        let is_part = rows.iter().any(|row| {
            row.fields[4] != word
                && (row.fields[4].split(' ').any(|it| it == word)
                    || row.fields[4].len() < 5
                        && row.fields[4].contains(word)
                        && !lex::spells_epsilon(&row.fields[4]))
        });
        let everywhere = read > 0 && pop > 0 && push > 0;
        let is_odd = match (read > 0, pop > 0, push > 0) {
            (true, false, false) => {
                is_input == Some(false)
                    || is_input.is_none() && matches!(word, "e" | "_" | "&" | "~")
            }
            (true, _, _) => true,
            (false, true, true) => {
                matches!(word, "e" | "_" | "-" | "&" | "~" | "." | "\\")
                    || is_stack == Some(false) && !matches!(word, "$" | "#")
            }
            (false, true, false) => !matches!(word, "$" | "#") && !is_initial,
            (false, false, _) => true,
        };
        let is_declared =
            is_input == Some(true) || is_stack == Some(true) || is_initial && word != "e";
        // Beside a usual ε, it takes a majority, or a symbol that nothing would ever pop.
        let stands_out = usual == 0 && !has_empty
            || read + pop + push > usual && !has_empty && everywhere
            || pop + read == 0 && word.len() > 1;
        is_odd && !is_part && stands_out && (!is_declared || everywhere && word == "e")
    };
    let likely = counts.iter().filter(|(word, counts)| is_epsilon(word, counts));
    likely
        .max_by_key(|(word, counts)| (counts.iter().sum::<usize>(), **word))
        .map(|(word, _)| word.to_string())
}

/// The transitions in cfl's notation, one a line, and then the directives. So words split into
/// symbols here just as they do in a native file.
fn draft(sheet: &Sheet, rows: &[Row<'_>], header: &Header) -> Result<File, Remark> {
    let is_epsilon =
        |word: &str| lex::spells_epsilon(word) || header.epsilons.iter().any(|it| it == word);
    let is_symbol = |sign: char| {
        rows.iter().any(|row| row.fields[2] == sign.to_string())
            || header.stack.iter().flatten().any(|it| *it == sign.to_string())
    };
    let separators: Vec<char> =
        [' ', ',', ';'].into_iter().filter(|&sign| !is_symbol(sign)).collect();
    let word = |word: &str| match lex::is_one_char(word) && !word.starts_with(lex::is_name_char)
        || word == "_"
    {
        true => lex::quote(word, '\'').unwrap_or_default(),
        false => word.to_owned(),
    };
    let string = |field: &str, separators: &[char]| {
        let words: Vec<String> = field
            .split(separators)
            .filter(|it| !it.is_empty() && !is_epsilon(it))
            .map(word)
            .collect();
        if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
    };
    let mut text = String::new();
    for Row { fields: [from, read, pop, to, push], .. } in rows {
        text += &format!(
            "{from}, {}, {} -> {to}, {}\n",
            string(read, &[' ']),
            string(pop, &separators),
            string(push, &separators)
        );
    }
    let symbols = |list: &Option<Vec<String>>| -> Vec<String> {
        list.iter()
            .flatten()
            .filter(|it| !is_epsilon(it))
            .filter_map(|it| lex::quote(it, '\''))
            .collect()
    };
    let directives = [
        ("start", header.start.clone()),
        ("final", header.finals.clone()),
        ("states", header.states.clone().unwrap_or_default()),
        ("input-alphabet", symbols(&header.input)),
        ("stack-alphabet", symbols(&header.stack)),
        (
            "initial-stack",
            header
                .initial_stack
                .iter()
                .flatten()
                .filter(|it| !is_epsilon(it))
                .map(|it| word(it))
                .collect(),
        ),
    ];
    for (name, arguments) in directives.into_iter().filter(|(_, arguments)| !arguments.is_empty()) {
        text += &format!("%{name} {}\n", arguments.join(" "));
    }
    let file = File::parse(Kind::Pda, &text);
    let lost = file
        .comments()
        .next()
        .map(|it| (it, "part of this transition cannot be told from a comment".to_owned()));
    match file.errors().into_iter().next().map(|error| (error.span, error.message)).or(lost) {
        Some((span, message)) => Err(sheet.remark(
            rows.get(lex::line_number(&text, span.start) - 1).unwrap_or(&rows[0]).line,
            message,
        )),
        None => Ok(file),
    }
}

/// A word outside the declared alphabet is most likely a slip, but a sign has some special meaning.
fn refuse_wildcards(sheet: &Sheet, rows: &[Row<'_>], header: &Header) -> Result<(), Remark> {
    let Some(input) = &header.input else { return Ok(()) };
    let is_special = |read: &String| {
        lex::is_one_char(read) && !read.contains(char::is_alphanumeric) && !input.contains(read)
    };
    let Some(row) = rows.iter().find(|row| is_special(&row.fields[1])) else { return Ok(()) };
    let message = format!(
        "{} is read here but is not in the input alphabet, so it may stand for any symbol or for the end of the input, which cfl's transitions cannot. Write one transition for each symbol, or add it to the alphabet",
        code(&row.fields[1])
    );
    Err(sheet.remark(row.line, message))
}

/// A word among what is pushed, none of whose letters is ever popped.
fn refuse_remarks(sheet: &Sheet, rows: &[Row<'_>]) -> Result<(), Remark> {
    let popped: FxHashSet<char> = rows.iter().flat_map(|row| row.fields[2].chars()).collect();
    let is_prose = |word: &&str| {
        word.len() > 1
            && !lex::spells_epsilon(word)
            && word.chars().all(|c| c.is_ascii_lowercase() && !popped.contains(&c))
    };
    let remark = |row: &Row<'_>| {
        let push = Some(&row.fields[4]).filter(|push| push.contains(' '))?;
        let word = push.split(|c| !lex::is_name_char(c)).find(is_prose)?;
        let message = format!(
            "{} stands among the pushed symbols, but nothing pops it. A comment starts with `//`",
            code(word)
        );
        Some(sheet.remark(row.line, message))
    };
    rows.iter().find_map(remark).map_or(Ok(()), Err)
}

fn note_slips(file: &File, pda: &Pda, assumptions: &mut Vec<String>) {
    let undeclared = &file.reading.undeclared;
    if !undeclared.is_empty() {
        let names = listed(undeclared.iter().map(|meaning| meaning.name(file.model())));
        assumptions.push(format!("what the header does not list is kept: {names}"));
    }
    let slip = pda
        .terminals
        .iter()
        .map(|(_, name)| name)
        .find(|name| lex::nearest(name, ["epsilon", "lambda"]).is_some());
    assumptions.extend(slip.map(|name| {
        format!("{} is an input symbol, though it looks like a slip for ε", code(name))
    }));
}

/// A move that pops X and pushes more most often puts X back underneath. If that is always on the
/// left, the top is on the right, and the strings are turned round.
fn turn_stack(pda: &mut Pda) -> Option<String> {
    let long: Vec<&Transition> = pda
        .transitions
        .iter()
        .filter(|t| t.push.len() > 1 && t.push.first() != t.push.last())
        .collect();
    let keeps = |t: &&&Transition, left: bool| {
        !t.pop.is_empty()
            && if left { t.push.starts_with(&t.pop) } else { t.push.ends_with(&t.pop) }
    };
    // An ε-loop that puts it back on the left is a top-down automaton's left-recursive rule.
    let telling = || long.iter().filter(|t| !t.read.is_empty() || t.from != t.to);
    let on_left = telling().filter(|t| keeps(t, true)).count();
    if long.iter().any(|t| keeps(&t, false)) || on_left * 2 <= telling().count() {
        return (!long.is_empty()).then(|| "the top of the stack is on the left".to_owned());
    }
    pda.initial_stack.reverse();
    for transition in &mut pda.transitions {
        transition.pop.reverse();
        transition.push.reverse();
    }
    Some("the top of the stack is on the right, since the moves put the popped symbol back on the left".to_owned())
}

/// The stack starts with the symbol that is popped though no move brings it there, or with the one
/// that the start state needs to move at all.
fn imply_stack(pda: &mut Pda) -> Result<Option<String>, String> {
    let mut is_brought = vec![false; pda.stack_symbols.len()];
    for t in &pda.transitions {
        t.push
            .iter()
            .filter(|symbol| !t.pop.contains(symbol))
            .for_each(|it| is_brought[it.index()] = true);
    }
    let first: Vec<&Transition> =
        pda.transitions.iter().filter(|t| pda.start.contains(&t.from)).collect();
    let is_stuck = !first.is_empty() && first.iter().all(|t| !t.pop.is_empty());
    let is_bottom = |symbol: &StackSymbol| {
        ["Z", "Z0", "z", "z0", "Z₀", "Z_0", "$", "#", "⊥"].contains(&&pda.stack_symbols[*symbol])
    };
    let tops = |moves: &mut dyn Iterator<Item = &Transition>| -> Vec<StackSymbol> {
        let mut seen = FxHashSet::default();
        moves.filter_map(|t| t.pop.first().copied()).filter(|it| seen.insert(*it)).collect()
    };
    let (at_start, anywhere) =
        (tops(&mut first.iter().copied()), tops(&mut pda.transitions.iter()));
    let unbrought = |symbols: &[StackSymbol]| -> Vec<StackSymbol> {
        symbols.iter().copied().filter(|it| !is_brought[it.index()]).collect()
    };
    let bottoms = |symbols: Vec<StackSymbol>| -> Vec<StackSymbol> {
        symbols.into_iter().filter(is_bottom).collect()
    };
    let has_own_bottom = pda.stack_symbols.ids().any(|it| is_brought[it.index()] && is_bottom(&it));
    let is_slip = |symbol: &StackSymbol| {
        let name = &pda.stack_symbols[*symbol];
        let is_twin = |(other, text): (StackSymbol, &str)| {
            other != *symbol && text.eq_ignore_ascii_case(name)
        };
        has_own_bottom || pda.terminals.get(name).is_some() || pda.stack_symbols.iter().any(is_twin)
    };
    let choices = match is_stuck {
        true => vec![
            unbrought(&at_start),
            bottoms(unbrought(&at_start)),
            at_start.clone(),
            bottoms(at_start),
        ],
        // A machine that can start on an empty stack more likely has a slip in a pop.
        false => vec![
            unbrought(&anywhere).into_iter().filter(|it| !is_slip(it)).collect(),
            bottoms(unbrought(&anywhere)),
        ],
    };
    match choices.into_iter().find(|symbols| symbols.len() == 1) {
        Some(symbols) => {
            pda.initial_stack = symbols;
            Ok(Some(format!("the stack starts as {}, which is popped before anything pushes it", code(&pda.stack_symbols[pda.initial_stack[0]]))))
        }
        None if is_stuck => Err("every move from the start state pops, but what the stack starts with cannot be told. Add a line such as `initial stack: Z`".to_owned()),
        None => Ok((!anywhere.is_empty()).then(|| "the stack starts empty".to_owned())),
    }
}
