//! Semantic tokens, which show how each word was split.

use cfl_syntax::{Meaning, Role, Span};

use crate::Snapshot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    /// Within one line.
    pub span: Span,
    pub kind: TokenKind,
    /// A rule's head.
    pub declares: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Variable,
    Terminal,
    State,
    StackSymbol,
    Epsilon,
    Keyword,
    Operator,
    Comment,
}

impl Snapshot {
    /// Those that touch `span`, in order.
    pub fn semantic_tokens(&self, span: Span) -> Vec<SemanticToken> {
        let Some(file) = self.own_file() else { return Vec::new() };
        let token = |span: Span, kind: TokenKind| SemanticToken { span, kind, declares: false };
        let mut tokens: Vec<SemanticToken> = Vec::new();
        for symbol in file.occurrences_in(span) {
            let kind = match symbol.meaning {
                Meaning::Variable(_) => TokenKind::Variable,
                Meaning::Terminal(_) => TokenKind::Terminal,
                Meaning::State(_) => TokenKind::State,
                Meaning::Stack(_) => TokenKind::StackSymbol,
                Meaning::Epsilon => TokenKind::Epsilon,
            };
            tokens.push(SemanticToken {
                declares: symbol.role == Role::Head,
                ..token(symbol.span, kind)
            });
        }
        let items = file.statements_in(span).flat_map(|statement| statement.items);
        tokens.extend(items.map(|item| token(file.item(item).delimiter, TokenKind::Operator)));
        for line in file.directives() {
            let values =
                line.arguments.iter().filter(|_| !line.directive.values(file.kind).is_empty());
            tokens.extend(values.chain([&line.name]).map(|&word| token(word, TokenKind::Keyword)));
        }
        tokens.extend(file.tests().map(|test| token(test.span, TokenKind::Terminal)));
        tokens.extend(file.comments().map(|comment| token(comment, TokenKind::Comment)));
        tokens.retain(|token| !token.span.is_empty() && token.span.touches(span));
        tokens.sort_by_key(|token| token.span);
        tokens.dedup();
        tokens
    }
}
