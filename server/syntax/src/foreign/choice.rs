//! Each reader's candidate, and the choice among them.
//!
//! The rule: a dialect that the file's extension or signature names comes first, then the informal
//! reader of the file's own kind, and then that of the other kind. Among dialects of one rank, the
//! candidate with the fewest undefined variables wins, and then the first in the table. A reader
//! runs only if all of a better rank have failed, so a file is read a few times at most.

use cfl_theory::Model;

use super::dialect::{self, Dialect};
use super::dialects::{DIALECTS, PEG_EXTENSIONS, UNREAD};
use super::informal::{grammar::GRAMMAR, pda::AUTOMATON};
use super::{markup::Page, prelude::*};

pub(super) struct Candidate {
    pub(super) translation: Translation,
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests check it against the source"))]
    pub(super) roles: Vec<(Span, Role)>,
}

/// The best readings, in order. Unless the file `is_foreign` anyway, only a dialect may claim it.
pub(super) fn best(
    file: &File,
    evidence: Evidence<'_>,
    is_foreign: bool,
) -> Result<Vec<Candidate>> {
    let (source, named) = (file.text(), |why: Remark| Remark { is_named: why.is_certain, ..why });
    let page = Page::verbatim(&source);
    let tokens = Lexis::INFORMAL.tokens(&page.text);
    let lines = tokens.lines().collect_vec();
    let find = |signatures| dialect::find(signatures, &page.text, &lines);
    let is_named = |it: &Dialect| it.extensions.has(evidence.extension);
    let is_shown = |it: &Dialect| (is_foreign || !it.is_loose) && find(it.signatures).is_some();
    let claimants = DIALECTS.iter().filter(|it| is_named(it) || is_shown(it)).collect_vec();
    let by_name = UNREAD.iter().find(|it| it.extensions.has(evidence.extension));
    let peg = by_name.filter(|_| PEG_EXTENSIONS.has(evidence.extension));
    let unread = UNREAD.iter().find_map(|it| Some((find(it.signatures)?, it)));
    let unread = unread.or(peg.map(|it| (tokens.within(1).span(), it)));
    if let Some((at, it)) =
        unread.filter(|_| claimants.iter().all(|it| it.is_loose && !is_named(it)))
    {
        // A parser generator's file may hold a program.
        let generator = by_name.filter(|it| it.extensions.has("ne") || it.extensions.has("peg"));
        return Err(named(Remark::new(page.source(at), generator.unwrap_or(it).why)));
    }
    let (mut found, mut failures) = (Vec::new(), Vec::new());
    for dialect in claimants {
        match read(dialect, &page, evidence) {
            Ok(candidate) => found.push(candidate),
            Err(why) => failures.extend((why.is_certain || is_named(dialect)).then(|| named(why))),
        }
    }
    found.sort_by_cached_key(|it| undefined(&it.translation.model));
    if found.is_empty() && is_foreign && !failures.iter().any(|it| it.is_certain) {
        let (page, mut informal) = (Page::filtered(&source), [&GRAMMAR, &AUTOMATON]);
        informal.rotate_left(usize::from(file.kind == Kind::Pda));
        for dialect in informal {
            match read(dialect, &page, evidence) {
                Ok(candidate) => return Ok(vec![candidate]),
                Err(why) => failures.push(why),
            }
        }
        failures.splice(..0, by_name.map(|it| named(Remark::new(failures[0].span, it.why))));
    }
    let failure = failures.into_iter().find_or_first(|it| it.is_certain);
    failure.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}

/// A reading of a whole page, with its places in the source.
fn read(dialect: &Dialect, page: &Page, evidence: Evidence<'_>) -> Result<Candidate> {
    let tokens = dialect.lexis.tokens(&page.text);
    let (mut ledger, code) = Ledger::open(&tokens, page.extras.clone());
    let placed = |why: Remark| Remark { span: page.source(why.span), ..why };
    let mut found = (dialect.read)(&code, &mut ledger, evidence).map_err(placed)?;
    let is_certain = !dialect.is_loose || dialect.signatures.is_empty();
    ledger.check(&tokens).map_err(|why| placed(why.certain_if(is_certain)))?;
    let extras = &mut ledger.extras;
    let texts = extras.comments.iter_mut().chain(&mut extras.footer).map(|it| &mut it.0);
    let spans = texts.chain(extras.directives.iter_mut().map(|it| &mut it.1));
    let spans = spans.chain(found.places.iter_mut().flat_map(|it| [&mut it.head, &mut it.item]));
    let spans = spans.chain(extras.doubts.iter_mut().map(|it| &mut it.span));
    spans.for_each(|span| *span = page.source(*span));
    extras.comments.extend_from_slice(&page.prose);
    let spans = tokens.iter().map(|it| page.source(it.span));
    let roles = spans.zip(ledger.roles.into_iter().flatten()).collect();
    Ok(Candidate { translation: Translation { extras: ledger.extras, ..found }, roles })
}

fn undefined(model: &Model) -> usize {
    let Model::Grammar(grammar) = model else { return 0 };
    grammar.variables.len() - grammar.heads().iter().unique().count()
}
