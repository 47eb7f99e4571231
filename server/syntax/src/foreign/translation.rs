//! What every reader makes, and its text: the model as the writer prints it, with the source's line
//! breaks and comments put back.

use cfl_theory::Model;

use super::outcome::{Import, Remark, Result};
use super::{runs::Runs, token::Token};
use crate::write::{self, Style};
use crate::{Directive, File, Kind, Span, TextEdit, apply_edits, lex};

#[derive(Clone)]
pub(crate) struct Translation {
    pub(crate) format: &'static str,
    pub(crate) model: Model,
    /// One for each rule or transition.
    pub(crate) places: Vec<Place>,
    pub(crate) style: Style,
    pub(crate) extras: Extras,
}

/// Where the source has a rule or a transition.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub(crate) head: Span,
    pub(crate) item: Span,
}

impl Place {
    /// An empty body is at the arrow or bar before it.
    pub(crate) fn item(body: &[Token<'_>], delimiter: Span) -> Span {
        if body.is_empty() { delimiter } else { body.span() }
    }
}

/// All that a file has besides its model.
#[derive(Clone, Default)]
pub(crate) struct Extras {
    /// Without their marks.
    pub(crate) comments: Vec<(Span, String)>,
    /// Directive lines, such as tests, that go below the rules.
    pub(crate) footer: Vec<(Span, String)>,
    /// Where the source says what these directives say.
    pub(crate) directives: Vec<(Directive, Span)>,
    pub(crate) assumptions: Vec<String>,
    /// The reader left its unsure guesses to the notes on the imported text.
    pub(crate) is_open: bool,
    /// Its author could print ε, and had to escape signs such as `#` to make them symbols.
    pub(crate) is_typeset: bool,
    /// Its line breaks are a program's, and are not kept.
    pub(crate) is_generated: bool,
    pub(crate) doubts: Vec<crate::Note>,
    /// What another convention makes of the same items, and its name as a format.
    pub(crate) runner_up: Option<(&'static str, Model)>,
}

/// The style in which symbols stand together, as in `aSb`.
pub(crate) fn compact() -> Style {
    Style { glued: true, ..Style::default() }
}

/// Parses a draft with one line for each of `places`, and then directives from the `header`. It must
/// have no error and no comment, which would be part of a line lost.
pub(crate) fn parse_draft(kind: Kind, text: &str, places: &[Span], header: Span) -> Result<File> {
    const LOST: &str =
        "part of this cannot be told from a comment. Put its signs in quotes, as in `'#'`";
    let file = File::parse(kind, text);
    let joined = file.statements().map(|it| it.span).find(|it| it.of(text).contains('\n'));
    let lost = file.comments().next().or(joined).map(|at| (at, LOST.to_owned()));
    let error = file.errors().into_iter().next().map(|it| (it.span, it.message));
    let Some((at, message)) = error.or(lost) else { return Ok(file) };
    Err(Remark::new(*places.get(lex::line_number(text, at.start) - 1).unwrap_or(&header), message))
}

/// The first notes on a draft, as clauses without their advice.
pub(crate) fn guesses(draft: &File) -> impl Iterator<Item = String> {
    let before = |text: &str, stop: &str| text.split(stop).next().unwrap_or_default().to_owned();
    draft.notes().into_iter().take(16).map(move |it| before(&before(&it.message, "; "), ". "))
}

impl Translation {
    pub(crate) fn new(
        format: &'static str,
        model: Model,
        places: Vec<Place>,
        style: Style,
    ) -> Self {
        Translation { format, model, places, style, extras: Extras::default() }
    }

    /// `is_settled` says whether a text has only one reading. If not, the terminals get quotes.
    pub(crate) fn finish(
        mut self,
        source: &str,
        is_settled: &dyn Fn(&File) -> bool,
    ) -> Result<Import> {
        let (format, eol) = (self.format, lex::line_ending(source));
        self.style.line_ending = eol.to_owned();
        self.extras.comments.sort_by_key(|(span, _)| *span);
        let mut file = self.print(source)?;
        if !is_settled(&file) {
            (self.style.quotes_terminals, self.style.glued) = (true, false);
            file = self.print(source)?;
        }
        let (mut text, mut origins) = (file.text().into_owned(), self.origins(&file));
        let Extras { footer, assumptions, doubts, .. } = self.extras;
        text.extend(footer.first().map(|_| eol));
        for (old, line) in footer {
            origins.push((Span::new(0, line.len()).shift(text.len()), old));
            text.extend([&line, eol]);
        }
        Ok(Import { format, kind: file.kind, text, assumptions, doubts, origins })
    }

    /// Where to say something of the whole file.
    fn first_head(&self) -> Span {
        self.places.first().map_or_else(Span::default, |place| place.head)
    }

    fn print(&self, source: &str) -> Result<File> {
        let kind = if matches!(self.model, Model::Pda(_)) { Kind::Pda } else { Kind::Grammar };
        let refusal = |why: &str| Remark::new(self.first_head(), why);
        let text =
            write::print(&self.model, &self.style, "").map_err(|it| refusal(&it.to_string()));
        let printed = File::parse(kind, &text?);
        // Behind `<a`, a comment with a `>` would be part of a name.
        let laid_out =
            |in_place: bool| File::parse(kind, &self.lay_out(&printed, source, in_place));
        let file = [true, false].into_iter().map(laid_out).find(|it| it.model() == printed.model());
        file.ok_or_else(|| refusal("this file's layout cannot be kept: remove its comments"))
    }

    /// Unless `in_place`, a comment at the end of a line gets a line of its own.
    fn lay_out(&self, printed: &File, source: &str, in_place: bool) -> String {
        let (text, eol, mut edits) = (printed.text(), &*self.style.line_ending, Vec::new());
        let mut comments = self.extras.comments.iter().peekable();
        // The source is laid out up to here, and the printed text up to `end`.
        let (mut done, mut end): (Option<usize>, usize) = (None, 0);
        let source = if self.extras.is_generated { "" } else { source };
        let gap = |from: Option<usize>, to| from.and_then(|it| source.get(it..to)).unwrap_or("");
        let blank = |gap: &str| {
            let mut inner = lex::lines(gap).skip(1).filter(|line| line.end < gap.len());
            if inner.any(|line| line.of(gap).trim().is_empty()) { eol } else { "" }
        };
        let items = printed.statements().flat_map(|it| it.items.clone().zip(std::iter::repeat(it)));
        for next in items.map(Some).chain([None]) {
            let place = next.as_ref().map(|(item, _)| self.places[*item]);
            let own = |it: Place| if Some(it.head.start) < done { it.item } else { it.head };
            let start = place.map_or(usize::MAX, |it| own(it).start);
            let (mut above, mut breaks) = (String::new(), gap(done, start).contains(['\n', '\r']));
            while let Some((span, comment)) = comments.next_if(|(span, _)| span.start < start) {
                let before = gap(done, span.start);
                let is_beside = end > 0 && !before.is_empty() && !before.contains(['\n', '\r']);
                match in_place && is_beside && above.is_empty() {
                    true => edits.push(TextEdit::insert(end, format!("  // {comment}").trim_end())),
                    false => above.extend([blank(before), format!("# {comment}").trim_end(), eol]),
                }
                (done, breaks) = (Some(span.end), true);
            }
            let Some(((item, statement), place)) = next.zip(place) else {
                edits.push(TextEdit::insert(text.len(), above));
                break;
            };
            above += blank(gap(done, start));
            let (span, head) = (printed.item(item).span, statement.first.span.of(&text));
            if item == statement.items.start {
                edits.push(TextEdit::insert(
                    if item == 0 { 0 } else { statement.span.start },
                    above,
                ));
            } else if breaks {
                let bar = format!("{}  | ", " ".repeat(head.chars().count().min(40)));
                let lead = if place.head == self.places[item - 1].head {
                    bar
                } else {
                    format!("{head} -> ")
                };
                edits.push(TextEdit::replace(
                    Span::new(end, span.start),
                    [eol, &above, &lead].concat(),
                ));
            }
            (done, end) = (done.max(Some(place.item.end)), span.end);
        }
        apply_edits(&text, &edits)
    }

    fn origins(&self, file: &File) -> Vec<(Span, Span)> {
        let given = |directive| self.extras.directives.iter().find(|it| it.0 == directive);
        let place = |directive| given(directive).map_or(self.first_head(), |it| it.1);
        let mut origins: Vec<_> =
            file.directives().map(|it| (it.span, place(it.directive))).collect();
        for statement in file.statements() {
            let head = || (statement.first.span, self.places[statement.items.start].head);
            origins.extend((file.kind == Kind::Grammar).then(head));
            origins.extend(statement.items.map(|it| (file.item_span(it), self.places[it].item)));
        }
        origins.sort();
        origins
    }
}
