//! Comparing languages: two files, a file with those that its `%equals` lines name, and
//! submissions with a reference.

pub(crate) mod equals;
mod grade;

use cfl_theory::compare::{self, Language};
pub use cfl_theory::compare::{Effort, Side};
use cfl_theory::{Budget, Limit, Model, Names, Terminal};
use serde::Serialize;

pub use self::equals::{Neighbour, Neighbours};
pub use self::grade::{Grade, Reference};
use crate::{Error, Snapshot};

/// What was established about two languages.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "verdict", rename_all = "kebab-case", rename_all_fields = "camelCase")]
pub enum Comparison {
    Different {
        witness: Vec<String>,
        #[serde(with = "SideName")]
        accepted_by: Side,
        /// It is known that no shorter string is a witness.
        shortest: bool,
        /// The witness as it can be typed.
        #[serde(skip)]
        text: String,
        /// A symbol of the witness that the side that rejects it never mentions.
        #[serde(skip)]
        unknown: Option<String>,
    },
    Equal {
        proof: Proof,
    },
    EqualUpTo {
        length: usize,
        /// The longer strings that were tried.
        samples: usize,
    },
}

#[derive(Serialize)]
#[serde(remote = "Side", rename_all = "kebab-case")]
enum SideName {
    First,
    Second,
}

/// Why two languages are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub struct Proof(compare::Proof);

impl Proof {
    pub fn reason(self) -> &'static str {
        match self.0 {
            compare::Proof::SameRules => "they are the same up to names, once trimmed",
            compare::Proof::SameNormalForm => "they are the same up to names, once normalized",
            compare::Proof::Finite => "both are finite, and have the same strings",
            compare::Proof::Regular => "both are regular, and their finite automata agree",
        }
    }
}

/// Its name for programs.
impl From<Proof> for &str {
    fn from(proof: Proof) -> &'static str {
        match proof.0 {
            compare::Proof::SameRules => "same-rules",
            compare::Proof::SameNormalForm => "same-normal-form",
            compare::Proof::Finite => "finite",
            compare::Proof::Regular => "regular",
        }
    }
}

/// A file's language, ready for comparisons. It does not follow edits.
pub struct Comparable {
    language: Language,
    /// All that the file mentions, whether or not some word has them.
    terminals: Names<Terminal>,
}

impl Snapshot {
    pub fn comparable(&self, effort: Effort) -> Result<Comparable, Error> {
        let model = self.whole_model()?;
        self.with_budget(|budget| Comparable::new(model, effort, budget))
    }

    /// The names of a typed string's symbols, unless this file lacks one.
    pub(crate) fn symbols_of(&self, text: &str) -> Option<Vec<String>> {
        let alphabet = crate::test::alphabet(&self.db, self.source);
        let input = alphabet.read(text);
        let names = input.symbols.iter().map(|&it| alphabet.terminals()[it].to_owned());
        input.unknown.is_none().then(|| names.collect())
    }
}

impl Comparable {
    fn new(model: &Model, effort: Effort, budget: &Budget<'_>) -> Result<Comparable, Error> {
        let language = Language::new(model, effort, budget).map_err(too_large)?;
        Ok(Comparable { language, terminals: model.terminals().clone() })
    }

    /// Compares this, as the first, with another. Nothing cancels it.
    pub fn compare(&self, second: &Comparable) -> Comparison {
        self.compare_in(second, &Budget::unlimited())
    }

    fn compare_in(&self, second: &Comparable, budget: &Budget<'_>) -> Comparison {
        match compare::compare(&self.language, &second.language, budget) {
            compare::Comparison::Equal(proof) => Comparison::Equal { proof: Proof(proof) },
            compare::Comparison::EqualUpTo { length, samples } => {
                Comparison::EqualUpTo { length, samples }
            }
            compare::Comparison::Different(compare::Difference {
                witness,
                accepted_by,
                is_shortest,
            }) => {
                let (accepts, rejects) =
                    if accepted_by == Side::First { (self, second) } else { (second, self) };
                let is_spaced = |side: &Comparable| {
                    side.terminals.iter().any(|(_, name)| name.chars().count() > 1)
                };
                let has_blanks: bool = (is_spaced(accepts) || is_spaced(rejects))
                    && accepts.terminals.get(" ").is_none();
                let text: String = witness.join(if has_blanks { " " } else { "" });
                Comparison::Different {
                    text: if witness.is_empty() { "ε".to_owned() } else { text },
                    unknown: witness.iter().find(|it| rejects.terminals.get(it).is_none()).cloned(),
                    witness,
                    accepted_by,
                    shortest: is_shortest,
                }
            }
        }
    }

    fn for_many_comparisons(self, budget: &Budget<'_>) -> Comparable {
        Comparable { language: self.language.for_many_comparisons(budget), ..self }
    }
}

fn too_large(limit: Limit) -> Error {
    Error::Unsuited(format!("too large to compare: {limit}"))
}
