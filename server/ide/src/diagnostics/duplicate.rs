//! `duplicate-rule` and `duplicate-transition`: an item that repeats an earlier one.

use cfl_theory::Model;
use cfl_theory::grammar::analysis;
use rustc_hash::FxHashMap;

use super::{Context, Fix, Found, Lint, Subject};
use crate::Kind;
use crate::db::{self, Db, Source};

pub(super) struct Duplicate(pub(super) Kind);

impl Lint for Duplicate {
    fn find<'a>(&self, cx: &Context<'a>) -> Found<'a> {
        Some(if cx.file.kind == self.0 { duplicates(cx.db, cx.source) } else { &[] }.into())
    }

    fn message(&self, cx: &Context<'_>, subject: Subject) -> String {
        let Subject::Repeat(_, first) = subject else { return String::new() };
        let line = cx.snapshot.line_number(cx.file.item_span(first as usize).start);
        format!("{} is already on line {line}, and a second copy adds nothing", cx.show(subject))
    }

    fn fixes<'a>(&self, cx: &'a Context<'a>, subject: Subject) -> Vec<Fix<'a>> {
        let title = format!("Remove this copy of {}", cx.show(subject));
        vec![Fix::removal(title, cx.file.model(), move |item| item == subject.number()).preferred()]
    }

    fn fix_all<'a>(&self, cx: &'a Context<'a>) -> Option<Fix<'a>> {
        let title = match self.0 {
            Kind::Grammar => "Remove every repeated rule",
            Kind::Pda => "Remove every repeated transition",
        };
        Fix::removal_of_all(title, cx, self)
    }
}

#[salsa::tracked(returns(deref))]
fn duplicates(db: &dyn Db, source: Source) -> Vec<Subject> {
    match db::model(db, source) {
        Model::Grammar(grammar) => analysis::duplicates(grammar)
            .into_iter()
            .map(|(copy, first)| Subject::Repeat(copy.0, first.0))
            .collect(),
        Model::Pda(pda) => {
            let mut firsts = FxHashMap::default();
            let with_first = pda
                .transitions()
                .map(|(id, transition)| (id, *firsts.entry(transition).or_insert(id)));
            with_first
                .filter(|(id, first)| id != first)
                .map(|(id, first)| Subject::Repeat(id.0, first.0))
                .collect()
        }
    }
}
