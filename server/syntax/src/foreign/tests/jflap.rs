use cfl_oracle::{random_grammar, random_pda, words};
use cfl_theory::Model;
use fastrand::Rng;

use super::{check, check_refused, imported, read};
use crate::foreign::{to_jflap, to_nltk};
use crate::{File, Kind};

/// A foreign text, a native one with its meaning, and a guess that must be announced.
pub(super) const EXAMPLES: &[(&str, &str, &str)] = &[
    (
        "<structure><type>grammar</type><production><left>T</left><right>&lt;T λ</right></production><production><left>S</left></production></structure>",
        "T -> '<' T ' ' 'λ'\nS -> ε",
        "the typed `λ` is an ordinary symbol",
    ),
    (
        "\n<?xml version='1.0'?><!DOCTYPE structure><structure><type>pda</type><state id='7'><initial/></state><transition><from>7</from><to>7</to><read>ab</read><pop>z</pop><push>Z0</push></transition></structure>",
        "%accept-by empty-stack\n%initial-stack Z\nq7, a b, z -> q7, Z 0",
        "did you mean JFLAP's capital `Z`",
    ),
    (
        "<structure><type>fa</type><automaton><state id='0' name='a b'><initial/></state><state id='1' name='a b'><final/></state><transition><from>0</from><to>1</to><read>[0-1]</read></transition></automaton></structure>",
        "%final a_b_1\na_b, 0 -> a_b_1\na_b, 1 -> a_b_1",
        "renamed",
    ),
];

#[test]
fn each_type_has_jflaps_meaning() {
    EXAMPLES.iter().for_each(|(text, native, guess)| check(text, native, guess));
}

#[test]
fn what_cannot_be_read_names_its_cause() {
    let file = |body: &str| format!("<?xml version=\"1.0\"?>\n<structure>{body}</structure>");
    for (body, place, cause) in [
        ("<type>turing</type>", "turing", "a Turing machine"),
        ("<type>grammar</type><production><left>aB</left></production>", "aB", "not context-free"),
        ("<type>pda</type><state id='0'/>", "<state", "no state is initial"),
        (
            "<type>fa</type><state id='0'><initial/></state><transition><from>1</from></transition>",
            "<from>1",
            "the id of no state",
        ),
        ("<type>fa</typ>", "</typ>", "damaged"),
        ("<type>&other;</type>", "&other;", "damaged"),
        (&"<a b='/>'><!-- </a> -->".repeat(5000), "", "nests more than"),
    ] {
        check_refused(&file(body), place, cause);
    }
}

#[test]
fn no_entity_is_expanded_or_fetched() {
    for declaration in ["<!ENTITY a 'S'><!ENTITY b '&a;&a;'>", "<!ENTITY b SYSTEM 'other.txt'>"] {
        let text = format!(
            "<!DOCTYPE structure [{declaration}]><structure><type>grammar</type><production><left>S</left><right>&b;</right></production></structure>"
        );
        check_refused(&text, "<!ENTITY", "does not expand");
    }
}

fn check_round_trip(model: &Model) -> String {
    let xml = to_jflap(model).unwrap();
    let (_, file) = imported(read(&xml), &xml);
    assert_eq!(words(file.model(), 4), words(model, 4), "{xml}");
    xml
}

#[test]
fn export_and_import_keep_the_language() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..100 {
        check_round_trip(&Model::Grammar(random_grammar(&mut rng)));
        check_round_trip(&Model::Pda(random_pda(&mut rng)));
    }
}

#[test]
fn variables_and_stack_symbols_are_renamed_aloud_and_terminals_never() {
    let model = |text: &str| File::parse(Kind::from_content(text), text).model().clone();
    for (text, legend) in [
        ("%start Sum\nS -> '&'\nSum -> Sum '<' S | a--b\na--b -> 'x'", "A is Sum"),
        ("%initial-stack Z0\n%final q\np, a, Z0 -> p, Z Z0\np, b, Z -> q, ε", "Z is Z0"),
        ("%final q\np, a, ε -> p, X\np, b, Z -> q, ε", "A is Z"),
    ] {
        let xml = check_round_trip(&model(text));
        assert!(xml.contains(legend), "{xml}");
    }
    for text in ["S -> 'id'", "S -> 'A'", "p, id, ε -> q, ε"] {
        assert!(to_jflap(&model(text)).unwrap_err().contains("Rename that terminal"));
    }
}

#[test]
fn nltk_gets_plain_names_and_quoted_terminals() {
    let file = File::parse(Kind::Grammar, "S' -> <a b> S' | ε\n<a b> -> \"'\" a_b\na_b -> 'x y'");
    let Model::Grammar(grammar) = file.model() else { panic!("not a grammar") };
    let text = to_nltk(grammar).unwrap();
    assert_eq!(
        text,
        "# S' is renamed S_prime\n# <a b> is renamed a_b_2\n%start S_prime\nS_prime -> a_b_2 S_prime\nS_prime ->\na_b_2 -> \"'\" a_b\na_b -> 'x y'\n"
    );
    assert_eq!(words(File::parse(Kind::Grammar, &text).model(), 4), words(file.model(), 4));
}
