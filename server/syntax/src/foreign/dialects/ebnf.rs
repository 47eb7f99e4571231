//! EBNF as ISO 14977 and Wirth spell it, as the W3C does, and as llama.cpp's GBNF does.

use crate::foreign::expression::{Expr, Parser, unexpected};
use crate::foreign::productions::{Rules, is_capitals};
use crate::foreign::{dialect::Dialect, escape, expansion::expand, prelude::*};

const SIGNS: Lexis = Lexis { signs: &["..", ":=", "(:", ":)"], in_names: "-", ..Lexis::PLAIN };

pub(super) const ISO: Dialect = Dialect {
    signatures: &[
        "NAME NAME … = & … QUOTED & … ; END",
        "NAME NAME … = & … QUOTED & … . END",
        "NAME = … QUOTED , & … ; END",
        "NAME = … , QUOTED & … ; END",
        "NAME = ? NAME … ? ; END",
    ],
    lexis: Lexis { comments: &[("(*", "*)"), ("/*", "*/"), ("//", "")], ..SIGNS },
    // A header's `T = {"a", "b"}` has no terminator.
    read: |tokens, ledger, it| match it.extension == "ebnf"
        || tokens.count("=") == tokens.count("; .")
    {
        true => read(tokens, ledger, "an EBNF grammar", ""),
        false => Err(Remark::new(tokens.span(), "a rule does not end in `;`").certain_if(false)),
    },
    ..W3C
};

pub(super) const W3C: Dialect = Dialect {
    extensions: List("ebnf"),
    signatures: &["NAME ::= … # ~NAME & … CLASS", "[ NUMBER ] NAME ::="],
    is_loose: true,
    lexis: Lexis { classes: true, ..SIGNS },
    read: |tokens, ledger, _| read(tokens, ledger, "a grammar in the W3C's EBNF", ""),
};

pub(super) const GBNF: Dialect = Dialect {
    extensions: List("gbnf"),
    signatures: &["root ::="],
    is_loose: true,
    lexis: Lexis { comments: &[("#", "")], escapes: true, classes: true, ..SIGNS },
    read: |tokens, ledger, _| read(tokens, ledger, "a GBNF grammar", "root"),
};

/// Hardly a failure is certain, since many other notations are called EBNF too.
fn read(
    run: Run<'_>,
    ledger: &mut Ledger,
    format: &'static str,
    start: &str,
) -> Result<Translation> {
    match run.windows(3).find(|it| it[0].is("= | ,") && it[1..].starts("? NAME")) {
        Some(special) if run.count("?") > 1 => Err(unexpected(&special[1])),
        _ => translate(run, ledger, format, start).map_err(|why| why.certain_if(false)),
    }
}

fn translate(
    run: Run,
    ledger: &mut Ledger,
    format: &'static str,
    start: &str,
) -> Result<Translation> {
    let (rules, name) = (rules(run, ledger), |it: Run<'_>| it.iter().map(Token::text).join("_"));
    let heads: FxHashSet<String> = rules.iter().map(|(head, _)| name(head)).collect();
    let words: Set<'_> = run.iter().filter(|it| it.is(Name)).map(Token::text).collect();
    // `A B = "x"` is not context-free, and `a b` must not become another rule's `a_b`.
    let is_taken =
        |it: Run<'_>| it.iter().all(|it| heads.contains(it.text())) || words.contains(&*name(it));
    let odd = rules.iter().map(|it| it.0).find(|it| it.len() > 1 && is_taken(it)).map(|it| &it[0]);
    let is_quoted = |word: &str| lex::unquote(word).is_some_and(|it| !it.is_empty());
    let is_symbol = |word: &str| word.len() > 1 && heads.contains(word) || is_quoted(word);
    let is_option = |it: &str| {
        heads.contains(it.trim()) || it.split(|c| c == '|' || lex::is_blank(c)).any(is_symbol)
    };
    let option = rules.iter().flat_map(|it| &it.1).find(|it| it.is(Class) && is_option(it.inner()));
    if let Some(odd) = odd.or(option).or(run.first().filter(|_| !run.has((Quoted, Class)))) {
        refuse!(
            odd.span,
            "this is not written as {format} is, with one name on the left and the terminals in quotes"
        );
    }
    let symbol = |run: Run<'_>| match run {
        [hash, number, ..] if hash.is("#") => {
            escape::hexadecimal(number.text(), "x", 6).map(|(c, _)| (Expr::Range(c, c), 2))
        }
        [dot, ..] if dot.is(".") => Some((Expr::Any, 1)),
        _ => {
            let mut names = (2..=run.within(8).leading(Name).0.len()).map(|n| (name(&run[..n]), n));
            names.rfind(|it| heads.contains(&it.0)).map(|(name, length)| (Expr::Name(name), length))
        }
    };
    let mut parser = Parser::new(&symbol);
    rules.iter().try_for_each(|(head, body)| parser.rule(&name(head), head, body, ledger))?;
    let long = rules.iter().find(|rule| rule.0.len() > 1);
    ledger.assume_all(long.map(|_| "a name with blanks is one variable, joined by `_`"));
    let start = rules.iter().find(|it| it.0.text() == start).map(|it| (start, it.0.span()));
    let has_tokens = heads.iter().filter(|head| is_capitals(head)).count() * 2 < heads.len();
    let rules = Rules { format, start, is_token: &|name| has_tokens && is_capitals(name) };
    rules.translate(&expand(&parser.definitions, None, ledger)?, ledger)
}

/// Each head and its body. A rule starts with the names before a `=` or an arrow, on that line.
fn rules<'a>(run: Run<'a>, ledger: &mut Ledger) -> Vec<(Run<'a>, Vec<Token<'a>>)> {
    let head = |end: usize| {
        let is_joined = |at: usize| at + 1 == end || run[at + 1].gap < Gap::Line;
        Some(
            (0..end).rev().take_while(|&at| run[at].is((Name, Angled)) && is_joined(at)).last()?
                ..end,
        )
    };
    let heads = run.iter().positions(|it| it.is((Arrow, "= := :"))).filter_map(head).collect_vec();
    let ends = heads.iter().map(|head| head.start).skip(1).chain([run.len()]);
    let bodies = heads.iter().zip(ends).map(|(head, end)| &run[head.end + 1..end]).collect_vec();
    let has_stops = bodies.iter().all(|body| body.ends_in("; ."));
    run.chunks(1).filter(|it| is_aside(&it[0])).for_each(|aside| ledger.remark(aside));
    let rules = heads.into_iter().zip(bodies).map(|(head, mut body)| {
        let stop = (has_stops || body.ends_in(";")).then(|| body.split_off_last()).flatten();
        ledger.enter(stop.into_iter().chain([&run[head.end]]), Role::Markup);
        let body = body.with_bars(if stop.is_some() { "/ !" } else { "" });
        (&run[head], body.into_iter().filter(|it| !is_aside(it)).collect())
    });
    rules.collect()
}

/// The W3C numbers its rules, and names their constraints, in square brackets.
fn is_aside(token: &Token<'_>) -> bool {
    let inner =
        if token.is(Class) { token.inner().trim_start().to_lowercase() } else { return false };
    let is_number =
        token.gap == Gap::Line && token.column() == 0 && inner.starts_with(char::is_numeric);
    is_number || inner.starts_with("wfc:") || inner.starts_with("vc:")
}
