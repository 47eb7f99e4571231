//! The ledger, in which a reader gives each token its role. A reading counts only if every token
//! has exactly one, so no text is dropped and none is read twice.

use super::outcome::{Remark, Result, code, ensure, listed, refuse};
use super::runs::Runs;
use super::token::{Sort, Token};
use super::translation::Extras;
use crate::{Note, lex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Part of a rule or a transition.
    Rule,
    Declaration,
    /// A bullet, a number, a separator, or something else that only lays the text out.
    Markup,
    /// Kept as a comment.
    Remark,
    /// For a parser generator's program: an action, a type, a precedence.
    Program,
    /// It was given two others.
    Clash,
}

/// The default one checks nothing, and serves to read some rules of a native file.
#[derive(Clone, Default)]
pub(crate) struct Ledger {
    pub(super) roles: Vec<Option<Role>>,
    pub(crate) extras: Extras,
}

impl Ledger {
    /// Enters the comments, and gives all other tokens back.
    pub(crate) fn open<'a>(tokens: &[Token<'a>], extras: Extras) -> (Ledger, Vec<Token<'a>>) {
        let mut ledger = Ledger { roles: vec![None; tokens.len()], extras };
        let (comments, code): (Vec<_>, _) = tokens.iter().partition(|it| it.is(Sort::Comment));
        comments.chunks(1).for_each(|comment| ledger.remark(comment));
        (ledger, code)
    }

    pub(crate) fn enter<'r>(&mut self, run: impl IntoIterator<Item = &'r Token<'r>>, role: Role) {
        for token in run {
            let Some(old) = self.roles.get_mut(token.index as usize) else { return };
            *old = Some(if old.is_none_or(|it| it == role) { role } else { Role::Clash });
        }
    }

    /// Keeps each line of `run` as a comment, without the marks that made it one.
    pub(crate) fn remark(&mut self, run: &[Token<'_>]) {
        self.enter(run, Role::Remark);
        let text = run.text();
        let is_block =
            matches!(text.as_bytes(), [b'/', b'*', .., b'*', b'/'] | [b'(', b'*', .., b'*', b')']);
        let (inner, start) = if is_block { (&text[1..text.len() - 1], 1) } else { (text, 0) };
        for line in lex::lines(inner) {
            let words = match is_block {
                true => line.of(inner).trim().trim_matches('*').trim(),
                false => line.of(inner).trim_start_matches(|c| "#%;./-–—".contains(c)).trim(),
            };
            let comment = (line.shift(start + run.span().start), words.to_owned());
            self.extras.comments.extend((!is_block || !words.is_empty()).then_some(comment));
        }
    }

    /// Announces a guess, once.
    pub(crate) fn assume(&mut self, clause: impl Into<String>) {
        self.assume_all([clause.into()]);
    }

    pub(crate) fn assume_all(&mut self, clauses: impl IntoIterator<Item = impl Into<String>>) {
        let all = &mut self.extras.assumptions;
        clauses
            .into_iter()
            .map(Into::into)
            .for_each(|it| all.extend((!all.contains(&it)).then_some(it)));
    }

    /// Announces a guess about `names`, if there are any.
    pub(crate) fn assume_of(&mut self, what: &str, names: impl IntoIterator<Item: AsRef<str>>) {
        let names = listed(names);
        self.assume_all((!names.is_empty()).then(|| format!("{what}: {names}")));
    }

    /// Warns of a reading that may not be the author's.
    pub(crate) fn doubt(&mut self, token: &Token<'_>, what: &str) {
        let message = format!("{} is read as {what}", code(token.text()));
        self.extras.doubts.push(Note { span: token.span, message, pins: Vec::new() });
    }

    /// Fails at the first of `tokens` that has no role, or two.
    pub(crate) fn check(&self, tokens: &[Token<'_>]) -> Result<()> {
        for (token, role) in tokens.iter().zip(&self.roles) {
            let has_one = role.is_some_and(|it| it != Role::Clash);
            ensure!(
                has_one,
                token.span,
                "cfl cannot tell what {} is for here. If it is a remark, put `//` before it",
                code(token.text())
            );
        }
        Ok(())
    }
}
