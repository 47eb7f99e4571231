//! Finding a grammar's rules among its lines: the arrow, the heads and the line breaks.

use std::ops::Range;

use crate::foreign::informal::{labels, labels::Field, lines};
use crate::foreign::prelude::*;

pub(super) const FORM: &str = "A rule is written `S -> aSb | ε`";

#[derive(Clone)]
pub(crate) struct Rule<'a> {
    pub(crate) head: Run<'a>,
    pub(crate) arrow: Token<'a>,
    pub(crate) body: Vec<Token<'a>>,
}

/// What a file has for an arrow. None for any of cfl's own.
#[derive(Clone, Copy)]
pub(crate) struct Arrows(pub(crate) Option<&'static str>);

impl<'a> Rule<'a> {
    /// As in the notation, `a || b` is one alternative.
    pub(crate) fn new(head: Run<'a>, arrow: Token<'a>, mut body: Vec<Token<'a>>) -> Rule<'a> {
        for at in 3..body.len() {
            if body[at - 2..].starts("| ~|") && !body[at - 3].is(Bar) && !body[at].is(Bar) {
                body[at - 2..at].iter_mut().for_each(|bar| bar.sort = Sign);
            }
        }
        Rule { head, arrow, body }
    }

    pub(crate) fn name(&self) -> &'a str {
        self.head.text()
    }

    pub(crate) fn span(&self) -> Span {
        self.head.span().to(self.body.last().unwrap_or(&self.arrow).span)
    }

    pub(super) fn alternatives(&self) -> impl Iterator<Item = &[Token<'a>]> {
        self.body.split(|token| token.is(Bar))
    }
}

impl Arrows {
    /// cfl's arrows if any rule has one, and else the one that most lines have.
    pub(super) fn of(lines: &[Run<'_>]) -> Arrows {
        let is_native = |line: &Run<'_>| {
            let value = labels::label(line).map_or(&[][..], |it| it.value);
            let runs = [line, value, value.get(1..).unwrap_or_default(), &line[1..]];
            let is_in_tuple = || line.starts("… , { NAME ARROW") && lines::tuple(line).is_some();
            line[0].is(Arrow)
                || is_in_tuple()
                || runs.iter().any(|it| Arrows(None).head(it).is_some())
        };
        let is_known =
            |line| labels::label(line).is_some_and(|it| it.is_firm && it.field != Field::Unknown);
        let rules = lines
            .iter()
            .filter(|it| it.ends_in(";") || it.has(Bar) || !is_known(it) || it[0].is(Sign));
        let count = |it: &Arrows| {
            rules.clone().filter(|line| it.leads(line) && !line.starts("NAME - ~- … ARROW")).count()
        };
        let others = spelling::OTHER_ARROWS.map(|it| Arrows(Some(it))).into_iter();
        if lines.iter().any(is_native) { None } else { others.max_by_key(count) }
            .unwrap_or(Arrows(None))
    }

    pub(super) fn is(self, token: &Token<'_>) -> bool {
        self.0.map_or(token.is(Arrow), |arrow| token.text() == arrow)
    }

    /// Whether `line` starts a rule, with its head or without.
    fn leads(self, line: Run<'_>) -> bool {
        self.head(line).is_some() || self.is(&line[0])
    }

    /// The head of the rule that `line` starts, after its number if it has one.
    pub(super) fn head(self, line: Run<'_>) -> Option<Range<usize>> {
        let start = line.within(32).numbering();
        let head = &line[start..][..line[start..].within(32).iter().position(|it| self.is(it))?];
        let is_name = self.0.is_none() || head.count((Name, (Angled, "-"))) == head.len();
        (is_head(head) && is_name).then_some(start..start + head.len())
    }

    /// Where further rules start in `body`, as in `S -> aA; A -> b`. Each comes with its separator.
    pub(crate) fn later_rules(
        self,
        body: Run<'_>,
        heads: &Set<'_>,
    ) -> Vec<(Option<usize>, Range<usize>)> {
        // In `T -> ∀ a . T -> T` the dot ends no rule, or the line would end in one too.
        let signs = if self.0.is_none() { "; ； , ， or and" } else { "; ；" };
        let separates = |&at: &usize| body[at].is(signs) || body[at].is(".") && body.ends_in(".");
        let rule = |at: usize| {
            let separator = Some(at - 1).filter(separates);
            let is_apart = separator.is_some() || body[at].gap == Gap::Wide && self.0.is_none();
            let head = is_apart.then(|| self.head(&body[at..]))??;
            let head = at + head.start..at + head.end;
            let name = body[head.clone()].text();
            let is_rule = heads.contains(name)
                || is_upper(name)
                || separator.is_some() && body.ends_in("; .");
            // A rule's number separates too.
            is_rule.then(|| (separator.or(Some(at).filter(|_| head.start > at)), head))
        };
        let mut rules = (1..body.len()).filter_map(rule).collect_vec();
        rules.dedup_by(|next, (_, last)| next.1.start <= last.end + 1 && next.0 <= Some(last.end));
        rules
    }
}

/// A transition's left side is none.
fn is_head(head: Run<'_>) -> bool {
    let plain = head.within(head.find("[").filter(|_| head.ends_in("]")).unwrap_or(head.len()));
    head.words().count() == 1
        && !head[0].is((Quoted, "# % ' \""))
        && !plain.has(", ( ) | = : ; { /")
}

/// The rules, and the lines above and below them.
pub(super) fn find<'a>(
    lines: &[Run<'a>],
    arrow: Arrows,
    ledger: &mut Ledger,
) -> Result<(Vec<Rule<'a>>, Vec<Run<'a>>)> {
    let count = lines.iter().filter(|line| arrow.leads(line)).count().max(2);
    let ends_most =
        |end: &&'static str| lines.iter().filter(|it| it.ends_in(*end)).count() + 1 >= count;
    // A single full stop, on a line that may be no rule's, more likely ends a sentence.
    let stop = lines.iter().filter(|it| it.ends_in(".")).exactly_one().ok();
    let stop = stop.filter(|it| it[0].column() == 0 && it[it.len() - 1].is_glued());
    let is_sentence = stop.is_some_and(|it| !arrow.leads(it) && !it.has(Bar));
    let end = [";", "."].into_iter().find(ends_most).filter(|it| *it == ";" || !is_sentence);
    let (mut rules, mut outside) = (Vec::<Rule<'a>>::new(), Vec::new());
    let (mut lines, mut below) = (lines.iter().copied().peekable(), None);
    while let Some(line) = lines.next() {
        let last = rules.last_mut().filter(|_| below.is_none());
        let indented =
            last.as_ref().map(|it| it.head).filter(|it| line[0].column() > it[0].column());
        let (mut head, rest) = if let Some(head) = arrow.head(line) {
            ledger.enter(&line[..head.start], Role::Markup);
            (&line[head.clone()], &line[head.end..])
        } else if let Some(next) = lines.next_if(|next| arrow.is(&next[0]) && is_head(line)) {
            (line, next)
        } else if let Some(head) = indented.filter(|_| arrow.is(&line[0])) {
            (head, line)
        } else if let Some(last) = last.filter(|it| continues(it, line, end, ledger)) {
            ledger.enter(&last.body.pop_if(|it| it.is("\\")), Role::Markup);
            last.body.extend(line);
            continue;
        } else {
            line.find(Arrow).map_or(Ok(()), |_| Err(not_a_rule(line)))?;
            below = below.or((!rules.is_empty()).then_some(line));
            outside.push(line);
            continue;
        };
        below.map_or(Ok(()), |line| Err(not_a_rule(line)))?;
        // A line may hold several rules.
        let mut from = 0;
        for (separator, next) in arrow.later_rules(&rest[1..], &Set::from_iter([head.text()])) {
            let to =
                separator.filter(|&at| Some(rest[at + 1].text()) != end).unwrap_or(next.start) + 1;
            ledger.enter(&rest[to..=next.start], Role::Markup);
            rules.push(Rule { head, arrow: rest[from], body: rest[from + 1..to].to_vec() });
            (head, from) = (&rest[next.start + 1..=next.end], next.end + 1);
        }
        rules.push(Rule { head, arrow: rest[from], body: rest[from + 1..].to_vec() });
    }
    Ok((rules.into_iter().map(|it| Rule::new(it.head, it.arrow, it.body)).collect(), outside))
}

/// Whether `line` goes on with `last`, in a file whose rules may `end` in a terminator.
fn continues(
    last: &Rule<'_>,
    line: Run<'_>,
    end: Option<&'static str>,
    ledger: &mut Ledger,
) -> bool {
    let is_indented = line[0].column() > last.head[0].column();
    let is_sure = (line[0].is(Bar) || last.body.ends_in("\\"))
        || is_indented && (last.body.is_empty() || last.body.ends_in("|"))
        || !line.has(Arrow) && end.is_some_and(|end| !last.body.ends_in(end));
    // After `->`, such a line is as likely an alternative without its bar.
    let is_likely =
        is_indented && !line.has(Arrow) && (!last.arrow.is(Arrow) || last.arrow.is("::="));
    let clause = "an indented line continues the alternative above it";
    ledger.assume_all((is_likely && !is_sure).then_some(clause));
    is_sure || is_likely
}

pub(super) fn not_a_rule(line: Run<'_>) -> Remark {
    let message =
        format!("{} is neither a rule nor a header line that cfl knows. {FORM}", code(line.text()));
    let left = line.find(Arrow).filter(|&at| at > 0).map(|at| line[..at].text());
    left.map_or(Remark::new(line.span(), message), |left| context_sensitive(line.span(), left))
}

pub(super) fn context_sensitive(at: Span, left: &str) -> Remark {
    Remark::new(
        at,
        format!(
            "the left side {} is several symbols, so this rule is not context-free. {FORM}",
            code(left)
        ),
    )
}

/// What tells `expr = term` from `colour = blue`: most heads are used in some body.
pub(super) fn are_connected(rules: &[Rule<'_>]) -> bool {
    let (first, heads) = (rules[0].name(), rules.iter().map(Rule::name).collect::<Set<'_>>());
    let mentions = |rule: &Rule<'_>| {
        let names = rule.body.iter().map(Token::text);
        let all = names.clone().flat_map(|it| it.matches(char::is_uppercase)).chain(names);
        all.chain(rule.body.atoms()).filter_map(|it| heads.get(it).copied()).collect_vec()
    };
    let used: Set<'_> = rules.iter().flat_map(mentions).collect();
    let has_choice = heads.len() < rules.len() || rules.iter().any(|rule| rule.body.has("| .."));
    let is_lone_letter = heads.len() == 1 && is_one_char(first) && is_upper(first);
    rules.iter().any(|rule| rule.body.count(": = -") < rule.body.len())
        && (!mentions(&rules[0]).is_empty() || is_lone_letter || has_choice && !used.is_empty())
        && used.iter().filter(|head| **head != first || has_choice).count() * 2 + 1 >= heads.len()
}
