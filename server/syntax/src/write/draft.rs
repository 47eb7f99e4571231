//! Edits by whole lines, which keep comments and line ends.

use crate::{Directive, File, PlacedDirective, Span, TextEdit, lex, sort_edits, test_word};

pub(super) struct Draft<'a> {
    pub(super) file: &'a File,
    pub(super) text: &'a str,
    line_ending: &'a str,
    comments: Vec<Span>,
    edits: Vec<TextEdit>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(file: &'a File, text: &'a str, line_ending: &'a str) -> Draft<'a> {
        Draft { file, text, line_ending, comments: file.comments().collect(), edits: Vec::new() }
    }

    /// Takes over the edits of another draft of the same file.
    pub(super) fn append(&mut self, other: Draft<'_>) {
        self.edits.extend(other.edits);
    }

    pub(super) fn finish(self) -> Vec<TextEdit> {
        sort_edits(self.edits)
    }

    pub(super) fn line(&self, offset: usize) -> Span {
        Span::new(lex::line_start(self.text, offset), lex::line_end(self.text, offset))
    }

    pub(super) fn indent(&self, offset: usize) -> &'a str {
        let line = self.line(offset).of(self.text);
        &line[..line.len() - line.trim_start().len()]
    }

    pub(super) fn comment_on(&self, line: Span) -> Option<Span> {
        let next = self.comments.partition_point(|comment| comment.start < line.start);
        self.comments.get(next).copied().filter(|comment| comment.start <= line.end)
    }

    pub(super) fn replace(&mut self, span: Span, text: String) {
        self.edits.extend(TextEdit::replace(span, text).trimmed(self.text));
    }

    /// Removes the line that `code` is on, but for its comment.
    pub(super) fn remove_line(&mut self, code: Span) {
        let line = self.line(code.start);
        let span = match self.comment_on(line) {
            Some(comment) => Span::new(code.start, comment.start),
            None => Span::new(line.start, lex::next_line(self.text, line.end)),
        };
        self.edits.push(TextEdit::replace(span, ""));
    }

    /// Adds a line where another starts, or at the end of the text.
    pub(super) fn insert_line(&mut self, at: usize, line: &str) {
        let unterminated =
            at == self.text.len() && !self.text.is_empty() && !self.text.ends_with(['\n', '\r']);
        let (before, after) =
            if unterminated { (self.line_ending, "") } else { ("", self.line_ending) };
        match self.edits.last_mut() {
            Some(last) if last.span == Span::at(at) => last.text.extend([before, line, after]),
            _ => self.edits.push(TextEdit::insert(at, [before, line, after].concat())),
        }
    }

    /// Where the line of the first rule or transition starts, or where it would.
    pub(super) fn top(&self) -> usize {
        if let Some(first) = self.file.statements().next() {
            return lex::line_start(self.text, first.span.start);
        }
        let mut above =
            lex::lines(self.text).take_while(|line| !lex::trim(self.text, *line).is_empty());
        let is_test = |line: &Span| {
            ["%accepts", "%rejects"].iter().any(|test| line.of(self.text).starts_with(test))
        };
        above
            .by_ref()
            .take_while(|line| !is_test(line))
            .last()
            .map_or(0, |line| lex::next_line(self.text, line.end))
    }

    /// Where the line after the last rule or transition starts.
    pub(super) fn bottom(&self) -> usize {
        let mut at = match self.file.statements().next_back() {
            Some(last) => lex::next_line(self.text, last.span.end),
            None => return self.top(),
        };
        // A continuation line with a syntax error is outside of its rule's span, but must stay with it.
        while self.text[at..].trim_start_matches([' ', '\t']).starts_with('|') {
            at = lex::next_line(self.text, at);
        }
        at
    }

    /// Adds a directive below those that stand above the first rule or transition.
    pub(super) fn add_directive(&mut self, line: &str) {
        let top = self.top();
        let above =
            self.file.directives().filter(|line| line.span.end < top && !is_test(line)).last();
        self.insert_line(
            above.map_or(top, |above| lex::next_line(self.text, above.span.end)),
            line,
        );
    }

    /// Gives a directive these arguments, or removes it if there are none.
    pub(super) fn set_directive(&mut self, directive: Directive, arguments: &str) {
        let mut lines = self.file.directives().filter(|line| line.directive == directive);
        if !arguments.is_empty() {
            match lines.next() {
                Some(line) => {
                    self.replace(Span::new(line.name.end, line.span.end), format!(" {arguments}"))
                }
                None => self.add_directive(&format!("%{} {arguments}", directive.name())),
            }
        }
        lines.for_each(|line| self.remove_line(line.span));
    }

    /// Adds arguments to a directive's list, in its manner.
    pub(super) fn extend_directive(&mut self, directive: Directive, arguments: &[String]) {
        let line = self.file.directives().filter(|line| line.directive == directive).last();
        match line.as_ref().map(|line| &line.arguments[..]) {
            _ if arguments.is_empty() => {}
            None | Some([]) => self.set_directive(directive, &arguments.join(" ")),
            Some(old @ [.., last]) => {
                let commas =
                    old.len() > 1 && self.text[old[old.len() - 2].end..last.start].contains(',');
                let separator = if commas { ", " } else { " " };
                self.edits.push(TextEdit::insert(
                    last.end,
                    format!("{separator}{}", arguments.join(separator)),
                ));
            }
        }
    }
}

fn is_test(line: &PlacedDirective) -> bool {
    matches!(line.directive, Directive::Accepts | Directive::Rejects)
}

fn edit(file: &File, change: impl FnOnce(&mut Draft<'_>)) -> Vec<TextEdit> {
    let text = file.text();
    let mut draft = Draft::new(file, &text, lex::line_ending(&text));
    change(&mut draft);
    draft.finish()
}

/// Adds a directive's line above the first rule or transition.
pub fn add_directive(file: &File, line: &str) -> Vec<TextEdit> {
    edit(file, |draft| draft.add_directive(line))
}

/// Adds a word to a directive that lists things, or adds the directive.
pub fn extend_directive(file: &File, directive: Directive, word: &str) -> Vec<TextEdit> {
    edit(file, |draft| draft.extend_directive(directive, &[word.to_owned()]))
}

/// Adds a string to the last `%accepts` or `%rejects` line, or adds such a line at the end.
pub fn add_test(file: &File, input: &str, accepts: bool) -> Vec<TextEdit> {
    let directive = if accepts { Directive::Accepts } else { Directive::Rejects };
    let word = test_word(&input.replace(['\n', '\r'], " "));
    edit(file, |draft| {
        if let Some(line) = file.directives().filter(|line| line.directive == directive).last() {
            return draft.edits.push(TextEdit::insert(line.span.end, format!(" {word}")));
        }
        let tests = file.directives().filter(is_test).last();
        let at = tests
            .as_ref()
            .map_or(draft.text.len(), |line| lex::next_line(draft.text, line.span.end));
        let last_line = lex::lines(draft.text).last();
        if tests.is_none() && last_line.is_some_and(|line| !lex::trim(draft.text, line).is_empty())
        {
            draft.insert_line(at, "");
        }
        draft.insert_line(at, &format!("%{} {word}", directive.name()));
    })
}
