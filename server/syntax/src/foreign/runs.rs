//! Cutting runs of tokens, and finding patterns in them.

use itertools::Itertools;

use super::token::{Gap, Pattern, Sort, Sort::*, Token};
use crate::Span;

/// What may separate the fields of a transition, or the members of a set.
pub(crate) const PUNCTUATION: (&str, (Sort, Sort)) = ("( ) [ ] { } , ; : = /", (Arrow, Bar));

impl<'a> Runs<'a> for [Token<'a>] {}

pub(crate) trait Runs<'a>: AsRef<[Token<'a>]> {
    fn span(&self) -> Span {
        let ends = self.as_ref().first().zip(self.as_ref().last());
        ends.map_or(Span::default(), |(first, last)| first.span.to(last.span))
    }

    /// From the first token to the last.
    fn text(&self) -> &'a str {
        self.as_ref().first().map_or("", |first| self.span().of(first.page))
    }

    fn lines<'r>(&'r self) -> impl Iterator<Item = &'r [Token<'a>]>
    where
        'a: 'r,
    {
        self.as_ref().chunk_by(|_, next| next.gap < Gap::Line)
    }

    /// The runs of non-blanks.
    fn words<'r>(&'r self) -> impl Iterator<Item = &'r [Token<'a>]>
    where
        'a: 'r,
    {
        self.as_ref().chunk_by(|_, next| next.gap == Gap::None)
    }

    /// The words, without any punctuation.
    fn atoms<'r>(&'r self) -> impl Iterator<Item = &'a str>
    where
        'a: 'r,
    {
        self.as_ref().split(|it| it.is(PUNCTUATION)).flat_map(Runs::words).map(Runs::text)
    }

    /// On one line, with one blank wherever there were any.
    fn joined(&self, spell: impl Fn(&Token<'a>) -> String) -> String {
        self.words().map(|word| word.iter().map(&spell).join("")).join(" ")
    }

    /// At most the first `count` tokens. Looking no further keeps a search in a long line linear.
    fn within(&self, count: usize) -> &[Token<'a>] {
        &self.as_ref()[..count.min(self.as_ref().len())]
    }

    fn find(&self, pattern: impl Pattern) -> Option<usize> {
        self.as_ref().iter().position(|it| it.is(pattern))
    }

    fn has(&self, pattern: impl Pattern) -> bool {
        self.find(pattern).is_some()
    }

    fn has_at(&self, at: usize, pattern: impl Pattern) -> bool {
        self.as_ref().get(at).is_some_and(|it| it.is(pattern))
    }

    fn ends_in(&self, pattern: impl Pattern) -> bool {
        self.as_ref().last().is_some_and(|it| it.is(pattern))
    }

    fn count(&self, pattern: impl Pattern) -> usize {
        self.as_ref().iter().filter(|it| it.is(pattern)).count()
    }

    /// The tokens at the start that fit, and the rest.
    fn leading(&self, pattern: impl Pattern) -> (&[Token<'a>], &[Token<'a>]) {
        self.as_ref().split_at(self.as_ref().iter().take_while(|it| it.is(pattern)).count())
    }

    /// With each `sign` as a bar.
    fn with_bars(&self, sign: &'static str) -> Vec<Token<'a>> {
        let bar = |it: &Token<'a>| Token { sort: if it.is(sign) { Bar } else { it.sort }, ..*it };
        self.as_ref().iter().map(bar).collect()
    }

    /// The places of the tokens that are in no brackets. The outermost brackets are among them.
    fn outside<'r>(&'r self) -> impl Iterator<Item = usize>
    where
        'a: 'r,
    {
        let mut depth = 0_usize;
        self.as_ref().iter().positions(move |it| {
            let before = depth;
            depth = (depth + usize::from(it.is("( [ {"))).saturating_sub(it.is(") ] }").into());
            before.min(depth) == 0
        })
    }

    /// Cut at each of `signs` that is in no brackets.
    fn cut(&self, signs: &'static str) -> Vec<&[Token<'a>]> {
        let (run, mut start) = (self.as_ref(), 0);
        let ends = run.outside().filter(|&at| run[at].is(signs)).chain([run.len()]);
        ends.map(|end| &run[std::mem::replace(&mut start, end + 1)..end]).collect()
    }

    /// What is inside, if it starts with one of the brackets `open` and ends with its like.
    fn inside(&self, open: &'static str) -> Option<&[Token<'a>]> {
        let [first, inner @ .., last] = self.as_ref() else { return None };
        (first.is(open) && closes(first, last)).then_some(inner)
    }

    /// The length of the `1.`, `2)`, `(3)`, `R4:` or `Step 5:` that numbers a line.
    fn numbering(&self) -> usize {
        let is_item = || self.within(48).has((Arrow, "δ"));
        let is_named =
            self.has_at(0, "Step Rule Move Transition Production") && self.has_at(2, ": . )");
        if is_named && self.as_ref()[1].number().is_some() && is_item() {
            return 3;
        }
        let word = self.words().next().filter(|it| it.len() < self.as_ref().len()).unwrap_or(&[]);
        let number = word.text().strip_suffix(['.', ')', ']', ':']).unwrap_or_default();
        let lead = if word.ends_in(":") && is_item() { "([RPTr" } else { "([" };
        let number = if word.ends_in(")") { number.trim_start_matches('Q') } else { number };
        let number = number.trim_start_matches(|c| lead.contains(c));
        let rest = &self.as_ref()[word.len()..];
        let is_roman = || {
            is_numeral(number)
                && word.ends_in(")")
                && (rest.starts("NAME") && is_item() || rest.starts("( ~("))
        };
        if number.parse::<u32>().is_ok() || is_roman() { word.len() } else { 0 }
    }

    /// Whether it starts as `pattern` says, in parts with blanks between them. A part is a token's
    /// text or its sort in capitals, with `~` before it if no blank may be. A text may end in `:*`
    /// for any rest. `END` is the end of the run, and `…` stands for any tokens.
    fn starts(&self, pattern: &str) -> bool {
        let (run, (part, rest)) = (self.as_ref(), pattern.split_once(' ').unwrap_or((pattern, "")));
        if part == "…" {
            // The first place that fits up to the next `…` is as good as any, so this is linear.
            let (next, later) = rest.split_at(rest.find(" …").unwrap_or(rest.len()));
            let mut ends = (0..run.len()).filter(|&at| run[at..].starts(next));
            let end = ends.next().map(|at| run.len().min(at + next.split(' ').count()));
            return end.is_some_and(|end| run[end..].starts(later.trim_start()));
        }
        let Some(token) = run.first().filter(|_| !part.is_empty()) else {
            return matches!(part, "" | "END");
        };
        let glued = part.strip_prefix('~').filter(|it| !it.is_empty());
        let fits = match glued.unwrap_or(part) {
            "END" => false,
            "NAME" => token.is((Name, Angled)),
            "NUMBER" => token.number().is_some(),
            "ANGLED" => token.is(Angled),
            "QUOTED" => token.is(Quoted),
            "CLASS" => token.is(Class),
            "ARROW" => token.is(Arrow),
            part if part.ends_with(":*") => token.text().starts_with(&part[..part.len() - 1]),
            part => token.text() == part,
        };
        fits && (glued.is_none() || token.gap == Gap::None) && run[1..].starts(rest)
    }
}

/// `4` or `iv`.
pub(crate) fn is_numeral(text: &str) -> bool {
    text.parse::<u32>().is_ok() || !text.is_empty() && text.chars().all(|c| "ivx".contains(c))
}

pub(crate) fn closes(open: &Token<'_>, close: &Token<'_>) -> bool {
    matches!((open.text(), close.text()), ("(", ")") | ("[", "]") | ("{", "}") | ("(:", ":)"))
}
