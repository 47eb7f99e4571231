//! Transitions in a table: a row for each, under a heading that names the columns, or the
//! textbook's table of δ, with a row for each state and a column for each input and stack symbol.

use super::row::Row;
use crate::{FieldOrder, foreign::prelude::*};

/// What a heading calls from, read, pop, to and push. In `next state`, the later list tells.
const COLUMNS: [List; 5] = [
    List("from source src current state δ"),
    List("read input symbol"),
    List("pop popped top stack"),
    List("to next target dest destination new"),
    List("push pushed replace replacement"),
];

/// Takes a heading such as `from,to,input,pop,push` out of `lines`, and with it any column of
/// numbers before the fields or of remarks after them.
pub(super) fn take_heading(lines: &mut Vec<Run<'_>>, ledger: &mut Ledger) -> Option<FieldOrder> {
    let found = lines.iter().take(64).enumerate().find_map(|(at, it)| Some((at, heading(it)?)));
    let (at, (order, [has_first, has_last])) = found?;
    let heading = lines.remove(at);
    ledger.remark(heading);
    // A column starts after a bar, or else after a tab.
    let starts = |line: Run<'_>| {
        let is_start =
            |at: usize| if heading.has(Bar) { line[at].is(Bar) } else { line[at].gap == Gap::Wide };
        (0..line.len()).filter(|&at| is_start(at)).collect_vec()
    };
    let count = starts(heading).len();
    for line in lines[at..].iter_mut().take_while(|line| count > 2 && starts(line).len() > 2) {
        let cuts = starts(line);
        let end = cuts.get(count - 1).filter(|_| has_last).map_or(line.len(), |at| *at);
        let start =
            if has_first { end.min(cuts[0] + usize::from(line[cuts[0]].is(Bar))) } else { 0 };
        ledger.enter(&line[..start], Role::Markup);
        ledger.remark(&line[end..]);
        *line = &line[start..end];
    }
    lines.retain(|line| !line.is_empty());
    Some(order)
}

/// The order of the fields, and whether another column stands before them, and after them.
pub(crate) fn heading(line: Run<'_>) -> Option<(FieldOrder, [bool; 2])> {
    let has_signs = line.has(", ; |") || line.iter().any(|it| it.gap == Gap::Wide);
    let gap = (line.len() < 64).then_some(if has_signs { Gap::Wide } else { Gap::Blank })?;
    let columns = line.chunk_by(|last, next| !last.is(", ; |") && next.gap < gap);
    let fields =
        columns.filter(|it| it.atoms().count() > 0).enumerate().flat_map(|(at, column)| {
            let has = |names| {
                column.atoms().flat_map(|it| it.split('_')).any(|it| List(names).has_any_case(it))
            };
            match COLUMNS.iter().rposition(|it| has(it.0)) {
                Some(2 | 3) if has("stack") && has("new next operation action result") => {
                    vec![Some(4)]
                }
                None if at == 0 => vec![None],
                None if has("move moves transition result") => vec![Some(3), Some(4)],
                None if has("action operation") => vec![Some(4)],
                None if has("label") => vec![Some(1), Some(2), Some(4)],
                field => vec![field],
            }
        });
    let fields = fields.collect_vec();
    let extras = [fields.first()?.is_none(), fields.len() > 5 && fields.last()?.is_none()];
    let fields = fields.get(usize::from(extras[0])..fields.len() - usize::from(extras[1]))?;
    let order =
        [0, 1, 2, 3, 4].map(|field| fields.iter().position(|&it| it == Some(field)).unwrap_or(5));
    (fields.len() == 5 && order[0] == 0 && !order.contains(&5)).then_some((order, extras))
}

/// The table of δ, with commas or bars. None unless the first line is its heading. Each column has
/// an input symbol, and a stack symbol beside that or below it.
pub(super) fn rows<'a>(lines: &[Run<'a>]) -> Option<Vec<Row<'a>>> {
    let has_bars = lines.first()?.has(Bar) && !lines[0][0].is(",");
    let cells = |line: Run<'a>| cells(line, if has_bars { "|" } else { "," });
    let is_heading = |line: &&Run<'a>| {
        let (cells, corner) = (cells(line), List("δ q state states input stack top"));
        let is_symbol = |it: &str| is_letter_like(it) || is_one_char(it) || spells_epsilon(it);
        let has_symbols = cells[1..].iter().all(|cell| cell.atoms().all(is_symbol));
        line[0].is(",")
            || has_bars && has_symbols && cells[0].atoms().all(|it| corner.has_any_case(it))
    };
    let (headings, lines) = lines.split_at(lines.iter().take_while(is_heading).count());
    let reads = cells(headings.first().filter(|_| headings.len() < 3)?);
    let pops = headings.get(1).map(|it| cells(it));
    let mut rows = Vec::new();
    for &line in lines {
        let (cells, mut above) = (cells(line), &[][..]);
        // A state with no moves may still be marked as final.
        rows.push(Row::new(line, [cells[0], &[], &[], &[], &[]], true));
        for (column, cell) in cells.iter().enumerate().skip(1) {
            // An input symbol stands above the first of its columns.
            above = reads.get(column).copied().filter(|it| !it.is_empty()).unwrap_or(above);
            let beside =
                pair(above.inside("(").unwrap_or(above)).filter(|it| has_bars && !it.0.is_empty());
            let (read, pop) = beside.map_or((above, None), |(read, pop)| (read, Some(pop)));
            let pop =
                pops.as_ref().map_or(pop, |it| Some(it.get(column).copied().unwrap_or_default()));
            let moves = cell.split(|it| it.is(if pop.is_none() { "," } else { ")" }));
            for target in moves
                .map(|it| trim(it, ", ("))
                .filter(|it| !matches!(it.text(), "" | "∅" | "-" | "–" | "—"))
            {
                let (to, push) = if pop.is_some() { pair(target)? } else { (target, &[][..]) };
                rows.push(Row::new(
                    line,
                    [cells[0], read, pop.unwrap_or_default(), to, push],
                    true,
                ));
            }
        }
    }
    rows.first_mut()?.tokens.extend(headings.iter().copied().flatten());
    rows.iter_mut()
        .flat_map(|row| &mut row.fields)
        .for_each(|it| *it = it.trim_matches('"').into());
    rows.iter().any(|row| !row.fields[3].is_empty()).then_some(rows)
}

/// What stands before the first comma, and after it.
fn pair<'a>(run: Run<'a>) -> Option<(Run<'a>, Run<'a>)> {
    run.splitn(2, |it| it.is(",")).next_tuple()
}

fn cells<'a>(line: Run<'a>, separator: &'static str) -> Vec<Run<'a>> {
    let mut is_quoted = false;
    let cells = line.split(|it| {
        is_quoted ^= it.is("\"");
        it.is(separator) && !is_quoted
    });
    cells.map(|cell| trim(cell, "\" { }")).collect()
}

fn trim<'a>(run: Run<'a>, signs: &'static str) -> Run<'a> {
    let run = run.leading(signs).1;
    &run[..run.iter().rposition(|it| !it.is(signs)).map_or(0, |last| last + 1)]
}
