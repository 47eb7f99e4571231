//! How automata are read.

use cfl_ide::Kind::Pda;

use super::check;
use crate::support::codes;

#[test]
fn transitions_with_commas() {
    check(
        Pda,
        "%start p\n%final q\n%initial-stack Z\np, a, Z -> p, AZ\np,b,A->q,ε\n",
        "%start p\n%final q\n%initial-stack Z\np, a, Z -> p, A Z\np, b, A -> q, ε\n",
        &[],
    );
}

#[test]
fn transitions_without_commas() {
    check(
        Pda,
        "%start p\n%final q\n%initial-stack Z\np a Z -> p AZ\np b A -> q λ\n",
        "%start p\n%final q\n%initial-stack Z\np, a, Z -> p, A Z\np, b, A -> q, ε\n",
        &[],
    );
}

#[test]
fn transitions_as_a_function() {
    check(
        Pda,
        "%start p\n%final q\n%initial-stack Z\nδ(p, a, Z) = {(p, AZ)}\ndelta(p,b,A)=(q,eps)\n",
        "%start p\n%final q\n%initial-stack Z\np, a, Z -> p, A Z\np, b, A -> q, ε\n",
        &[],
    );
}

#[test]
fn transitions_as_labels() {
    check(
        Pda,
        "%start p\n%final q\n%initial-stack Z\np -> p : a, Z -> AZ\np → q: b, A → ε\n",
        "%start p\n%final q\n%initial-stack Z\np, a, Z -> p, A Z\np, b, A -> q, ε\n",
        &[],
    );
}

#[test]
fn transitions_as_plain_fields() {
    check(
        Pda,
        "%start p\n%final q\n%initial-stack Z\np a Z p AZ\np, b, A, q, ε\n",
        "%start p\n%final q\n%initial-stack Z\np, a, Z -> p, A Z\np, b, A -> q, ε\n",
        &[],
    );
}

#[test]
fn a_function_with_several_moves() {
    check(
        Pda,
        "%start p\n%final q\n%initial-stack Z\nδ(p, a, Z) = {(p, ZZ), (q, ε)}\n",
        "%start p\n%final q\n%initial-stack Z\np, a, Z -> p, Z Z\np, a, Z -> q, ε\n",
        &[],
    );
}

#[test]
fn a_known_stack_symbol_stays_whole() {
    check(
        Pda,
        "%final q\n%initial-stack Z0\np, 0, Z0 -> p, 0Z0\np, 1, 0 -> q, ε\n",
        "%start p\n%final q\n%initial-stack Z0\np, 0, Z0 -> p, 0 Z0\np, 1, 0 -> q, ε\n",
        &[],
    );
}

#[test]
fn a_hash_can_be_a_stack_symbol() {
    check(
        Pda,
        "%final q\n%initial-stack #\np, a, # -> p, A#  # count one\np, b, A -> q, ε\n",
        "%start p\n%final q\n%initial-stack #\np, a, # -> p, A #\np, b, A -> q, ε\n",
        &[],
    );
}

#[test]
fn states_can_be_stack_symbols() {
    check(
        Pda,
        "%final q3\n%accept-by both\nq1, ε, ε -> q0, q1\nq0, the, q1 -> q3, ε\n",
        "%start q1\n%final q3\n%accept-by both\nq1, ε, ε -> q0, q1\nq0, the, q1 -> q3, ε\n",
        &[],
    );
}

#[test]
fn moves_without_a_stack() {
    check(
        Pda,
        "%final q\np, a -> q\nq, ε -> p\n",
        "%start p\n%final q\np, a, ε -> q, ε\nq, ε, ε -> p, ε\n",
        &[],
    );
}

#[test]
fn a_read_word_is_one_terminal_unless_others_spell_it() {
    check(Pda, "p, the, ε -> p, X", "p, 'the', ε -> p, X", &[]);
    check(
        Pda,
        "p, ab, ε -> p, X\np, a, X -> p, ε\np, b, X -> p, ε",
        "p, a b, ε -> p, X\np, a, X -> p, ε\np, b, X -> p, ε",
        &["ambiguous-notation"],
    );
}

#[test]
fn stack_words_split_into_known_symbols() {
    check(Pda, "p, a, _ -> p, Γ₁A_1", "p, a, _ -> p, 'Γ₁' A _ 1", &[]);
    check(
        Pda,
        "p, a, ε -> p, A\np, b, AA -> p, BCq_{V/N}",
        "p, a, ε -> p, A\np, b, A A -> p, B C 'q_{V/N}'",
        &[],
    );
    check(Pda, "%stack-alphabet NP VP S\np, ε, S -> p, NPVP", "p, ε, S -> p, 'NP' 'VP'", &[]);
    check(
        Pda,
        "%initial-stack AZ\np, a, A -> p, ε\np, b, Z -> p, ε",
        "%initial-stack A Z\np, a, A -> p, ε\np, b, Z -> p, ε",
        &["ambiguous-notation"],
    );
}

#[test]
fn parentheses_can_be_symbols_of_a_function() {
    check(
        Pda,
        "δ(p, (, Z) = {(p, (Z)}\nδ(p, ), () = {(p, ε), (q, ))}",
        "p, (, Z -> p, ( Z\np, ), ( -> p, ε\np, ), ( -> q, )",
        &[],
    );
    check(Pda, "(p, a, Z) -> (q, AZ)\nδ(q, a, Z) = ∅", "p, a, Z -> q, A Z", &[]);
}

#[test]
fn a_symbol_both_read_and_on_the_stack_may_be_epsilon() {
    check(
        Pda,
        "p e e q $\nq a $ q e",
        "p, 'e', e -> q, $\nq, a, $ -> q, e",
        &["ambiguous-notation"],
    );
}

#[test]
fn plain_fields_in_another_order_get_a_note() {
    check(
        Pda,
        "%final q\np a Z AZ p\np b A ε q",
        "%final q\np, a, Z -> p, A Z\np, b, A -> q, ε",
        &["ambiguous-notation"],
    );
    let text = "%initial-stack Z\np Z a p AZ\np A b p ε";
    check(
        Pda,
        text,
        "%initial-stack Z\np, Z, a -> p, A Z\np, A, b -> p, ε",
        &["ambiguous-notation"],
    );
}

#[test]
fn a_sentence_is_not_silently_a_transition() {
    assert!(
        codes(Pda, "My automaton for the palindromes\np, a, ε -> p, X")
            .contains(&"ambiguous-notation")
    );
}

#[test]
fn a_stack_symbol_that_always_stands_alone_may_be_epsilon() {
    let strict = "%final q\np, a, 'e' -> p, A\np, b, A -> q, 'e'\n";
    check(Pda, &strict.replace('\'', ""), strict, &["ambiguous-notation"]);
    for usual in ["%final q\np, a, $ -> q, $\n", "%final q\np, a, e -> q, Ae\nq, a, A -> q, A\n"] {
        check(Pda, usual, usual, &[]);
    }
}

#[test]
fn words_in_the_place_of_symbols_get_a_note() {
    for (text, strict) in [
        ("p, a|b, ε -> p, X", "p, 'a|b', ε -> p, X"),
        ("p, Σ, ε -> p, X", "p, 'Σ', ε -> p, X"),
        ("p, a, X -> p, pop", "p, a, X -> p, p o p"),
        ("p a ε p push(X)", "p, a, ε -> p, p u s h ( X )"),
        ("p, a, ε -> p, X -- count", "p, a, ε -> p, X - - c o u n t"),
    ] {
        check(Pda, text, strict, &["ambiguous-notation"]);
    }
    let popped = "p, ||, ε -> p, abc\np, a, a -> p, ε\n";
    check(Pda, popped, "p, '||', ε -> p, a b c\np, a, a -> p, ε\n", &[]);
}

#[test]
fn a_label_in_an_arrow_or_half_a_label_is_no_transition() {
    for line in ["q -a-> q", "q --a--> q", "q -- a --> q", "q --a,X/Y--> q", "q -> q : a, X"] {
        let found = codes(Pda, &format!("%final q\np, a, ε -> q, X\n{line}\n"));
        assert!(found.contains(&"syntax") || found == ["foreign-format"], "{line}: {found:?}");
    }
    assert!(codes(Pda, "%final q\np -> q : a, X\n").contains(&"syntax"));
    check(Pda, "p, -1 -> q\nq - -> p\n", "p, '-1', ε -> q, ε\nq, '-', ε -> p, ε\n", &[]);
}

#[test]
fn a_popped_word_that_pushed_letters_spell_is_those_letters() {
    for (text, strict) in [
        ("p, a, ε -> p, XX\np, b, XXX -> p, ε", "p, a, ε -> p, X X\np, b, X X X -> p, ε"),
        ("p, a, Z -> p, AZ\np, b, AZ -> p, Z", "p, a, Z -> p, A Z\np, b, A Z -> p, Z"),
        ("p a ε p XX\np b XXX p ε", "p, a, ε -> p, X X\np, b, X X X -> p, ε"),
        ("p, a, Z/AZ -> p", "p, a, 'Z/AZ' -> p, ε"),
    ] {
        check(Pda, text, strict, &["ambiguous-notation"]);
    }
    let whole = "p, ε, S -> p, NP VP\np, ε, NP -> p, N\np, ε, VP -> p, AZ0\np, a, Z0 -> p, ε";
    check(
        Pda,
        whole,
        &whole.replace("AZ0", "A 'Z0'").replace("NP", "'NP'").replace("VP", "'VP'"),
        &[],
    );
}

#[test]
fn a_hash_that_no_comment_could_start_gets_no_note() {
    check(Pda, "δ(p, a, #) = (p, b #bb)", "p, a, '#' -> p, b '#' b b", &[]);
    check(Pda, "p a # p #bb", "p, a, '#' -> p, '#' b b", &[]);
}
