//! The outline, and what can be folded.

use cfl_syntax::{Directive, Placed, Span, lex};

use crate::phrase::count;
use crate::{Kind, Snapshot};

/// A run of lines with one head or one source state, or a line of tests.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    pub name: String,
    pub detail: String,
    pub kind: SectionKind,
    pub span: Span,
    pub name_span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionKind {
    Variable,
    State,
    Tests,
}

/// More than one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub span: Span,
    pub is_comment: bool,
}

impl Snapshot {
    pub fn outline(&self) -> Vec<Section> {
        let Some(file) = self.own_file() else { return Vec::new() };
        let (kind, noun) = match file.kind {
            Kind::Grammar => (SectionKind::Variable, "rule"),
            Kind::Pda => (SectionKind::State, "transition"),
        };
        let statements: Vec<Placed> = file.statements().collect();
        let section = |run: &[Placed]| {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            Section {
                name: lex::excerpt(first.first.meaning.name(file.model())),
                detail: count(last.items.end - first.items.start, noun),
                kind,
                span: first.span.to(last.span),
                name_span: first.first.span,
            }
        };
        let mut sections: Vec<Section> =
            statements.chunk_by(|a, b| a.first.meaning == b.first.meaning).map(section).collect();
        let tests: Vec<usize> = file.tests().map(|test| test.span.start).collect();
        for line in file
            .directives()
            .filter(|line| matches!(line.directive, Directive::Accepts | Directive::Rejects))
        {
            let before = |offset: usize| tests.partition_point(|&test| test < offset);
            let detail = count(before(line.span.end) - before(line.span.start), "string");
            sections.push(Section {
                name: format!("%{}", line.directive.name()),
                detail,
                kind: SectionKind::Tests,
                span: line.span,
                name_span: line.name,
            });
        }
        sections.sort_by_key(|section| section.span);
        sections
    }

    pub fn folds(&self) -> Vec<Fold> {
        let Some(file) = self.own_file() else { return Vec::new() };
        let alone = |comment: &Span| {
            file.slice(Span::new(file.line_at(comment.start).start, comment.start))
                .trim()
                .is_empty()
        };
        let comments: Vec<Span> = file.comments().filter(alone).collect();
        let runs = comments.chunk_by(|above, below| {
            self.line_number(below.start) == self.line_number(above.start) + 1
        });
        let comments =
            runs.map(|run| Fold { span: run[0].to(run[run.len() - 1]), is_comment: true });
        let sections = self
            .outline()
            .into_iter()
            .map(|section| Fold { span: section.span, is_comment: false });
        let mut folds: Vec<Fold> = sections
            .chain(comments)
            .filter(|fold| self.line_number(fold.span.start) < self.line_number(fold.span.end))
            .collect();
        folds.sort_by_key(|fold| fold.span);
        folds
    }
}
