//! Cutting transitions into fields, by the punctuation that all of them share.
//!
//! That is their skeleton: `(,):(,)→` for `(p,a):(X,Y)->q`. Whatever punctuation a line has besides
//! is part of a field, so `(` may be a symbol too.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Row;
use crate::foreign::sheet::{self, atoms, trim};
use crate::lex;

const ARROW: char = '→';

/// The most punctuation that is looked at in a line.
const MOST_MARKS: usize = 48;

/// A line, or one of its moves, with the kind and the place of each piece of punctuation.
struct Cut<'a> {
    line: &'a str,
    text: String,
    marks: Vec<(char, usize, usize)>,
}

/// None unless every line is a transition of the same shape or, if `finite`, a move such as `p a q`.
pub(super) fn rows<'a>(lines: &[&'a str], finite: bool) -> Option<Vec<Row<'a>>> {
    // Most attempts have a header line at one end.
    if [lines.first()?, lines.last()?]
        .iter()
        .any(|line| atoms(line).count() < 2 || line.starts_with('{'))
    {
        return None;
    }
    if let Some(rows) = lines.iter().map(|line| gambatools(line)).collect::<Option<Vec<_>>>() {
        return Some(rows.into_iter().flatten().collect());
    }
    let texts = bare(lines);
    let cuts = lines
        .iter()
        .zip(texts)
        .flat_map(|(&line, text)| moves(text).into_iter().map(move |text| Cut::new(line, text)));
    let cuts: Vec<Cut<'a>> = cuts.collect();
    let full: Vec<&Cut<'a>> =
        cuts.iter().filter(|cut| !(finite && cut.finite().is_some())).collect();
    let mut five = match &full[..] {
        [] => Vec::new(),
        full => skeletons(full).into_iter().find_map(|skeleton| columns(full, &skeleton))?,
    }
    .into_iter();
    let row = |cut: &Cut<'a>| match cut.finite().filter(|_| finite) {
        Some([from, read, to]) => Some(Row {
            line: cut.line,
            fields: [from, read, "", to, ""].map(str::to_owned),
            is_ordered: true,
        }),
        None => Some(Row { line: cut.line, fields: five.next()?, is_ordered: false }),
    };
    cuts.iter().map(row).collect::<Option<Vec<Row<'a>>>>().filter(|rows| !rows.is_empty())
}

/// The first line that is unlike most.
pub(super) fn odd_one<'a>(lines: &[&'a str]) -> &'a str {
    let shape = |line: &str| {
        let skeleton = Cut::new(line, line.to_owned()).skeleton();
        (if skeleton.is_empty() { atoms(line).count().min(5) } else { 0 }, skeleton)
    };
    let mut counts: FxHashMap<(usize, Vec<char>), usize> = FxHashMap::default();
    lines.iter().for_each(|line| *counts.entry(shape(line)).or_default() += 1);
    let usual = lines.iter().rev().max_by_key(|line| counts[&shape(line)]).unwrap_or(&lines[0]);
    let is_odd =
        |line: &&&str| shape(line) != shape(usual) && rows(&[usual, line], false).is_none();
    lines.iter().find(is_odd).unwrap_or(&lines[0])
}

/// `p q a,XY b,YX`: each label is what is read, popped and pushed.
fn gambatools(line: &str) -> Option<Vec<Row<'_>>> {
    let mut words = line.split_whitespace();
    let (from, to) = (words.next()?, words.next()?);
    let row = |label: &str| match label.chars().collect::<Vec<char>>()[..] {
        [read, ',', pop, push] => Some(Row {
            line,
            fields: [from.into(), read.into(), pop.into(), to.into(), push.into()],
            is_ordered: true,
        }),
        _ => None,
    };
    words
        .map(row)
        .collect::<Option<Vec<Row<'_>>>>()
        .filter(|rows| !rows.is_empty() && !from.contains(',') && !to.contains(','))
}

/// Without the numbers that all start with, and the terminator that all but perhaps the last end in.
fn bare<'a>(lines: &[&'a str]) -> Vec<&'a str> {
    let numbered: Option<Vec<&str>> = lines.iter().map(|line| sheet::unnumbered(line)).collect();
    // A state may be a number too, but not a new one on each line.
    let numbers: FxHashSet<Option<&str>> = lines.iter().map(|line| atoms(line).next()).collect();
    let lines = numbered.filter(|_| numbers.len() == lines.len()).unwrap_or_else(|| lines.to_vec());
    // A `.` may also be ε, and an empty last field ends in `,`.
    let follows_field = |line: &&str| {
        trim(&line[..line.len() - 1]).ends_with(|c| lex::is_name_char(c) || ")}]".contains(c))
    };
    let is_glued =
        |line: &&str| line[..line.len() - 1].ends_with(|c| !lex::is_blank(c) && c != ',');
    let most = &lines[..(lines.len() - 1).max(1)];
    let ends = |end: char| {
        most.iter().all(|line| line.ends_with(end))
            && (end == ';'
                || most.iter().all(|line| line[..line.len() - 1].ends_with([')', '}']))
                || lines.len() > 2 && most.iter().any(follows_field) && most.iter().any(is_glued))
    };
    match [';', ',', '.'].into_iter().find(|&end| ends(end)) {
        Some(end) => {
            // As in a sentence, the last line may end in a full stop.
            let stopped =
                |line: &'a str| line.strip_suffix('.').filter(|it| it.ends_with([')', '}']));
            lines
                .iter()
                .map(|line| trim(line.strip_suffix(end).or(stopped(line)).unwrap_or(line)))
                .collect()
        }
        None => lines,
    }
}

/// `δ(p, a, X) = {(q, Y), (r, ε)}` as one text for each move, without the name or the set's braces.
fn moves(line: &str) -> Vec<String> {
    let is_name = |(name, _): &(&str, &str)| {
        ["δ", "𝛿", "d", "D", "delta", "Delta", "f", "T"].contains(&trim(name))
    };
    let line = line.split_once('(').filter(is_name).map_or(line, |(name, _)| &line[name.len()..]);
    let pivot = sheet::unquoted(line).find_map(|(at, c)| match lex::arrow(&line[at..]) {
        Some(length) => Some(at + length),
        None if c == '=' && trim(&line[..at]).ends_with(')') => Some(at + 1),
        None => (matches!(c, '[' | '{') && at > 0 && trim(&line[at + 1..]).starts_with('('))
            .then_some(at),
    });
    let Some((left, right)) = pivot.map(|at| line.split_at(at)) else {
        return vec![line.to_owned()];
    };
    let set =
        trim(right).strip_prefix(['{', '[']).and_then(|it| it.strip_suffix(['}', ']'])).map(trim);
    if set == Some("") || trim(right) == "∅" {
        return Vec::new();
    }
    let Some(mut rest) =
        set.unwrap_or(trim(right)).strip_prefix('(').and_then(|it| it.strip_suffix(')'))
    else {
        return vec![line.to_owned()];
    };
    let next_move = |rest: &str| {
        rest.match_indices(')').find_map(|(at, _)| {
            let next = trim(
                trim(&rest[at + 1..]).trim_start_matches([',', '|', ';']).trim_start_matches("or"),
            )
            .strip_prefix('(')?;
            next.starts_with(char::is_alphanumeric)
                .then(|| (at, next.as_ptr().addr() - rest.as_ptr().addr()))
        })
    };
    let mut moves = Vec::new();
    while let Some((end, next)) = next_move(rest).filter(|_| left.len() < 1024) {
        moves.push(format!("{left}({})", &rest[..end]));
        rest = &rest[next..];
    }
    moves.push(format!("{left}({rest})"));
    moves
}

impl<'a> Cut<'a> {
    fn new(line: &'a str, text: String) -> Cut<'a> {
        let (mut marks, mut at) = (Vec::new(), 0);
        while let Some(c) = text[at..].chars().next().filter(|_| marks.len() < MOST_MARKS) {
            let (before, rest) = text.split_at(at);
            let is_symbol = |&length: &usize| length <= 5 && !before.ends_with(lex::is_name_char);
            let (kind, length) = match c {
                _ if let Some(length) = lex::arrow(rest) => (Some(ARROW), length),
                '-' if rest.starts_with("--") && before.ends_with(' ') => (Some('-'), 2),
                _ if let Some(length) = sheet::quote_length(rest).filter(is_symbol) => {
                    (None, length)
                }
                '{' if before.ends_with(['_', '^'])
                    && let Some(length) = lex::brace_group(rest) =>
                {
                    (None, length)
                }
                _ => ("()[]{},;:/=|".contains(c).then_some(c), c.len_utf8()),
            };
            marks.extend(kind.map(|kind| (kind, at, at + length)));
            at += length;
        }
        Cut { line, text, marks }
    }

    fn skeleton(&self) -> Vec<char> {
        self.marks.iter().map(|mark| mark.0).collect()
    }

    /// Three words, and no place for an empty field.
    fn finite(&self) -> Option<[&str; 3]> {
        let shapes = ["", ",,", ",→", "→", "-→", "→→", ",:", ",=", "(,)=", "(,)→", "(,,)", ":→"];
        let skeleton: String = self.skeleton().into_iter().collect();
        let words =
            atoms(&self.text).map(|it| if skeleton == "-→" { it.trim_matches('-') } else { it });
        let mut words: [&str; 3] =
            words.filter(|it| !it.is_empty()).collect::<Vec<&str>>().try_into().ok()?;
        if skeleton == "→:" {
            words.swap(1, 2);
        }
        (skeleton == "→:" || shapes.contains(&&*skeleton)).then_some(words)
    }

    /// What stands before, between and after the skeleton's marks.
    fn slots(&self, skeleton: &[char]) -> Option<Vec<&str>> {
        let (mut slots, mut start, mut next) = (Vec::new(), 0, 0);
        for (index, &kind) in skeleton.iter().enumerate() {
            next += self.marks[next..].iter().position(|mark| mark.0 == kind)?;
            // In `(p, a, ))` the first `)` is a symbol.
            if ")]}".contains(kind) && skeleton.get(index + 1) != Some(&kind) {
                let is_last = index + 1 == skeleton.len();
                let later = self.marks[next..]
                    .iter()
                    .enumerate()
                    .take_while(|(_, mark)| is_last || mark.0 == kind);
                next += later.filter(|(_, mark)| mark.0 == kind).last().map_or(0, |(more, _)| more);
            }
            let (_, from, to) = self.marks[next];
            slots.push(trim(&self.text[start..from]));
            (start, next) = (to, next + 1);
        }
        slots.push(trim(&self.text[start..]));
        Some(slots)
    }
}

/// What the lines' punctuation may be, the most of it first.
fn skeletons(cuts: &[&Cut<'_>]) -> Vec<Vec<char>> {
    let mut distinct: Vec<Vec<char>> = cuts.iter().map(|cut| cut.skeleton()).collect();
    distinct.sort();
    distinct.dedup();
    let shared = distinct.into_iter().reduce(|a, b| common(&a, &b)).unwrap_or_default();
    let without =
        |kinds: &str| shared.iter().copied().filter(|&kind| !kinds.contains(kind)).collect();
    let mut all: Vec<Vec<char>> = vec![shared.clone(), without("()[]{}"), without("()[]{};:/=|")];
    all.dedup();
    all
}

/// A longest common subsequence.
fn common(a: &[char], b: &[char]) -> Vec<char> {
    let mut lengths = vec![vec![0_usize; b.len() + 1]; a.len() + 1];
    for i in (0..a.len()).rev() {
        for j in (0..b.len()).rev() {
            let both = if a[i] == b[j] { lengths[i + 1][j + 1] + 1 } else { 0 };
            lengths[i][j] = both.max(lengths[i + 1][j]).max(lengths[i][j + 1]);
        }
    }
    let (mut i, mut j, mut shared) = (0, 0, Vec::new());
    while i < a.len() && j < b.len() {
        if a[i] == b[j] {
            shared.push(a[i]);
            (i, j) = (i + 1, j + 1);
        } else if lengths[i + 1][j] >= lengths[i][j + 1] {
            i += 1;
        } else {
            j += 1;
        }
    }
    shared
}

/// Each line's five fields. Blanks cut a slot into as many fields as are missing.
fn columns(cuts: &[&Cut<'_>], skeleton: &[char]) -> Option<Vec<[String; 5]>> {
    let lines: Vec<Vec<&str>> =
        cuts.iter().map(|cut| cut.slots(skeleton)).collect::<Option<_>>()?;
    let words = |slot: usize| {
        lines
            .iter()
            .map(move |line| line[slot].split(lex::is_blank).filter(|it| !it.is_empty()).count())
    };
    let used: Vec<usize> =
        (0..=skeleton.len()).filter(|&slot| words(slot).any(|count| count > 0)).collect();
    let mut missing = 5_usize.checked_sub(used.len())?;
    let mut widths = Vec::new();
    for &slot in &used {
        // After `->`, nothing at all may be pushed.
        let may_be_short = slot > 0 && Some(&slot) == used.last() && missing == 1;
        let spare = if may_be_short { words(slot).max()? } else { words(slot).min()? }
            .saturating_sub(1)
            .min(missing);
        widths.push(1 + spare);
        missing -= spare;
    }
    let fields = |line: &Vec<&str>| {
        let mut fields: Vec<String> = Vec::new();
        for (&slot, &width) in used.iter().zip(&widths) {
            let mut words = line[slot].split(lex::is_blank).filter(|word| !word.is_empty());
            fields.extend((1..width).map(|_| lex::normalize(words.next().unwrap_or_default())));
            fields.push(words.map(lex::normalize).collect::<Vec<String>>().join(" "));
        }
        let has_arrow = fields.iter().any(|field| lex::arrow(field).is_some());
        <[String; 5]>::try_from(fields).ok().filter(|_| !has_arrow)
    };
    let rows: Vec<[String; 5]> = lines.iter().map(fields).collect::<Option<_>>()?;
    // What all lines have there is punctuation, in transitions that lack a field.
    let is_all = |sign: &str| (0..5).any(|column| rows.iter().all(|row| row[column] == sign));
    (!is_all(":") && !is_all("=")).then_some(rows)
}
