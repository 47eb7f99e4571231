use std::ops::ControlFlow;

use cfl_ide::{
    Action, Code, ConvertOptions, Diagnostic, Document, Kind, Pass, Snapshot, Target, apply_edits,
};
use fastrand::Rng;

pub fn snapshot(kind: Kind, text: &str) -> Snapshot {
    Document::new(text, Some(kind)).snapshot()
}

pub fn diagnostics(kind: Kind, text: &str) -> Vec<Diagnostic> {
    snapshot(kind, text).diagnostics(Pass::Full, None).items
}

pub fn codes(kind: Kind, text: &str) -> Vec<&'static str> {
    diagnostics(kind, text).iter().map(|diagnostic| diagnostic.code.name()).collect()
}

pub fn convert(kind: Kind, text: &str, target: Target) -> String {
    snapshot(kind, text)
        .convert(target, &ConvertOptions::default())
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .text
}

pub fn json(kind: Kind, text: &str) -> String {
    convert(kind, text, Target::Json)
}

/// In its normal form.
pub fn converted(kind: Kind, text: &str) -> String {
    convert(kind, text, if kind == Kind::Grammar { Target::Cnf } else { Target::Normal })
}

/// With blanks between the symbols.
pub fn words(kind: Kind, text: &str, length: usize) -> Vec<String> {
    let mut words = Vec::new();
    let mut add = |word: &[&str]| {
        words.push(word.join(" "));
        ControlFlow::Continue(())
    };
    snapshot(kind, text).words(length, &mut add).unwrap_or_else(|error| panic!("{error}\n{text}"));
    words
}

/// The actions that name `diagnostic`.
pub fn fixes(snapshot: &Snapshot, diagnostic: &Diagnostic) -> Vec<Action> {
    snapshot
        .actions(diagnostic.span)
        .into_iter()
        .filter(|action| action.diagnostics.contains(diagnostic))
        .collect()
}

pub fn apply(snapshot: &Snapshot, action: &Action) -> String {
    let text = snapshot.rope().to_string();
    apply_edits(
        &text,
        &snapshot
            .resolve(&action.id)
            .unwrap_or_else(|error| panic!("{}: {error}\n{text}", action.title)),
    )
}

/// Takes random fixes until no violation is left. None may change the words, lose a comment or a
/// test, or add a doubt about the notation.
pub fn fix_until_normal(kind: Kind, text: &str, length: usize, rng: &mut Rng) {
    let expected = words(kind, text, length);
    let remarks = |text: &str| (text.matches("remark").count(), text.matches("%accepts").count());
    let was_doubtful = codes(kind, text).contains(&"ambiguous-notation");
    let mut text = text.to_owned();
    for _ in 0..1000 {
        let snapshot = snapshot(kind, &text);
        let all = snapshot.diagnostics(Pass::Full, None).items;
        assert!(
            was_doubtful || all.iter().all(|diagnostic| diagnostic.code != Code::AmbiguousNotation),
            "{text}"
        );
        if !all.iter().any(|diagnostic| diagnostic.code.is_about_form()) {
            return;
        }
        let wanted: Vec<_> = all
            .iter()
            .filter(|found| {
                found.code.is_about_form() || found.code.is_dead_code() && rng.u8(..4) == 0
            })
            .collect();
        let diagnostic = wanted[rng.usize(..wanted.len())];
        let mut offered = fixes(&snapshot, diagnostic);
        assert!(
            !offered.is_empty() || !diagnostic.code.is_about_form(),
            "no fix for {diagnostic:?} in\n{text}"
        );
        // This one mends the automaton, and so is meant to change its language.
        offered.retain(|action| !action.title.contains("%initial-stack"));
        let Some(action) =
            offered.get(if rng.u8(..5) == 0 { offered.len().saturating_sub(1) } else { 0 })
        else {
            continue;
        };
        let fixed = apply(&snapshot, action);
        assert_eq!(words(kind, &fixed, length), expected, "{}\n{text}\n{fixed}", action.title);
        assert_eq!(remarks(&fixed), remarks(&text), "{}\n{text}\n{fixed}", action.title);
        text = fixed;
    }
    panic!("the fixes never end:\n{text}");
}

/// Each pin of each note settles it, and the first keeps the reading.
pub fn check_pins(kind: Kind, text: &str) {
    let notes =
        |text: &str| codes(kind, text).iter().filter(|code| **code == "ambiguous-notation").count();
    let snapshot = snapshot(kind, text);
    for note in
        snapshot.reading_diagnostics().iter().filter(|found| found.code == Code::AmbiguousNotation)
    {
        let pins = fixes(&snapshot, note);
        assert!(!pins.is_empty(), "{text}");
        for (index, pin) in pins.iter().enumerate() {
            let pinned = apply(&snapshot, pin);
            assert!(notes(&pinned) < notes(text), "{}\n{text}\n{pinned}", pin.title);
            assert_eq!(
                json(kind, &pinned) == json(kind, text),
                index == 0,
                "{}\n{text}\n{pinned}",
                pin.title
            );
        }
    }
}
