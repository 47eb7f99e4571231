//! How grammars are read.

use cfl_ide::Kind::Grammar;

use super::check;

#[test]
fn compact_symbols_split_into_letters() {
    check(
        Grammar,
        "S -> ASA|aB\nA -> B|S\nB -> b|ε\n",
        "S -> A S A | 'a' B\nA -> B | S\nB -> 'b' | ε\n",
        &[],
    );
}

#[test]
fn a_lone_hash_is_a_terminal_with_a_note() {
    check(
        Grammar,
        "A → 0A1\nA → B\nB → #\n",
        "A -> '0' A '1' | B\nB -> '#'\n",
        &["ambiguous-notation"],
    );
}

#[test]
fn a_hash_within_a_word_is_a_terminal() {
    check(Grammar, "S -> 0S0 | 1#1\n", "S -> '0' S '0' | '1' '#' '1'\n", &[]);
}

#[test]
fn comments_follow_rules() {
    check(
        Grammar,
        "# pairs\nS -> aSb  # wrap\n// more\nS -> ε # base case\nS -> SS // join\n",
        "S -> 'a' S 'b' | ε | S S\n",
        &[],
    );
}

#[test]
fn names_take_primes_and_subscripts() {
    check(
        Grammar,
        "S' -> P\nP -> PT_2 | Q | λ\nQ -> 00\nT_2 -> QP\n",
        "S' -> P\nP -> P T_2 | Q | ε\nQ -> '0' '0'\nT_2 -> Q P\n",
        &[],
    );
}

#[test]
fn the_longest_defined_name_wins() {
    check(Grammar, "S -> S1 | X2\nX2 -> 0\n", "S -> S '1' | X2\nX2 -> '0'\n", &[]);
}

#[test]
fn punctuation_comes_off_a_variable() {
    check(
        Grammar,
        "E -> E + E | E * E | (E) | id | num\n",
        "E -> E '+' E | E '*' E | '(' E ')' | 'id' | 'num'\n",
        &[],
    );
}

#[test]
fn a_hyphen_is_part_of_a_name() {
    check(
        Grammar,
        "V -> N V-aN\nV-aN -> hit N\nN -> the toy\n",
        "V -> N V-aN\nV-aN -> 'hit' N\nN -> 'the' 'toy'\n",
        &[],
    );
}

#[test]
fn braces_group_a_subscript() {
    check(
        Grammar,
        "A_{p,q} -> a A_{r,r} b\nA_{r,r} -> eps\n",
        "A_{p,q} -> 'a' A_{r,r} 'b'\nA_{r,r} -> ε\n",
        &[],
    );
}

#[test]
fn variables_and_terminals_are_separate_namespaces() {
    check(
        Grammar,
        "%start s\ns -> a noun | \na -> \"a\"\nnoun -> 'cat' | \"o'clock\"\n",
        "s -> a noun | ε\na -> 'a'\nnoun -> 'cat' | \"o'clock\"\n",
        &[],
    );
}

#[test]
fn bracketed_names_and_continuation_lines() {
    check(
        Grammar,
        "<digit list> ::= <digit>\n    | <digit> \",\" <digit list>\n<digit> ::= 0 | 1\n",
        "<digit list> -> <digit> | <digit> ',' <digit list>\n<digit> -> '0' | '1'\n",
        &[],
    );
}

#[test]
fn only_the_first_arrow_is_one() {
    check(
        Grammar,
        "Type -> Type => Type | int | Type <= Type\n",
        "Type -> Type '=>' Type | 'int' | Type '<=' Type\n",
        &[],
    );
}

#[test]
fn a_spelled_word_is_split_with_a_note() {
    check(Grammar, "S -> a S b | ab\n", "S -> 'a' S 'b' | 'a' 'b'\n", &["ambiguous-notation"]);
}

#[test]
fn one_glued_word_makes_a_file_compact() {
    check(Grammar, "S -> Aa | b\nA -> A c | ε\n", "S -> A 'a' | 'b'\nA -> A 'c' | ε\n", &[]);
}

#[test]
fn a_lone_e_is_a_terminal_with_a_note() {
    check(Grammar, "S -> 0S1 | e\n", "S -> '0' S '1' | 'e'\n", &["ambiguous-notation"]);
}

#[test]
fn a_directive_adds_a_spelling_of_epsilon() {
    check(Grammar, "%epsilon e\nS -> 0S1 | e\n", "S -> '0' S '1' | ε\n", &[]);
}

#[test]
fn a_capital_with_no_rules_is_undefined() {
    check(Grammar, "S -> a | bD\n", "S -> 'a' | 'b' D\n", &["undefined-variable"]);
}

#[test]
fn capitals_can_be_declared_terminals() {
    check(
        Grammar,
        "%terminals IF ID\nStmt -> IF ID Stmt | ID\n",
        "Stmt -> 'IF' 'ID' Stmt | 'ID'\n",
        &[],
    );
}

#[test]
fn a_two_letter_head_leaves_a_file_compact() {
    check(Grammar, "S -> aSb | Ta\nTa -> a\n", "S -> 'a' S 'b' | Ta\nTa -> 'a'\n", &[]);
}

#[test]
fn a_token_name_stays_whole_with_a_note() {
    check(
        Grammar,
        "E -> E+F | F\nF -> (E) | id\n",
        "E -> E '+' F | F\nF -> '(' E ')' | 'id'\n",
        &["ambiguous-notation"],
    );
}

#[test]
fn lambda_beside_symbols_is_a_terminal_with_a_note() {
    check(
        Grammar,
        "E -> λ V . E | V\nV -> x\n",
        "E -> 'λ' V '.' E | V\nV -> 'x'\n",
        &["ambiguous-notation"],
    );
}

#[test]
fn a_trailing_bar_is_an_empty_alternative() {
    check(Grammar, "S -> 'a'S'b' |\n%accepts ab\n", "S -> 'a' S 'b' | ε\n", &[]);
}

#[test]
fn a_word_in_capitals_is_not_letters() {
    check(Grammar, "S -> TRUE | T\nT -> x", "S -> TRUE | T\nT -> 'x'", &["undefined-variable"]);
}

#[test]
fn many_names_in_capitals_are_not_letters() {
    let names: Vec<String> =
        ('A'..='Z').flat_map(|a| [format!("ID{a}"), format!("IF_{a}")]).collect();
    for head in ["Call", "S"] {
        let text = format!("{head} -> {} {head} | ε", names.join(" "));
        check(Grammar, &text, &text, &["undefined-variable"]);
    }
}

#[test]
fn a_misspelt_name_is_undefined_rather_than_split() {
    let strict = "Expr -> Expr '+' Terms | Term\nTerm -> 'num'";
    check(Grammar, "Expr -> Expr + Terms | Term\nTerm -> num", strict, &["undefined-variable"]);
    check(Grammar, "Expr -> Expr+Terms | Term\nTerm -> num", strict, &["undefined-variable"]);
    check(
        Grammar,
        "S -> N V\nN -> cat | Np\nV -> eats",
        "S -> N V\nN -> 'cat' | Np\nV -> 'eats'",
        &["undefined-variable"],
    );
}

#[test]
fn a_rule_typed_ahead_of_its_variables_leaves_a_file_compact() {
    check(Grammar, "S -> aSb | ABCD", "S -> 'a' S 'b' | A B C D", &["undefined-variable"]);
}

#[test]
fn repeated_letters_spell_words() {
    check(Grammar, "S -> a S bb | ab", "S -> 'a' S 'b' 'b' | 'a' 'b'", &["ambiguous-notation"]);
    check(Grammar, "%symbols words\nS -> a S bb | ab", "S -> 'a' S 'bb' | 'ab'", &[]);
    check(Grammar, "E -> E == E | E = E | x", "E -> E '==' E | E '=' E | 'x'", &[]);
}

#[test]
fn a_bare_word_is_a_variable_where_terminals_are_quoted() {
    check(
        Grammar,
        "s -> np vp\nnp -> 'john'",
        "%variables vp\ns -> np vp\nnp -> 'john'",
        &["undefined-variable"],
    );
    check(Grammar, "E -> E '|' E | id", "E -> E '|' E | 'id'", &[]);
    check(Grammar, "S -> 'a' S b | ε", "S -> 'a' S 'b' | ε", &[]);
}

#[test]
fn brackets_around_a_variable_are_terminals() {
    check(
        Grammar,
        "<s> -> a | <b%>",
        "%variables <b%>\n<s> -> 'a' | <b%>",
        &["undefined-variable"],
    );
    check(Grammar, "S -> <S> | [S] | SS | ε", "S -> '<' S '>' | '[' S ']' | S S | ε", &[]);
    check(
        Grammar,
        "[p,X,q] -> a[p,X,q][q,X,q] | b",
        "%variables [q,X,q]\n[p,X,q] -> 'a' [p,X,q] [q,X,q] | 'b'",
        &["undefined-variable"],
    );
}

#[test]
fn a_hyphen_between_variables_is_a_terminal() {
    check(
        Grammar,
        "Sum -> Sum-Atom | Atom\nAtom -> (Sum) | n",
        "Sum -> Sum '-' Atom | Atom\nAtom -> '(' Sum ')' | 'n'",
        &[],
    );
}

#[test]
fn primes_and_quotes() {
    check(
        Grammar,
        "E -> TE'\nE' -> +TE'|ε\nT -> x",
        "E -> T E'\nE' -> '+' T E' | ε\nT -> 'x'",
        &[],
    );
    check(Grammar, "A -> aA' | bA'", "A -> 'a' A' | 'b' A'", &["undefined-variable"]);
    check(Grammar, "S -> S'+'S | 'a'", "S -> S '+' S | 'a'", &[]);
    check(
        Grammar,
        "S -> 'a'S'b'\nS' -> c",
        "S -> 'a' S' \"b'\"\nS' -> 'c'",
        &["ambiguous-notation"],
    );
}

#[test]
fn each_way_to_continue_a_rule() {
    for text in [
        "S -> aS\n# why\n\n| b",
        "S -> aS |\n  b",
        "S -> aS | \\\nb",
        "S -> a \\\n S | b",
        "S -> aS\n%accepts b\n | b",
    ] {
        check(Grammar, text, "S -> 'a' S | 'b'", &[]);
    }
    check(Grammar, "S -> aS |\n  A -> b", "S -> 'a' S | ε\nA -> 'b'", &[]);
    check(Grammar, "S ->\n  | a\n  | b", "S -> ε | 'a' | 'b'", &["ambiguous-notation"]);
}

#[test]
fn a_double_bar_is_a_terminal_with_a_note() {
    check(Grammar, "E -> E||E | a", "E -> E '||' E | a", &["ambiguous-notation"]);
    check(Grammar, "E -> E || E | x", "E -> E '||' E | 'x'", &["ambiguous-notation"]);
    check(Grammar, "S -> a | | b", "S -> 'a' | ε | 'b'", &[]);
}

#[test]
fn text_from_a_word_processor() {
    check(
        Grammar,
        "S\u{a0}–>\u{a0}“the” N\u{200b}P | ‘a’ S’\nNP -> 'cafe\u{301}'\nS' -> 'x'",
        "S -> 'the' NP | 'a' S'\nNP -> 'café'\nS' -> 'x'",
        &[],
    );
}
