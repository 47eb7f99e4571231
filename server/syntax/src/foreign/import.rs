//! What a suspected file turns out to be.

use cfl_theory::Model;

use super::choice::{self, Candidate};
use super::outcome::{Foreign, Import};
use super::suspicion::{self, Cause, is_suspect};
use super::{dialects::FEATURES, informal::grammar::PROBABILISTIC};
use super::{jflap, notes::notes, prelude::*, repair, settings};
use crate::{Note, Pin, Shape, SyntaxError, apply_edits, write};

/// None for a native file, with or without mistakes.
pub fn import(file: &File, evidence: Evidence<'_>) -> Option<Foreign> {
    let (errors, source) = (file.errors(), file.text());
    let cause = suspicion::cause(file, &errors, evidence.extension)?;
    let is_plain = matches!(cause, Cause::Errors | Cause::Prose);
    if cause == Cause::Xml {
        return Some(jflap::read(&source, &is_settled));
    } else if is_plain && let Some(import) = repair::without_prose(file, &errors) {
        return Some(Foreign::Imported(with_doubt(import, &source)));
    } else if is_plain && let Some(why) = other_kind(file, &errors) {
        return Some(Foreign::Refused(why));
    }
    let all = choice::best(file, evidence, cause != Cause::Dialect || !errors.is_empty());
    let why = match all.and_then(|all| finish(all, &source)) {
        // Whole numbers that do not add up to one are terminals.
        Ok(Some(it)) if cause == Cause::Probabilities && it.format != PROBABILISTIC => return None,
        Ok(Some(it)) if cause == Cause::Prose && it.kind != file.kind => return None,
        Ok(import) => return import.map(Foreign::Imported),
        Err(why) => why,
    };
    let may_be_settings = why.is_named && evidence.extension == "cfg" && !source.contains("->");
    if is_plain && (!why.is_certain || may_be_settings) && settings::is_one(file, &errors) {
        return Some(Foreign::Settings);
    }
    let is_bare = file.directives().next().is_none();
    let is_whole = |at: Span| why.span.touches(at) && file.slice(at).ends_with([')', '.', ']']);
    let is_header = |at: Span| {
        let line: &str = file.slice(file.line_at(at.start));
        !line.trim_start().starts_with('%') && suspicion::declares(&Lexis::INFORMAL.tokens(line))
    };
    let is_refused = match (cause, &errors[..]) {
        // The notation would blame a header line that is right in its own way.
        (Cause::Errors, [first, rest @ ..])
            if is_bare && is_header(first.span) && rest.len() + file.item_count() > 1 =>
        {
            true
        }
        // A header that is being typed makes no file foreign.
        (Cause::Errors, [one]) if why.is_certain => why.is_named || is_bare && is_whole(one.span),
        // An error on each line would say no more than one.
        (Cause::Errors, all) if !why.is_certain => {
            all.len() > 3 && file.item_count() == 0 && is_bare
        }
        _ => why.is_certain || matches!(cause, Cause::Terminators | Cause::Markup),
    };
    is_refused.then_some(Foreign::Refused(why))
}

/// Whether a text that cfl wrote has only one reading.
fn is_settled(file: &File) -> bool {
    !is_suspect(file, &[], "") && notes(file).is_empty()
}

/// The first candidate, with a note if the second differs.
fn finish(candidates: Vec<Candidate>, source: &str) -> Result<Option<Import>> {
    let mut all = candidates.into_iter().map(|candidate| candidate.translation);
    let Some(first) = all.next() else { return Ok(None) };
    let own = first.extras.runner_up.clone();
    let own = own.map(|(format, model)| Translation { format, model, ..first.clone() });
    let (second, span) = (own.or(all.find(|it| it.model != first.model)), first.places[0].head);
    let is_open = first.extras.is_open;
    let will_do = |file: &File| is_open && !is_suspect(file, &[], "") || is_settled(file);
    let mut import = first.finish(source, &will_do)?;
    ensure!(!is_suspect(&File::parse(import.kind, &import.text), &[], ""), span, "{FEATURES}");
    if let Some(Ok(second)) = second.map(|it| it.finish(source, &is_settled)) {
        let (taken, other) = (import.format, second.format);
        let message =
            format!("this file is read as {taken}, but as {other} it means something else");
        let pin = |it: &Import| (format!("Rewrite it as {}", it.format), whole(source, &it.text));
        import.doubts.push(Note { span, message, pins: vec![pin(&import), pin(&second)] });
    }
    Ok(Some(if is_open { with_doubt(import, source) } else { import }))
}

/// Gives the foreign file the first note of its import, with fixes that rewrite it.
fn with_doubt(mut import: Import, source: &str) -> Import {
    let file = File::parse(import.kind, &import.text);
    let Some(note) = notes(&file).into_iter().chain(file.notes()).next() else { return import };
    let text =
        |pin: &Pin| Some(apply_edits(&import.text, &write::pin(&file, note.span, pin).ok()?));
    let pins = note.pins.iter().filter_map(|it| Some((it.0.clone(), whole(source, &text(&it.1)?))));
    let (span, pins) = (import.origin(note.span, source), pins.collect());
    import.doubts.push(Note { span, pins, ..note });
    import
}

fn whole(source: &str, text: &str) -> Pin {
    Pin::Edit(TextEdit::replace(Span::new(0, source.len()), text))
}

/// For a native file of one kind that is named as the other.
fn other_kind(file: &File, errors: &[SyntaxError]) -> Option<Remark> {
    let kind = Some(Kind::from_content(&file.text())).filter(|it| *it != file.kind);
    let other = File::parse(kind.filter(|_| errors.len() > 1)?, &file.text());
    let has_shape = other.statements().any(|it| !matches!(it.shape, Shape::Plain { .. }));
    let message = match other.model() {
        // Half-typed transitions, such as `p -> q`, are rules too, but not ones that use each other.
        Model::Grammar(it)
            if file.item_count() == 0 && it.rules().any(|it| it.1.body.len() > 1) =>
        {
            "this is a grammar in an automaton's file: name it .cfg"
        }
        Model::Pda(_) if has_shape || other.directives().next().is_some() => {
            "this is an automaton in a grammar's file: name it .pda"
        }
        _ => return None,
    };
    let is_clean = other.errors().is_empty() && !is_suspect(&other, &[], "");
    is_clean.then(|| Remark::new(errors[0].span, message))
}
