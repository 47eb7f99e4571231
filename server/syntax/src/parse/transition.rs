//! An automaton's lines, in each of the shapes that a transition can have.

use super::Parser;
use super::scan::{self, Cut, Lexeme};
use crate::tree::Move;
use crate::{ItemLayout, Role, Shape, Span, Statement, SyntaxError, lex};

/// The words of one field.
type Field = Vec<Span>;

/// A line's fields, before any of them becomes a token.
struct Line {
    shape: Shape,
    delimiter: Span,
    from: Span,
    read: Field,
    pop: Field,
    /// For each move: its span, its target and what it pushes.
    moves: Vec<(Span, Span, Field)>,
}

impl Parser<'_> {
    pub(super) fn transition_line(&mut self, code: Span) -> Result<(), SyntaxError> {
        let text = self.text;
        let complete = |lexemes: &[Lexeme]| {
            // Trying each `#` of a very long line would take quadratic time.
            lexemes.len() > lex::WINDOW
                || read_line(text, lexemes).is_ok_and(|line| {
                    !matches!(line.shape, Shape::Arrow { .. } | Shape::Label)
                        || !line.moves[0].2.is_empty()
                })
        };
        let mut lexemes = Vec::new();
        let comment = scan::scan(text, code, Cut::Fields, &mut lexemes, &complete)?;
        let line = read_line(text, &lexemes)?;
        let span = extent(&lexemes);
        self.parsed.comments.extend(comment);
        // A comment would follow what is pushed, and could not stand within parentheses.
        if let [(_, _, push)] = &line.moves[..]
            && !matches!(line.shape, Shape::Delta { .. })
        {
            self.parsed.notes.extend(scan::hash_note(text, push.iter().skip(1).copied(), span.end));
        }
        let plain = matches!(line.shape, Shape::Plain { .. });
        let roles = match plain {
            true => [Role::Second, Role::Third, Role::Fourth, Role::Fifth],
            false => [Role::Read, Role::Stack, Role::State, Role::Stack],
        };
        let from = self.tokens(&[line.from], Role::State);
        let (read, pop) = (self.tokens(&line.read, roles[0]), self.tokens(&line.pop, roles[1]));
        let first = self.parsed.items.len() as u32;
        for (span, to, push) in &line.moves {
            let (to, push) = (self.tokens(&[*to], roles[2]), self.tokens(push, roles[3]));
            let fields = [from.clone(), read.clone(), pop.clone(), to, push];
            self.content.moves.push(Move { fields, plain });
            self.parsed.items.push(ItemLayout { span: *span, delimiter: line.delimiter });
        }
        let items = first..self.parsed.items.len() as u32;
        self.parsed.statements.push(Statement {
            span,
            first_token: from.start,
            items,
            shape: line.shape,
            broken: false,
        });
        Ok(())
    }
}

fn read_line(text: &str, lexemes: &[Lexeme]) -> Result<Line, SyntaxError> {
    let whole = extent(lexemes);
    let arrow = lexemes.iter().position(|lexeme| matches!(lexeme, Lexeme::Arrow(_)));
    let source = whole.of(text);
    let name = ["delta", "δ", "𝛿", "d", ""].into_iter().find(|name| {
        source.strip_prefix(name).is_some_and(|rest| {
            rest.starts_with('(') || name.len() > 1 && rest.trim_start().starts_with('(')
        })
    });
    let line = match (name, arrow) {
        (Some(name), _) => delta(text, whole, name.len())?,
        (None, Some(1)) => label(text, lexemes, whole)?,
        (None, Some(arrow)) => default(text, lexemes, arrow, whole)?,
        (None, None) => plain(lexemes, whole)?,
    };
    check_state(text, line.from)?;
    // Which of five plain fields is the target is for the whole file to tell.
    if !matches!(line.shape, Shape::Plain { .. }) {
        line.moves.iter().try_for_each(|&(_, to, _)| check_state(text, to))?;
    }
    Ok(line)
}

/// `p, a, X -> q, Y` or `p, a -> q`, with or without commas.
fn default(text: &str, lexemes: &[Lexeme], arrow: usize, whole: Span) -> Result<Line, SyntaxError> {
    const FORM: &str = "a transition is `state, read, pop -> state, push`";
    let (left, delimiter, right) =
        (&lexemes[..arrow], lexemes[arrow].span(), &lexemes[arrow + 1..]);
    let commas = left.iter().any(|lexeme| matches!(lexeme, Lexeme::Separator(_)));
    let (to, push) = target(right).ok_or_else(|| {
        let span = if right.is_empty() { delimiter } else { extent(right) };
        SyntaxError::new(
            span,
            format!("expected a state and what is pushed after the arrow: {FORM}"),
        )
    })?;
    let wrong = |problem: &str| {
        SyntaxError::new(
            if left.is_empty() { delimiter } else { extent(left) },
            format!("{problem}: {FORM}"),
        )
    };
    // `p --a, X/Y--> q` and `p -a-> q`
    if let [_, Lexeme::Word(word), ..] = left
        && let Some(rest) = word.of(text).strip_prefix('-')
        && (rest.starts_with('-') || !rest.is_empty() && extent(left).end == delimiter.start)
    {
        return Err(wrong("a label cannot stand inside of the arrow"));
    }
    let (shape, [from, read, pop]) = match (fields::<3>(left), fields::<2>(left)) {
        (Some(fields), _) => (Shape::Arrow { commas }, fields),
        (None, Some([from, read])) if right.len() == 1 => {
            (Shape::Finite { commas }, [from, read, Vec::new()])
        }
        (None, Some(_)) => {
            return Err(wrong(
                "this move pushes, so it must also say what it pops (ε for nothing)",
            ));
        }
        (None, None) => return Err(wrong("expected three fields before the arrow")),
    };
    let [from] = from[..] else { return Err(wrong("expected one state before the first comma")) };
    Ok(Line { shape, delimiter, from, read, pop, moves: vec![(whole, to, push)] })
}

/// `p -> q : a, X -> Y` or `p -> q : a`.
fn label(text: &str, lexemes: &[Lexeme], whole: Span) -> Result<Line, SyntaxError> {
    let wrong = || {
        SyntaxError::new(
            whole,
            "expected a transition such as `p, a, X -> q, Y`, or `p -> q : a, X -> Y`",
        )
    };
    let (from, delimiter) = (lexemes[0].span(), lexemes[1].span());
    let colon = delimiter.end + text[delimiter.end..whole.end].find(':').ok_or_else(wrong)?;
    let [Lexeme::Word(to)] = lexemes_of(text, Span::new(delimiter.end, colon))?[..] else {
        return Err(wrong());
    };
    let label = lexemes_of(text, Span::new(colon + 1, whole.end))?;
    let (shape, [read, pop], push) =
        match label.iter().position(|lexeme| matches!(lexeme, Lexeme::Arrow(_))) {
            Some(arrow) => {
                let [push] = by_commas::<1>(&label[arrow + 1..]).ok_or_else(wrong)?;
                (Shape::Label, fields::<2>(&label[..arrow]).ok_or_else(wrong)?, push)
            }
            None => match label[..] {
                [Lexeme::Word(read)] => (Shape::FiniteLabel, [vec![read], Vec::new()], Vec::new()),
                _ => return Err(wrong()),
            },
        };
    Ok(Line { shape, delimiter, from, read, pop, moves: vec![(whole, to, push)] })
}

/// `p a X q Y` or `p, a, X, q, Y`.
fn plain(lexemes: &[Lexeme], whole: Span) -> Result<Line, SyntaxError> {
    let wrong = || {
        SyntaxError::new(
            whole,
            "expected a transition such as `p, a, X -> q, Y`: state, read, pop -> state, push. A comment starts with `#`",
        )
    };
    let (commas, [from, read, pop, to, push]) = match by_commas::<1>(lexemes) {
        Some([words]) if words.len() >= 5 => {
            let field = |index: usize| vec![words[index]];
            (false, [field(0), field(1), field(2), field(3), words[4..].to_vec()])
        }
        _ => (true, by_commas::<5>(lexemes).ok_or_else(wrong)?),
    };
    let ([from], [to]) = (&from[..], &to[..]) else { return Err(wrong()) };
    let (shape, delimiter) = (Shape::Plain { commas }, Span::at(to.start));
    Ok(Line { shape, delimiter, from: *from, read, pop, moves: vec![(whole, *to, push)] })
}

/// `δ(p, a, X) = {(q, Y), (r, ε)}`. Parentheses may also be symbols, so the outermost count.
fn delta(text: &str, whole: Span, name: usize) -> Result<Line, SyntaxError> {
    let wrong = |span: Span| {
        SyntaxError::new(span, "expected a transition such as `δ(p, a, X) = {(q, Y), (r, ε)}`")
    };
    let arguments = lex::trim(text, Span::new(whole.start + name, whole.end)).start + 1;
    let (close, delimiter) = closers(text, Span::new(arguments, whole.end))
        .find_map(|(close, rest)| {
            let source = rest.of(text);
            let length = lex::arrow(source).or_else(|| {
                ["=", "∋"].into_iter().find(|sign| source.starts_with(sign)).map(str::len)
            })?;
            Some((close, Span::new(rest.start, rest.start + length)))
        })
        .ok_or_else(|| wrong(whole))?;
    let left = Span::new(arguments, close);
    let [from, read, pop] = by_commas::<3>(&lexemes_of(text, left)?).ok_or_else(|| wrong(left))?;
    let [from] = from[..] else { return Err(wrong(left)) };
    let right = lex::trim(text, Span::new(delimiter.end, whole.end));
    let braces =
        right.len() > 1 && right.of(text).starts_with('{') && right.of(text).ends_with('}');
    let mut rest =
        if braces { lex::trim(text, Span::new(right.start + 1, right.end - 1)) } else { right };
    let mut moves = Vec::new();
    if right.is_empty() {
        return Err(wrong(whole));
    }
    while !matches!(rest.of(text), "" | "∅") {
        let (close, next) = closers(text, rest)
            .find_map(|(close, after)| match after.of(text).strip_prefix(',') {
                None => after.is_empty().then_some((close, after)),
                Some(_) => {
                    let next = lex::trim(text, Span::new(after.start + 1, after.end));
                    next.of(text).starts_with('(').then_some((close, next))
                }
            })
            .filter(|_| rest.of(text).starts_with('('))
            .ok_or_else(|| wrong(rest))?;
        let span = Span::new(rest.start, close + 1);
        let (to, push) = target(&lexemes_of(text, Span::new(rest.start + 1, close))?)
            .ok_or_else(|| wrong(span))?;
        moves.push((span, to, push));
        rest = next;
    }
    if let [(span, ..)] = &mut moves[..] {
        *span = whole;
    }
    Ok(Line { shape: Shape::Delta { braces }, delimiter, from, read, pop, moves })
}

/// Each `)` in `span`, with what follows it.
fn closers(text: &str, span: Span) -> impl Iterator<Item = (usize, Span)> {
    span.of(text).match_indices(')').map(move |(at, _)| {
        let close = span.start + at;
        (close, lex::trim(text, Span::new(close + 1, span.end)))
    })
}

/// `q, Y Z`, `q Y Z` or `q`.
fn target(lexemes: &[Lexeme]) -> Option<(Span, Field)> {
    let (to, push) = match lexemes {
        [Lexeme::Word(to), Lexeme::Separator(_), push @ ..] | [Lexeme::Word(to), push @ ..] => {
            (*to, push)
        }
        _ => return None,
    };
    by_commas::<1>(push).map(|[push]| (to, push))
}

/// `N` fields with commas between them, or else `N` words.
fn fields<const N: usize>(lexemes: &[Lexeme]) -> Option<[Field; N]> {
    by_commas(lexemes).or_else(|| {
        let words = lexemes.iter().filter(|lexeme| matches!(lexeme, Lexeme::Word(_)));
        let words: Vec<Field> = words.map(|word| vec![word.span()]).collect();
        let no_empty_field = lexemes
            .split(|lexeme| matches!(lexeme, Lexeme::Separator(_)))
            .all(|field| !field.is_empty());
        words.try_into().ok().filter(|_| no_empty_field)
    })
}

fn by_commas<const N: usize>(lexemes: &[Lexeme]) -> Option<[Field; N]> {
    let word = |lexeme: &Lexeme| matches!(lexeme, Lexeme::Word(_)).then(|| lexeme.span());
    let fields = lexemes.split(|lexeme| matches!(lexeme, Lexeme::Separator(_)));
    let fields: Option<Vec<Field>> = fields.map(|field| field.iter().map(word).collect()).collect();
    fields?.try_into().ok()
}

fn lexemes_of(text: &str, span: Span) -> Result<Vec<Lexeme>, SyntaxError> {
    let mut lexemes = Vec::new();
    scan::scan(text, span, Cut::Fields, &mut lexemes, &|_| false)?;
    Ok(lexemes)
}

fn extent(lexemes: &[Lexeme]) -> Span {
    match lexemes {
        [] => Span::default(),
        [only] => only.span(),
        [first, .., last] => first.span().to(last.span()),
    }
}

pub(super) fn check_state(text: &str, span: Span) -> Result<(), SyntaxError> {
    state_problem(span.of(text)).map_or(Ok(()), |problem| Err(SyntaxError::new(span, problem)))
}

/// Refuses what is more likely a slip or another notation than a state's name.
pub fn state_problem(name: &str) -> Option<String> {
    let plain = &name[..name.find(['{', '[', '<']).unwrap_or(name.len())];
    let bad = lex::is_epsilon(name)
        || !name.contains(char::is_alphanumeric)
        || name.starts_with(['\'', '"', '%', '#', '/'])
        || plain.contains(['(', ')', '=', ':', ';', ',', '}', ']', '|'])
        || plain.len() < name.len()
            && !name
                .trim_end_matches(|c| c == '\'' || lex::is_name_char(c))
                .ends_with(['}', ']', '>']);
    bad.then(|| format!("expected a state such as `q0` here, not `{}`", lex::excerpt(name)))
}
