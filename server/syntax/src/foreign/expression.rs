//! The right side of a rule in any EBNF, and its parser. The dialects' operators hardly conflict,
//! so one parser takes them all, and a dialect adds only its own ways to write a symbol.

use super::{escape, prelude::*, runs};

const MOST_DEPTH: usize = 64;
const MOST_COUNT: usize = 1000;

/// At least so often, and at most so often.
pub(crate) type Count = (usize, Option<usize>);

#[derive(Clone, Debug)]
pub(crate) enum Expr {
    Name(String),
    Terminal(String),
    Range(char, char),
    /// Any one terminal.
    Any,
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Count),
    Except(Box<Expr>, Box<Expr>),
}

/// One alternative of a head.
pub(crate) type Definition = (String, Expr, Place);

/// The symbol that a run starts with, if it is written in a dialect's own way, and its length.
pub(crate) type Symbol<'s> = &'s dyn Fn(Run<'_>) -> Option<(Expr, usize)>;

pub(crate) struct Parser<'a> {
    symbol: Symbol<'a>,
    /// A count stands before what it repeats, as ABNF's `1*3x`.
    pub(crate) counts_first: bool,
    pub(crate) definitions: Vec<Definition>,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(symbol: Symbol<'a>) -> Parser<'a> {
        Parser { symbol, counts_first: false, definitions: Vec::new() }
    }

    /// Reads all of `body` as the alternatives of `head`, and enters both.
    pub(crate) fn rule(
        &mut self,
        name: &str,
        head: Run,
        body: Run,
        ledger: &mut Ledger,
    ) -> Result<()> {
        ledger.enter(head.iter().chain(body), Role::Rule);
        // An empty alternative is at its bar.
        let (mut rest, mut bar) = (body, Span::at(head.span().end));
        loop {
            let (from, expr) = (rest, self.sequence(&mut rest, 0)?);
            let item = Place::item(&from[..from.len() - rest.len()], bar);
            self.definitions.push((name.to_owned(), expr, Place { head: head.span(), item }));
            let Some(next) = rest.split_off_first() else { return Ok(()) };
            bar = next.is(Bar).then_some(next.span).ok_or_else(|| unexpected(next))?;
        }
    }

    fn sequence(&self, rest: &mut Run<'_>, depth: usize) -> Result<Expr> {
        let mut items = Vec::new();
        while rest.first().is_some_and(|it| !(it.is(Bar) || it.is(Sign) && it.is(") ] } :)"))) {
            let item = self.term(rest, depth)?;
            items.push(match take(rest, "-") {
                // ISO's `{x}-` leaves out the empty string.
                Some(_)
                    if rest.first().is_none_or(|it| it.is("| , ) ] }"))
                        && let Expr::Repeat(it, (0, None)) = &item =>
                {
                    Expr::Repeat(it.clone(), (1, None))
                }
                Some(_) => Expr::Except(item.into(), self.term(rest, depth)?.into()),
                None => item,
            });
            take(rest, ",");
        }
        Ok(Expr::Sequence(items))
    }

    fn term(&self, rest: &mut Run<'_>, depth: usize) -> Result<Expr> {
        let (place, before) = (rest.within(1).span(), self.count_before(rest));
        let mut expr = self.atom(rest, depth)?;
        let after = std::iter::from_fn(|| (!self.counts_first).then(|| count_after(rest))?);
        for (index, (least, most)) in before.into_iter().chain(after).enumerate() {
            let is_sound = (least..=MOST_COUNT).contains(&most.unwrap_or(least)) && index < 3;
            ensure!(is_sound, place, "a count goes upward, and no higher than {MOST_COUNT}");
            expr = Expr::Repeat(expr.into(), (least, most));
        }
        Ok(expr)
    }

    /// ISO's `3 * x`, or ABNF's `3x`, `*x` and `1*3x`.
    fn count_before(&self, rest: &mut Run<'_>) -> Option<Count> {
        let is_glued = rest.starts("NUMBER ~*") && !rest.starts("NUMBER * ~QUOTED");
        let is_iso = rest.starts("NUMBER *") && rest[1].is(Sign) && !is_glued;
        let least = (self.counts_first || is_iso).then(|| number(rest))?;
        match take(rest, "*").filter(|_| self.counts_first) {
            Some(_) => Some((least.unwrap_or(0), number(rest))),
            None => Some((least?, least)),
        }
    }

    fn atom(&self, rest: &mut Run<'_>, depth: usize) -> Result<Expr> {
        if let Some((expr, length)) = (self.symbol)(rest) {
            *rest = &rest[length..];
            return Ok(expr);
        }
        let ended = || Remark::new(Span::default(), "a rule ends where a symbol should follow");
        let first = rest.split_off_first().ok_or_else(ended)?;
        let one = |it: &Token<'_>| escape::text(it.inner()).parse().map_err(|_| unexpected(it));
        Ok(match first.sort {
            Quoted if rest.has_at(0, ".. …") && rest.has_at(1, Quoted) => {
                Expr::Range(one(first)?, one(&rest.split_off(..2).unwrap_or_default()[1])?)
            }
            Quoted => Expr::Terminal(escape::text(first.inner())),
            Name | Angled => Expr::Name(first.text().to_owned()),
            Class => class(first.inner()),
            _ if depth > MOST_DEPTH => {
                refuse!(first.span, "brackets nest over {MOST_DEPTH} deep here")
            }
            _ if first.is("~") => {
                Expr::Except(Expr::Any.into(), self.atom(rest, depth + 1)?.into())
            }
            _ if first.is("( [ { (:") => self.group(first, rest, depth + 1)?,
            _ => return Err(unexpected(first)),
        })
    }

    fn group(&self, open: &Token<'_>, rest: &mut Run<'_>, depth: usize) -> Result<Expr> {
        let mut choices = vec![self.sequence(rest, depth)?];
        while rest.has_at(0, Bar) && rest.split_off_first().is_some() {
            choices.push(self.sequence(rest, depth)?);
        }
        let is_closed = take(rest, ") ] } :)").is_some_and(|close| runs::closes(open, close));
        ensure!(is_closed, open.span, "this {} never closes", code(open.text()));
        // In `{x}+` and `{x}?`, the braces only group.
        let repeats =
            open.is("[ (:") || open.is("{") && !rest.has_at(0, "? * +") && !is_count(rest);
        let choice = Expr::Choice(choices);
        Ok(if repeats {
            Expr::Repeat(choice.into(), (0, open.is("[").then_some(1)))
        } else {
            choice
        })
    }
}

fn take<'a>(rest: &mut Run<'a>, signs: &'static str) -> Option<&'a Token<'a>> {
    (rest.has_at(0, Sign) && rest.has_at(0, signs)).then(|| rest.split_off_first())?
}

fn number(rest: &mut Run<'_>) -> Option<usize> {
    rest.first()?.number().inspect(|_| *rest = &rest[1..])
}

/// `?`, `*`, `+` or `{2,3}`.
pub(crate) fn count_after(rest: &mut Run<'_>) -> Option<Count> {
    if is_count(rest) {
        let least = take(rest, "{").and(number(rest));
        let most = if take(rest, ",").is_some() { number(rest) } else { least };
        return take(rest, "}").map(|_| (least.unwrap_or(0), most));
    }
    take(rest, "? * +").map(|sign| (sign.is("+").into(), sign.is("?").then_some(1)))
}

/// Whether `run` starts with a count in braces.
pub(crate) fn is_count(run: Run<'_>) -> bool {
    let counts = ["{ NUMBER }", "{ NUMBER , }", "{ NUMBER , NUMBER }", "{ , NUMBER }"];
    run.has_at(0, Sign) && counts.iter().any(|count| run.starts(count))
}

pub(crate) fn unexpected(token: &Token<'_>) -> Remark {
    let message = match token.text() {
        "?" => {
            "a special sequence such as `? any letter ?` says in words what it stands for. List its terminals"
        }
        "'" | "\"" => "this quote never closes",
        text => &format!(
            "{} is neither a symbol nor an operator here. A terminal goes in quotes",
            code(text)
        ),
    };
    Remark::new(token.span, message)
}

/// `^a-z\n#x20`, from between square brackets.
fn class(inner: &str) -> Expr {
    let members = inner.strip_prefix('^').filter(|rest| !rest.is_empty());
    let (mut rest, mut ranges) = (members.unwrap_or(inner), Vec::new());
    let next = |rest| escape::hexadecimal(rest, "#x", 6).or_else(|| escape::first(rest, true));
    while let Some((from, after)) = next(rest) {
        let to;
        (to, rest) = after.strip_prefix('-').and_then(next).unwrap_or((from, after));
        ranges.push(Expr::Range(from, to));
    }
    let choice = Expr::Choice(ranges);
    if members.is_some() { Expr::Except(Expr::Any.into(), choice.into()) } else { choice }
}
