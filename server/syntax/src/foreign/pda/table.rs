//! The textbook's table of δ, saved as CSV: a row for each state, and a column for each input symbol
//! and stack symbol.

use super::Row;
use crate::foreign::sheet::{self, trim};
use crate::lex;

/// None unless the first line is a heading with nothing above the states.
pub(super) fn rows<'a>(lines: &[&'a str]) -> Option<Vec<Row<'a>>> {
    let cells = |line: &'a str| -> Vec<&'a str> {
        let cells = sheet::split(line, ',').into_iter().map(trim);
        cells.map(|cell| lex::unquote(cell).map_or(cell, trim)).collect()
    };
    let headings = lines.iter().take_while(|line| line.starts_with(',')).count();
    let (reads, pops) = match lines[..headings] {
        [reads] => (cells(reads), Vec::new()),
        [reads, pops] => (cells(reads), cells(pops)),
        _ => return None,
    };
    let mut rows = Vec::new();
    for &line in &lines[headings..] {
        let (cells, mut read) = (cells(line), "");
        for (column, cell) in cells.iter().enumerate().skip(1) {
            // An input symbol stands above the first of its columns.
            read = reads.get(column).copied().filter(|it| !it.is_empty()).unwrap_or(read);
            let set = cell.trim_start_matches('{').trim_end_matches('}');
            let moves: Vec<&str> = set
                .split(if headings == 1 { ',' } else { ')' })
                .map(|it| it.trim_start_matches([',', ' ', '(']))
                .collect();
            for target in moves.into_iter().filter(|it| !matches!(*it, "" | "∅")) {
                let (to, push) =
                    if headings == 1 { (target, "") } else { target.split_once(',')? };
                let pop = if headings == 1 { "" } else { pops.get(column)? };
                rows.push(Row {
                    line,
                    fields: [cells[0], read, pop, to, push].map(|it| trim(it).to_owned()),
                    is_ordered: true,
                });
            }
        }
        // A state with no moves may still be marked as final.
        if rows.last().is_none_or(|row| !std::ptr::eq(row.line, line)) {
            rows.push(Row {
                line,
                fields: [cells[0], "", "", "", ""].map(str::to_owned),
                is_ordered: true,
            });
        }
    }
    rows.iter().any(|row| !row.fields[3].is_empty()).then_some(rows)
}
