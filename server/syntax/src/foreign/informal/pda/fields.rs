//! Cutting transitions into fields, by the punctuation that all of them share.
//!
//! That is their skeleton: `(,):(,)→` for `(p,a):(X,Y)->q`. Whatever punctuation a line has besides
//! is part of a field, so `(` may be a symbol too.

use super::row::Row;
use crate::foreign::{prelude::*, runs::PUNCTUATION};

/// The most punctuation that is looked at in a line.
const MOST_MARKS: usize = 48;

/// One move of a line, with the sign and the tokens of each piece of its punctuation.
struct Cut<'a> {
    line: Run<'a>,
    tokens: Vec<Token<'a>>,
    marks: Vec<(char, usize, usize)>,
}

/// None unless every line is a transition of the same shape or, if `finite`, a move such as `p a q`.
pub(super) fn rows<'a>(lines: &[Run<'a>], finite: bool) -> Option<Vec<Row<'a>>> {
    // Most attempts have a header line at one end.
    [lines.first()?, lines.last()?]
        .iter()
        .all(|it| it.atoms().count() > 1 && !it[0].is("{"))
        .then_some(())?;
    if let Some(rows) = lines.iter().map(|line| gambatools(line)).collect::<Option<Vec<_>>>() {
        return Some(rows.concat());
    }
    let all = lines.iter().zip(bare(lines));
    let cuts = all
        .flat_map(|(&line, bare)| moves(bare).into_iter().map(move |it| Cut::new(line, it)))
        .collect_vec();
    let full = cuts.iter().filter(|cut| !finite || cut.finite().is_none()).collect_vec();
    let shared =
        full.iter().map(|cut| cut.skeleton()).sorted().dedup().reduce(common).unwrap_or_default();
    // What the lines' punctuation may be, the most of it first.
    let skeletons =
        ["", "()[]{}", "()[]{};:/=|>"].map(|signs| shared.replace(|c| signs.contains(c), ""));
    let mut five =
        skeletons.iter().find_map(|it| columns(&full, it)).unwrap_or_default().into_iter();
    let rows = cuts.iter().map(|cut| cut.finite().filter(|_| finite).or_else(|| five.next()));
    rows.collect::<Option<Vec<Row<'a>>>>().filter(|rows| !rows.is_empty())
}

/// The first line that is unlike most.
pub(super) fn odd_one<'a>(lines: &[Run<'a>]) -> Run<'a> {
    let shape = |line: &Run<'a>| {
        let skeleton = Cut::new(line, line.to_vec()).skeleton();
        (if skeleton.is_empty() { line.atoms().count().min(5) } else { 0 }, skeleton)
    };
    let counts = lines.iter().counts_by(shape);
    let usual = lines.iter().rev().max_by_key(|line| counts[&shape(line)]).unwrap_or(&lines[0]);
    let mut others = lines.iter().filter(|line| shape(line) != shape(usual));
    others.find(|line| rows(&[usual, line], false).is_none()).unwrap_or(&lines[0])
}

/// `p q a,XY b,YX`: each label is what is read, popped and pushed.
fn gambatools(line: Run<'_>) -> Option<Vec<Row<'_>>> {
    let mut words = line.words().map(Runs::text);
    let (from, to) = words
        .next_tuple()
        .filter(|it: &(&str, &str)| !it.0.contains(',') && !it.1.contains(','))?;
    let row = |label: &str| {
        let (read, ',', pop, push) = label.chars().collect_tuple()? else { return None };
        let fields = [from.into(), read.into(), pop.into(), to.into(), push.into()];
        Some(Row { line, fields, is_ordered: true, tokens: Vec::new() })
    };
    let mut rows: Vec<Row<'_>> = words.map(row).collect::<Option<_>>()?;
    rows.first_mut()?.tokens = line.to_vec();
    Some(rows)
}

/// Without the numbers that all start with, and the terminator that all but perhaps the last end in.
fn bare<'a>(lines: &[Run<'a>]) -> Vec<Run<'a>> {
    // A state may be a number too, but not a new one on each line.
    let numbers = lines.iter().map(|line| line[..line.numbering()].text());
    let (is_numbered, most) =
        (numbers.chain([""]).all_unique(), &lines[..(lines.len() - 1).max(1)]);
    let after = |line: &Run<'a>, signs: &'static str| line[..line.len() - 1].ends_in(signs);
    // A `.` may also be ε, and an empty last field ends in `,`.
    let is_glued =
        |it: &Run<'a>| it[it.len() - 1].gap == Gap::None && !after(it, ", . ; : / - $ #");
    let is_stop =
        most.iter().all(|it| after(it, ") }")) || lines.len() > 2 && most.iter().any(is_glued);
    let ends =
        |end: &&'static str| most.iter().all(|it| it.ends_in(*end)) && (*end == ";" || is_stop);
    let end = [";", ",", "."].into_iter().find(ends).unwrap_or_default();
    // As in a sentence, the last line may end in a full stop.
    let is_stopped = |it: &Run<'a>| {
        it.ends_in(end)
            || it.ends_in(". ,") && after(it, ") }") && (it.has("=") || it.count(")") > 1)
    };
    let part = |it: &Run<'a>| {
        it.numbering() * usize::from(is_numbered || it.has_at(it.numbering(), "δ"))
            ..it.len() - usize::from(is_stopped(it))
    };
    lines.iter().map(|line| line.get(part(line)).unwrap_or_default()).collect()
}

/// Each move of a line, as if it had a line of its own. The line may list whole transitions or
/// an arrow's labels, or be like `δ(p, a, X) = δ(p, b, X) = {(q, Y), (r, ε)}`, whose names and braces are left out.
fn moves<'a>(line: Run<'a>) -> Vec<Vec<Token<'a>>> {
    let line = &line[usize::from(line.starts("From NAME to"))..];
    let apart = |part: Run<'a>| part.chunk_by(|last, next| !(last.is(") }") && next.is("δ")));
    let listed = line.cut(", ; and").into_iter().flat_map(apart).collect_vec();
    if listed.len() > 1 && listed.iter().all(|it| it.atoms().count() > 4 && it.ends_in(") }")) {
        return listed.into_iter().flat_map(moves).collect();
    } else if line.starts("NAME ARROW NAME :") {
        let labels = line[4..].split(|it| it.is("| ;")).collect_vec();
        if labels.len() > 1 && labels.iter().all(|it| it.has((Arrow, "/"))) {
            return labels.iter().map(|label| [&line[..4], label].concat()).collect();
        }
    }
    let unnamed =
        |run: Run<'a>| &run[usize::from(run.starts("NAME (") && run[0].is(FUNCTIONS.0))..];
    let pivot = |run: Run<'a>, at: usize| match &run[at] {
        it if it.is(Arrow) || it.is("= ∋ ⊢ ↦") && run[at - 1].is(")") => Some(at + 1),
        it => (it.is("[ {") && run.has_at(at + 1, "(")).then_some(at),
    };
    let (mut lefts, mut right, mut is_named) = (Vec::new(), unnamed(line), true);
    while is_named
        && lefts.len() < MOST_MARKS
        && let Some(at) = (1..right.len()).find_map(|at| pivot(right, at))
    {
        let (left, rest) = right.split_at(at);
        (right, is_named) = (unnamed(rest), unnamed(rest).len() < rest.len());
        lefts.push(left);
    }
    let set = right.inside("{ [").unwrap_or(right);
    if lefts.first().is_none_or(|it| it.len() >= MOST_MARKS) || set.inside("(").is_none() {
        let is_none = !lefts.is_empty() && !right.is_empty() && matches!(set.text(), "" | "∅");
        return Vec::from_iter((!is_none).then(|| unnamed(line).to_vec()));
    }
    let gaps = (2..set.len()).map(|at| (at, at + usize::from(set[at].is(", | ; or"))));
    let gaps = gaps.filter(|&(end, next)| set[end - 1].is(")") && set[next..].starts("( NAME"));
    let gaps = itertools::chain!([(0, 0)], gaps, [(set.len(), 0)]).tuple_windows();
    let targets = gaps.map(|((_, start), (end, _))| &set[start..end]).collect_vec();
    lefts.iter().flat_map(|left| targets.iter().map(|target| [*left, target].concat())).collect()
}

impl<'a> Cut<'a> {
    fn new(line: Run<'a>, tokens: Vec<Token<'a>>) -> Cut<'a> {
        let mark = |at: usize| match &tokens[at] {
            it if it.is(Arrow) => Some(('→', at, at + 1)),
            it if it.is("∋ ⊢ ↦") && tokens[..at].ends_in(")") => Some(('→', at, at + 1)),
            _ if at == 1 && tokens.starts("NAME to NAME :") => Some(('→', at, at + 1)),
            // `p --a--> q` and `p -a-> q`
            it if it.gap > Gap::None && tokens[at..].starts("- ~-") => Some(('-', at, at + 2)),
            _ if at == 1 && tokens[1..].starts("- ~NAME … ~ARROW") => Some(('-', at, at + 1)),
            it if it.is(PUNCTUATION) || it.is(">") && at > 0 => {
                Some((it.text().parse().ok()?, at, at + 1))
            }
            _ => None,
        };
        let mut marks = (0..tokens.len()).filter_map(mark).take(MOST_MARKS).collect_vec();
        marks.dedup_by(|next, last| next.1 < last.2);
        Cut { line, tokens, marks }
    }

    fn skeleton(&self) -> String {
        self.marks.iter().map(|mark| mark.0).collect()
    }

    /// Three words, and no place for an empty field.
    fn finite(&self) -> Option<Row<'a>> {
        let shapes = List(",, ,→ → -→ →→ ,: ,= ,> (,)= (,)→ (,,) :→ →: ||");
        let shape = Some(self.skeleton()).filter(|it| it.is_empty() || shapes.has(it))?;
        let (from, second, third) =
            self.slots(&shape)?.into_iter().flat_map(Runs::words).collect_tuple()?;
        let (read, to) = if shape == "→:" { (third, second) } else { (second, third) };
        Some(Row::new(self.line, [from, read, &[], to, &[]], true))
    }

    /// What stands before, between and after the skeleton's marks.
    fn slots(&self, skeleton: &str) -> Option<Vec<&[Token<'a>]>> {
        let (mut slots, mut start, mut marks) = (Vec::new(), 0, &self.marks[..]);
        for (sign, next) in skeleton.chars().zip(skeleton.chars().skip(1).map(Some).chain([None])) {
            let first = marks.iter().position(|mark| mark.0 == sign)?;
            // In `(p, a, ))` the first `)` is a symbol.
            let is_greedy = ")]}".contains(sign) && next != Some(sign);
            let later = (first..marks.len())
                .take_while(|&at| is_greedy && (next.is_none() || marks[at].0 == sign));
            let at = later.filter(|&at| marks[at].0 == sign).last().unwrap_or(first);
            slots.push(&self.tokens[start..marks[at].1]);
            (start, marks) = (marks[at].2, &marks[at + 1..]);
        }
        slots.push(&self.tokens[start..]);
        Some(slots)
    }
}

/// A longest common subsequence.
fn common(a: String, b: String) -> String {
    let (b, mut below) = (b.chars().collect_vec(), vec![Vec::new(); b.chars().count() + 1]);
    for sign in a.chars().rev() {
        let mut row = vec![Vec::new(); b.len() + 1];
        for at in (0..b.len()).rev() {
            let longer = std::cmp::max_by_key(&row[at + 1], &below[at], |it| it.len()).clone();
            row[at] = if b[at] == sign { [&[sign][..], &below[at + 1]].concat() } else { longer };
        }
        below = row;
    }
    below[0].iter().collect()
}

/// Each move's five fields. Blanks cut a slot into as many fields as are missing.
fn columns<'a>(cuts: &[&Cut<'a>], skeleton: &str) -> Option<Vec<Row<'a>>> {
    let lines: Vec<_> = cuts.iter().map(|cut| cut.slots(skeleton)).collect::<Option<_>>()?;
    let words = |slot: usize| lines.iter().map(move |line| line[slot].words().count());
    let used = (0..lines.first()?.len()).filter(|&slot| words(slot).any(|it| it > 0)).collect_vec();
    let (mut missing, mut spares) = (5_usize.checked_sub(used.len())?, Vec::new());
    for &slot in &used {
        // After `->`, nothing at all may be pushed.
        let may_be_short = slot > 0 && Some(&slot) == used.last() && missing == 1;
        let count = if may_be_short { words(slot).max()? } else { words(slot).min()? };
        spares.push(count.saturating_sub(1).min(missing));
        missing -= spares.last()?;
    }
    let mut rows = Vec::new();
    for (cut, line) in cuts.iter().zip(&lines) {
        let mut fields: Vec<&[Token<'a>]> = Vec::new();
        for (mut slot, &spare) in used.iter().map(|&it| line[it]).zip(&spares) {
            fields.extend(
                (0..spare)
                    .flat_map(|_| slot.split_off(..slot.words().next().map_or(0, <[_]>::len))),
            );
            fields.push(slot);
        }
        fields.iter().all(|field| !field.starts("ARROW")).then_some(())?;
        rows.push(Row::new(cut.line, fields.try_into().ok()?, false));
    }
    // What all lines have there is punctuation, in transitions that lack a field.
    let is_all =
        |sign: &str| (0..5).any(|column| rows.iter().all(|row| row.fields[column] == sign));
    (!is_all(":") && !is_all("=")).then_some(rows)
}
