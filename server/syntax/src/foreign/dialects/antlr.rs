//! ANTLR 4. The parser's rules are the grammar, and the tokens are its terminals.

use crate::foreign::expression::{Expr, Parser};
use crate::foreign::{dialect::Dialect, escape, expansion::expand, prelude::*, productions::Rules};

const SIGNS: Lexis = Lexis { signs: &["..", "+=", "::"], escapes: true, ..Lexis::PLAIN };

pub(super) const ANTLR: Dialect = Dialect {
    extensions: List("g4"),
    signatures: &["grammar NAME ; & … :", "parser grammar NAME ;", "lexer grammar NAME ;"],
    is_loose: false,
    lexis: Lexis { classes: true, code: true, ..SIGNS },
    read,
};

fn read(mut rest: Run<'_>, ledger: &mut Ledger, _: Evidence<'_>) -> Result<Translation> {
    // The tokens that reach the parser, and for a literal, the token that is just that.
    let (mut rules, mut tokens, mut literals) = (Vec::new(), Vec::new(), FxHashMap::default());
    while let [first, ..] = rest {
        let is_block = first.is("@ catch finally") || rest.starts("NAME") && rest.has_at(1, Code);
        let (at, end) = (first.span, if is_block { rest.find(Code) } else { rest.find(";") });
        let own = rest.split_off(..end.map_or(rest.len(), |end| end + 1)).unwrap_or_default();
        let head = own.leading("fragment public private protected").1.within(1);
        ensure!(
            !first.is("import"),
            at,
            "this ANTLR grammar imports rules from another file. Paste them into this one"
        );
        ensure!(
            !own.starts("lexer grammar"),
            at,
            "this is an ANTLR lexer grammar. cfl reads a parser's rules"
        );
        ensure!(end.is_some(), at, "the ANTLR rule {} does not end in `;`", code(head.text()));
        let Some(colon) = own.find(":").filter(|_| !is_block) else {
            ensure!(
                is_block || first.is("grammar parser mode"),
                at,
                "{} starts no ANTLR rule, which is written `name : … ;`",
                code(first.text())
            );
            ledger.enter(own, Role::Declaration);
            continue;
        };
        let body = &own[colon + 1..own.len() - 1];
        if is_upper(head.text()) {
            let is_hidden = body.starts("… ARROW skip") || body.starts("… ARROW channel");
            let token = Some(head.text()).filter(|_| !first.is("fragment") && !is_hidden);
            tokens.extend(token);
            literals
                .extend(token.filter(|_| body.starts("QUOTED END")).map(|it| (body.text(), it)));
            ledger
                .assume("the lexer's rules are kept as comments, and its tokens are the terminals");
            ledger.remark(own);
        } else {
            let others = own[..=colon].iter().filter(|it| it.index != head[0].index);
            ledger.enter(others.chain(own.last()), Role::Program);
            rules.push((head, symbols(body, ledger)));
        }
    }
    // A token is called what the parser's rules call it, and by its name if they use both.
    let used: Set<'_> = rules.iter().flat_map(|rule| &rule.1).map(Token::text).collect();
    let unnamed = literals.iter().filter(|it| used.contains(it.0) && !used.contains(it.1));
    let unnamed: Set<'_> = unnamed.map(|it| *it.1).collect();
    let terminal = |token: &Token<'_>| match literals.get(token.text()) {
        Some(name) if used.contains(name) => Some(lex::normalize(name)),
        _ if token.is(Quoted) => Some(escape::name(escape::text(token.inner()))),
        _ => (is_upper(token.text()) && !token.is("EOF")).then(|| lex::normalize(token.text())),
    };
    let symbol = |run: Run<'_>| match run.first()? {
        token if token.is("EOF") => Some((Expr::Sequence(Vec::new()), 1)),
        token if token.is(".") => Some((Expr::Any, 1)),
        token => Some((Expr::Terminal(terminal(token).filter(|_| !run.starts("QUOTED .."))?), 1)),
    };
    let named = tokens.into_iter().filter(|it| !unnamed.contains(it)).map(str::to_owned);
    let any = rules.iter().flat_map(|rule| &rule.1).filter_map(terminal).chain(named).collect();
    let mut parser = Parser::new(&symbol);
    rules.iter().try_for_each(|(head, body)| parser.rule(head.text(), head, body, ledger))?;
    let mut inner =
        rules.iter().filter(|(head, _)| used.contains(head.text())).flat_map(|it| &it.1);
    if let Some(end) = inner.find(|it| it.is("EOF")) {
        ledger.doubt(end, "ε, so here it also matches before the end of the string");
    }
    let start = rules.iter().find(|(head, body)| body.has("EOF") && !used.contains(head.text()));
    let start = start.map(|(head, _)| (head.text(), head.span()));
    let clause =
        |name| format!("the start variable is {name}, whose `EOF` is the end of the string");
    ledger.assume_all(start.map(|it| clause(code(it.0))));
    let all = expand(&parser.definitions, Some(any), ledger)?;
    Rules { start, ..Rules::of("an ANTLR grammar") }.translate(&all, ledger)
}

/// A rule's body without its labels, actions, predicates, arguments and options.
fn symbols<'a>(mut rest: Run<'a>, ledger: &mut Ledger) -> Vec<Token<'a>> {
    let mut kept: Vec<Token<'a>> = Vec::new();
    while let [first, ..] = rest {
        let dropped = match first.sort {
            Code => 1 + usize::from(rest[1..].starts("~?")),
            Class => usize::from(kept.ends_in(Name) && kept.span().end == first.span.start),
            Angled => 1,
            _ if first.is("<") => rest.within(64).find(">").map_or(0, |end| end + 1),
            // `*?` matches the same strings as `*`.
            _ if first.is("?") => usize::from(kept.ends_in("? * +")),
            _ => 2 * usize::from(["NAME =", "NAME +=", "# NAME"].iter().any(|it| rest.starts(it))),
        };
        let clause = "the actions and predicates in braces are dropped";
        ledger.assume_all(first.is(Code).then_some(clause));
        ledger.enter(&rest[..dropped], Role::Program);
        kept.extend((dropped == 0).then_some(first));
        rest = &rest[dropped.max(1)..];
    }
    kept
}
