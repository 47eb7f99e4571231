use expect_test::expect;

use super::{check, check_refused, imported, read};

/// A foreign text, a native one with its meaning, and a guess that must be announced.
pub(super) const EXAMPLES: &[(&str, &str, &str)] = &[
    ("Homework 3\nS -> aSb | ε", "S -> aSb | ε", "`Homework 3` is a title"),
    ("Balanced brackets\n=======\nS -> (S)S | ε", "S -> (S)S | ε", "title"),
    ("My first grammar\nS -> aSb;\nS -> ab;", "S -> aSb\nS -> ab", "title"),
    ("S = aSb | ε", "S -> aSb | ε", "`=` is the arrow"),
    ("S: a,S,b | c", "S -> aSb | c", "`,` separates symbols"),
    ("S > aT/b\nT > Sc/@", "S -> aT | b\nT -> Sc | ε", "`/` separates alternatives"),
    ("S -> aA; A -> bS | c;\nB -> b;", "S -> aA\nA -> bS | c\nB -> b", "`;` ends a rule"),
    ("S -> aSb.\nS -> .", "S -> aSb\nS -> ε", "`.` ends a rule"),
    ("S -> a ';';\nS -> ';' ;", "S -> 'a' ';'\nS -> ';'", "`;` ends a rule"),
    ("1. E -> E + T\n2. E -> T\n3. T -> x", "E -> E + T | T\nT -> x", "the start variable is `E`"),
    (
        "call -> NAME args .\nargs -> OPEN\n  CLOSE | .",
        "call -> 'NAME' args\nargs -> 'OPEN' 'CLOSE' | ε",
        "are terminals",
    ),
    (
        "# pair = item item\n# item = 'x' | pair",
        "pair -> item item\nitem -> 'x' | pair",
        "`#` starts each rule",
    ),
    ("<a>\n  ::= 'x' <a>\n  ::= <empty>", "<a> -> 'x' <a> | ε", "`<empty>` is ε"),
    (
        "<a> ::= 'x'\n   <b>\n<b> ::= 'y'\n   'z'",
        "<a> -> 'x' <b>\n<b> -> 'y' 'z'",
        "continues the alternative",
    ),
    // Headers.
    (
        "Nonterminals S A\nTerminals a b\nStart A\nRules\nS -> aA | $\nA -> Sb\nEnd",
        "%start A\nS -> aA | ε\nA -> Sb",
        "`$` is ε",
    ),
    (
        "[TERMINALS]\nif, X\n\n[start_symbol]\ns\n[productions]\nt -> X\ns -> if t",
        "%start s\nt -> 'X'\ns -> 'if' t",
        "",
    ),
    ("Terminals: e f\nS -> e | fS", "S -> 'e' | 'f' S", ""),
    (
        "Terminals: x\nS -> xOx\nO -> + | *",
        "S -> xOx\nO -> + | *",
        "does not list are kept: `+`, `*`",
    ),
    (
        "G = (V, T, P, S)\nV = {S, A}\nT = {a, b}\nP = {\nA -> aAb | λ,\nS -> aA\n}\nS = S",
        "%start S\nA -> aAb | ε\nS -> aA",
        "`S` for the start variable",
    ),
    (
        "V = {S, A}\nΣ = {a, b}\nR = {S → aA, A → b | ε}",
        "S -> aA\nA -> b | ε",
        "`S A` for the variables",
    ),
    (
        "G = ({X, Y}, {0, 1}, P, Y)\nX -> 0\nY -> X1",
        "%start Y\nX -> 0\nY -> X1",
        "`Y` for the start variable",
    ),
    (
        "2\nP Q\n2\nx y\nQ\nP -> x\nQ -> PyP",
        "%start Q\nP -> x\nQ -> PyP",
        "`x y` for the terminals",
    ),
    ("1\n(\n2\ns\nt\ns\n3\ns t t\nt (\nt", "s -> t t\nt -> '(' | ε", ""),
    // Probabilities.
    (
        "S -> A A [1.0]\nA -> 'a' [0.25] | 'b' [.75]",
        "S -> A A\nA -> 'a' | 'b'",
        "probabilities are dropped",
    ),
    ("S -> AA 1\nA -> a 0.5 | b 0.5", "S -> AA\nA -> a | b", "probabilities are dropped"),
    // yacc and EBNF.
    (
        "%{\n#include <x.h>\n%}\n%union { int n; }\n%token <n> N\n%left '+'\n%start e\n%%\nu : ;\ne : e '+' e { $$ = $1 + $3; }\n  | '\\'' N %prec M\n  | %empty\n%%\nint f() { return 0; }",
        "%start e\nu -> ε\ne -> e '+' e | \"'\" 'N' | ε",
        "precedence declarations are dropped",
    ),
    (
        "start : rules ;\nrules : 'r' rules | ;",
        "start -> rules\nrules -> 'r' rules | ε",
        "`:` is the arrow",
    ),
    (
        "n = [ \"-\" ], d, { d } ; (* a number *)\nd = \"0\" | \"1\" ;",
        "n -> n_opt d d_star\nn_opt -> '-' | ε\nd_star -> d d_star | ε\nd -> '0' | '1'",
        "helper rules",
    ),
    (
        "grammar L;\nlist : '[' (x (',' x)*)? ']' ;\nx : [a-b]+ ;",
        "list -> '[' list_opt ']'\nlist_star -> ',' x list_star | ε\nlist_opt -> x list_star | ε\nx -> x_plus\nx_plus -> 'a' x_plus | 'b' x_plus | 'a' | 'b'",
        "helper rules",
    ),
    (
        "S = ab* T+\nT = c",
        "S -> a S_star T_plus\nS_star -> b S_star | ε\nT_plus -> T T_plus | T\nT -> c",
        "helper rules",
    ),
    (
        "%token N\n%start input\n%%\nline: N ;\ninput: line line ;",
        "%start input\nline -> 'N'\ninput -> line line",
        "terminals",
    ),
    (
        "%token LAMBDA PLUS \"+\"\n%%\nterm: term[l] \"+\" term[r] | LAMBDA PLUS '\\\\' ;",
        "term -> term 'PLUS' term | 'LAMBDA' 'PLUS' '\\'",
        "terminals",
    ),
    ("$S \\to aT \\mid \\varepsilon$ \\\\\nT &\\to Sb", "S -> aT | ε\nT -> Sb", "LaTeX"),
    ("S \\longrightarrow a S b\nS \\longrightarrow c c c", "S -> aSb | ccc", "LaTeX"),
    ("S &\\to a S b\nS &\\to c c c", "S -> aSb | ccc", "LaTeX"),
    ("S - > aSb | ab", "S -> aSb | ab", "`- >` is the arrow"),
    ("S -> 'a' T [1]\nT -> 'b' [.5] | 'c' [.5]", "S -> aT\nT -> b | c", "probabilities"),
    (
        "bit = \"0\"..\"1\" ;\ntwo = bit bit ;",
        "bit -> bit_group\nbit_group -> 0 | 1\ntwo -> bit bit",
        "helper rules",
    ),
    ("E = E+T | T\nT = T*x | (E)", "E -> E+T | T\nT -> T*x | (E)", "`=` is the arrow"),
    ("S = aSb | Є", "S -> aSb | ε", "`Є` is ε"),
    ("S = \"a\" S \"b\" / \"c\"", "S -> aSb | c", "`/` separates alternatives"),
    ("nest = \"a\" nest \"b\" / \"\"", "nest -> 'a' nest 'b' | ε", "`=` is the arrow"),
    ("e = e * t | \"x\"\nt = \"y\"", "e -> e '*' t | 'x'\nt -> 'y'", "are terminals: `*`"),
    (
        "odd digit = \"1\" | \"odd digit\" ;\ndigit = \"0\" | odd digit ;\nodd number = digit, odd digit ;",
        "odd_digit -> '1' | 'odd digit'\ndigit -> '0' | odd_digit\nodd_number -> digit odd_digit",
        "a name with blanks",
    ),
    ("n = 2 * d ;\nd = \"0\" | \"1\" ;", "n -> d d\nd -> 0 | 1", ""),
    ("n = 1*d\nd = \"0\" / \"1\"", "n -> d_plus\nd_plus -> d d_plus | d\nd -> 0 | 1", "ABNF"),
    ("S -&gt; a S\nS &rarr; b", "S -> aS | b", "HTML"),
    // Prolog.
    ("s --> [a], s, [b].\ns --> [].", "s -> 'a' s 'b' | ε", "lists hold the terminals"),
    (
        "s --> np,\n    vp.\nnp --> [the, s] ; ['Ann', ','] | [1, +].\nnp --> [it]. % short",
        "%variables vp\ns -> np vp\nnp -> 'the' 's' | 'Ann' ',' | '1' '+' | 'it'",
        "lists hold the terminals",
    ),
    ("S --> [S].\nS --> a.", "S -> [S] | a", "are terminals: `[`"),
    // Markup.
    ("```text\nS -> aSb | ε\n```", "S -> aSb | ε", "code marks"),
    ("- `S → aT`\n- `T → Sb | -`", "S -> aT\nT -> Sb | ε", "bullets"),
    ("•\tStart: T\n•\tS → a * S | b\n•\tT → S", "%start T\nS -> a*S | b\nT -> S", "bullets"),
];

#[test]
fn each_notation_has_its_meaning() {
    for (text, native, guess) in EXAMPLES {
        check(text, native, guess);
        check(&text.replace('\n', "\r\n"), native, guess);
    }
}

#[test]
fn what_cannot_be_read_names_its_cause() {
    check_refused("S -> N[NUM=?n] V\nN[NUM=sg] -> 'it'", "N[NUM=sg]", "feature grammar");
    check_refused("Start: S\nTerminals: a b\nS -> aSB\na B -> a b", "a B", "not context-free");
    check_refused("S -> aSB;\naB -> ab;\nB -> b;", "aB", "not context-free");
    check_refused("a = b* - 'x' ;\nb = 'y'+ ;", "b* - 'x'", "exception");
    for part in ["[X]", "{ok}", "np(sg)", "\"ab\"", "!"] {
        check_refused(&format!("s --> [a], {part}.\ns --> []."), part, "definite clause");
    }
    check_refused("a = \"x\" | b ;\na b = b, a ;\nb = \"y\" | a b ;", "a b =", "not context-free");
    let late =
        format!("{}N[NUM=sg] = 'it' ;", "S = 'a' S | N ;\n".repeat(2)).replace(" = ", "\n  ::= ");
    check_refused(&late, "", "feature grammar");
    check_refused("Start: S T\nVariables: S T\nS -> T\nT -> a", "Start: S T", "one start variable");
    check_refused(
        "Start: S\nVariables: S\nS -> a\nwhat now\nS -> b",
        "what now",
        "neither a rule nor",
    );
}

#[test]
fn comments_tests_and_line_breaks_are_kept() {
    let text = "/* Two lines\n * of remarks */\nStart: s\naccepted: x xx\n\ns : s t ; // first\n\n; between\nt : 'x'  # one\n  /* or */\n  | ;\n% last\n";
    expect![[r#"
        # Two lines
        # of remarks

        s -> s t  // first

        # between
        t -> 'x'  // one
        # or
           | ε
        # last

        %accepts x xx
    "#]]
    .assert_eq(&imported(read(text), text).0.text);
}

#[test]
fn a_kept_comment_never_becomes_part_of_a_rule() {
    for remark in ["less than b> | c", "less than b>"] {
        let text = format!("<S> = x <S> | <a  # {remark}\n<S> = y | z");
        check(&text, "<S> -> x <S> | '<a' | y | z", "`=` is the arrow");
        assert!(imported(read(&text), &text).0.text.contains(remark));
    }
}

#[test]
fn a_broken_test_line_is_carried_over_as_it_is() {
    let Some(super::Foreign::Imported(import)) = read("S -> aS;\nS -> b;\n%accepts \"ab") else {
        panic!("not imported")
    };
    assert!(import.text.ends_with("%accepts \"ab\n"), "{}", import.text);
}

#[test]
fn a_line_that_another_continues_is_no_title() {
    assert_eq!(read("Some words here\n| b\nS -> aS | a"), None);
}

#[test]
fn symbols_are_found_in_the_foreign_text() {
    let text = "Start: S\nS -> aUa\n   | bU;\nT -> c;";
    let (import, file) = imported(read(text), text);
    let starts: Vec<usize> =
        file.occurrences().map(|it| import.origin(it.span, text).start).collect();
    assert_eq!(starts, [9, 14, 15, 16, 23, 24, 27, 32]);
}

#[test]
fn a_reading_that_may_not_be_the_authors_gets_a_note_at_its_place() {
    let inner_end = "grammar G;\nall : one+ ;\none : 'a' (';' | EOF) ;\n";
    for (text, places) in [
        ("- **S → aS** | ε ✅\n", &["✅"][..]),
        ("- **S → aS** | '✅'\n", &[]),
        (inner_end, &["EOF"]),
        ("grammar G;\nall : 'a'+ EOF ;\n", &[]),
    ] {
        let doubts = super::imported(super::read(text), text).0.doubts;
        assert_eq!(doubts.iter().map(|it| it.span.of(text)).collect::<Vec<_>>(), places, "{text}");
    }
}
