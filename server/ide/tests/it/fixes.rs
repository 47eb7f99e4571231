//! Quick fixes as edits: small, in the file's own style, and never changing the language.

use cfl_ide::Kind::{self, Grammar, Pda};
use cfl_ide::{Pass, Span};
use cfl_syntax::write::{Style, print};
use cfl_theory::Model;
use fastrand::Rng;

use crate::support::{apply, codes, converted, fix_until_normal, snapshot, words};

/// Takes the action whose title starts with `title`, at the cursor `‸`.
#[track_caller]
fn check(kind: Kind, title: &str, before: &str, after: &str) {
    let (cursor, text) = (before.find('‸').unwrap(), before.replace('‸', ""));
    let snapshot = snapshot(kind, &text);
    let actions = snapshot.actions(Span::at(cursor));
    let titles: Vec<&str> = actions.iter().map(|action| action.title.as_str()).collect();
    let action = actions
        .iter()
        .find(|action| action.title.starts_with(title))
        .unwrap_or_else(|| panic!("{titles:#?}"));
    assert_eq!(apply(&snapshot, action), after);
}

#[test]
fn a_step_keeps_the_arrow_the_spacing_and_the_line_ends() {
    check(Grammar, "Remove the unit", "S→aA\r\nA→‸B|a\r\nB→b|c", "S→aA\r\nA→b|c|a\r\nB→b|c");
    check(
        Grammar,
        "Add",
        "# title\nS → a‸Sb | λ  # remark\n",
        "# title\nS0 → S\nS → aSb | λ  # remark\n",
    );
    check(Grammar, "Add", "%start S\nS ::= a ‸S | b", "%start S0\nS0 ::= S\nS ::= a S | b");
}

#[test]
fn a_step_keeps_one_rule_a_line() {
    check(
        Grammar,
        "Remove the unit",
        "S -> ‸N  // remark\nS -> 'x'\nN -> \"cat\"\nN -> \"dog\"\n",
        "S -> \"cat\"  // remark\nS -> \"dog\"\nS -> 'x'\nN -> \"cat\"\nN -> \"dog\"\n",
    );
}

#[test]
fn a_step_keeps_continuation_lines_and_their_comments() {
    check(
        Grammar,
        "Remove",
        "S -> aA\nA -> ‸ε  # none\n   | b  # one\n",
        "S -> aA | a\n# none\nA -> b  # one\n",
    );
    check(
        Grammar,
        "Remove",
        "S -> aA\nA -> b |\n     c |\n     ‸ε\n",
        "S -> aA | a\nA -> b |\n     c\n",
    );
}

#[test]
fn a_rule_that_a_comment_parts_goes_on_with_leading_bars() {
    let before = "S -> ‸aS\n# note\n   | b |\n   c\n";
    check(Grammar, "Replace", before, "S -> U_aS\n# note\n   | b\n   | c\nU_a -> a\n");
}

#[test]
fn a_removed_state_leaves_the_list_of_states() {
    check(
        Pda,
        "Remove the state",
        "%states p r q\np, a -> q\n‸r, a -> q\n",
        "%states p q\np, a -> q\n",
    );
    check(Pda, "Remove `r`", "%states p, q, ‸r\np, a -> q\n", "%states p, q\np, a -> q\n");
}

fn titles(kind: Kind, text: &str) -> Vec<String> {
    snapshot(kind, text).actions(Span::new(0, text.len())).into_iter().map(|it| it.title).collect()
}

#[test]
fn no_fix_rests_on_the_absence_of_a_half_typed_line() {
    let offers =
        |kind, text, title: &str| titles(kind, text).iter().any(|it| it.starts_with(title));
    assert!(!offers(
        Pda,
        "%final r\np, a -> p\np, a, ε -> q, X,\nq, b -> r\nr, c -> r\n",
        "Remove"
    ));
    assert!(!offers(Grammar, "S -> aA\nA -> b | ε\nS - cA\n", "Remove"));
    assert!(offers(Grammar, "S -> aA\nA -> b | ε\nB - c\n", "Remove the ε-rule"));
}

#[test]
fn one_step_for_two_findings_is_offered_once() {
    let all = titles(Pda, "%stack-alphabet Z\n%initial-stack Z\n%final q\np, a, Z -> q, AAZ\n");
    for title in ["Split the move", "Add `A`"] {
        assert_eq!(all.iter().filter(|it| it.starts_with(title)).count(), 1, "{all:#?}");
    }
}

#[test]
fn a_helper_is_reused_and_a_doubtful_symbol_is_quoted() {
    check(Grammar, "Replace", "S -> ‸aB\nB -> b | c\nU -> a\n", "S -> UB\nB -> b | c\nU -> a\n");
    check(Grammar, "Replace", "S -> ‸eB\nB -> b | c\n", "S -> U_eB\nB -> b | c\nU_e -> 'e'\n");
}

#[test]
fn a_new_transition_has_the_shape_of_its_line() {
    for (before, after) in [
        ("p, a, X -> q, Y", "p, a, X -> q1, ε\nq1, ε, ε -> q, Y"),
        ("p a X q Y", "p a X q1 ε\nq1 ε ε q Y"),
        ("p → q : a, X → Y", "p → q1 : a, X → ε\nq1 → q : ε, ε → Y"),
        ("δ(p,a,X)={(q,Y)}", "δ(p,a,X)={(q1,ε)}\nδ(q1,ε,ε)={(q,Y)}"),
    ] {
        check(
            Pda,
            "Split",
            &format!("%states p, q\n%final q\n‸{before}\n"),
            &format!("%states p, q, q1\n%final q\n{after}\n"),
        );
    }
}

#[test]
fn one_move_leaves_a_set() {
    check(
        Pda,
        "Remove this copy",
        "δ(p, a, ε) = {(p, X), (q, X), ‸(p, X)}",
        "δ(p, a, ε) = {(p, X), (q, X)}",
    );
}

#[test]
fn removing_the_first_transition_keeps_the_start_state() {
    check(
        Pda,
        "Remove `{",
        "%final r\n‸{p,q}, a -> s\nr, b -> r\n{p,q}, b -> r\n",
        "%final r\n%start {{p,q}}\nr, b -> r\n{p,q}, b -> r\n",
    );
    check(
        Pda,
        "Remove `p",
        "%final q\n‸p, a, ε -> r, X\nq, b, ε -> q, X\np, b, ε -> q, X\n",
        "%final q\n%start p\nq, b, ε -> q, X\np, b, ε -> q, X\n",
    );
}

#[test]
fn a_missing_initial_stack_is_added() {
    check(
        Pda,
        "Start with",
        "%final p\n‸p, a, Z -> p, AZ\np, a, A -> p, AA\n",
        "%final p\n%initial-stack Z\np, a, Z -> p, AZ\np, a, A -> p, AA\n",
    );
}

#[test]
fn a_misspelt_name_is_corrected() {
    check(
        Grammar,
        "Change",
        "Sum -> Sum + ‸Atmo | Atom\nAtom -> n",
        "Sum -> Sum + Atom | Atom\nAtom -> n",
    );
    check(Grammar, "Change", "%‸acepts a\nS -> a", "%accepts a\nS -> a");
    check(
        Pda,
        "Change",
        "%states start loop\nstart, a -> ‸lopo",
        "%states start loop\nstart, a -> loop",
    );
}

#[test]
fn dead_rules_go_with_the_rules_that_use_them() {
    check(
        Grammar,
        "Remove the rules",
        "S -> a A ;\nA -> b ;\n‸B -> c\n",
        "S -> a A ';'\nA -> b ';'\n",
    );
    check(
        Grammar,
        "Remove the rules",
        "s -> a | x loop\n‸loop -> x loop  # remark\n",
        "s -> a\n# remark\n",
    );
}

#[test]
fn a_grammar_under_the_other_extension_gets_no_fix_that_changes_nothing() {
    assert_eq!(snapshot(Pda, "S -> ABCD\n").actions(Span::at(0)), []);
}

#[test]
fn thirty_nullable_symbols_do_not_explode() {
    let text = format!("S -> {}\nA -> a | ε\n", "A".repeat(30));
    let snapshot = snapshot(Grammar, &text);
    let fixed = apply(&snapshot, &snapshot.actions(Span::at(text.len() - 2))[0]);
    assert!(fixed.len() < 2000 && !fixed.contains("a | ε"), "{fixed}");
    assert_eq!(words(Grammar, &fixed, 31).len(), 31);
}

#[test]
fn an_editor_gets_a_hundred_of_a_code_and_fixes_on_every_line() {
    let text: String =
        (0..150).map(|i| format!("A{i} -> A{}\n", i + 1)).collect::<String>() + "A150 -> a\n";
    let snapshot = snapshot(Grammar, &text);
    let shown = snapshot.diagnostics(Pass::Quick, Some(100)).items;
    assert_eq!(shown.len(), 101);
    assert!(shown[100].message.starts_with("50 more"));
    assert!(
        snapshot.actions(Span::at(text.find("A149 ->").unwrap()))[0].title.contains("A149 -> A150")
    );
}

/// A random model as text, in a random style, with awkward names and a comment on some lines.
fn random_text(mut model: Model, rng: &mut Rng) -> (String, Vec<String>) {
    const TERMINALS: [[&str; 3]; 6] = [
        ["a", "b", "c"],
        ["0", "1", "#"],
        ["e", "_", "'"],
        ["id", "|", "A"],
        ["(", ")", ","],
        ["ab", "a", "λ"],
    ];
    let names = TERMINALS[rng.usize(..TERMINALS.len())];
    let terminals = cfl_theory::Names::from_distinct(
        names.iter().take(model.terminals().len()).map(|&name| name.into()).collect(),
    );
    match &mut model {
        Model::Grammar(grammar) => {
            let variables = [
                ["S", "A", "B", "C", "D"],
                ["S", "S0", "S'", "A_1", "U_a"],
                ["expr", "Term", "<a b>", "e", "[p,X,q]"],
            ][rng.usize(..3)];
            grammar.variables = cfl_theory::Names::from_distinct(
                variables.iter().take(grammar.variables.len()).map(|&name| name.into()).collect(),
            );
            grammar.terminals = terminals;
        }
        Model::Pda(pda) => pda.terminals = terminals,
    }
    let style = Style {
        glued: rng.bool(),
        rule_a_line: rng.bool(),
        quotes_terminals: rng.u8(..4) == 0,
        epsilon: ["ε", "λ", "eps", ""][rng.usize(..4)].to_owned(),
        ..Style::default()
    };
    let text =
        print(&model, &style, "%accepts ε\n").unwrap_or_else(|error| panic!("{error}: {model:?}"));
    let text = text
        .lines()
        .map(|line| format!("{line}{}\n", if rng.u8(..3) == 0 { " // remark" } else { "" }))
        .collect();
    let mut expected: Vec<Vec<String>> = cfl_oracle::words(&model, 3).into_iter().collect();
    expected.sort_by_key(Vec::len);
    (text, expected.iter().map(|word| word.join(" ")).collect())
}

fn check_random(kind: Kind, seeds: u64, model: fn(&mut Rng) -> Model) {
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let (text, expected) = random_text(model(rng), rng);
        assert_eq!(words(kind, &text, 3), expected, "seed {seed}\n{text}");
        let normal = converted(kind, &text);
        assert_eq!(words(kind, &normal, 3), expected, "seed {seed}\n{text}\n{normal}");
        assert!(
            !codes(kind, &normal)
                .iter()
                .any(|code| code.starts_with("cnf") || code.starts_with("normal")),
            "{normal}"
        );
        fix_until_normal(kind, &text, 3, rng);
    }
}

#[test]
fn random_fixes_of_random_grammars_keep_the_language_and_end() {
    check_random(Grammar, 100, |rng| Model::Grammar(cfl_oracle::random_grammar(rng)));
}

#[test]
fn random_fixes_of_random_automata_keep_the_language_and_end() {
    check_random(Pda, 50, |rng| Model::Pda(cfl_oracle::random_pda(rng)));
}
