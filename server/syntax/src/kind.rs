//! The two kinds of file.

use crate::parse::rule::find_arrow;
use crate::{Directive, Words, foreign, lex};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Grammar,
    Pda,
}

impl Kind {
    /// From an extension without its dot, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Kind> {
        [Kind::Grammar, Kind::Pda]
            .into_iter()
            .find(|kind| kind.extension().eq_ignore_ascii_case(extension))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Kind::Grammar => "cfg",
            Kind::Pda => "pda",
        }
    }

    /// An automaton if more of the first lines are transitions than can only be rules, or if one
    /// of them is an automaton's header line.
    pub fn from_content(text: &str) -> Kind {
        const LINES: usize = 500;
        let code = lex::lines(text).map(|line| lex::trim(text, line).of(text));
        let mut lead = 0;
        for line in code.filter(|line| !line.is_empty() && !crate::is_comment(line)).take(LINES) {
            let line = foreign::unnumbered(line).unwrap_or(line);
            if let Some(kind) = foreign::kind_of_line(line) {
                lead += if kind == Kind::Pda { LINES as i32 } else { -1 };
                continue;
            }
            let parsed = crate::parse(Kind::Pda, line, &mut Words::default());
            let only_in_pda = |directive: Directive| !directive.belongs_in(Kind::Grammar);
            if !parsed.statements.is_empty()
                || parsed.directive_lines.iter().any(|line| only_in_pda(line.directive))
            {
                lead += 1;
            } else if line.starts_with('|') || !line.starts_with('%') && find_arrow(line).is_some()
            {
                lead -= 1;
            }
        }
        if lead > 0 { Kind::Pda } else { Kind::Grammar }
    }
}
