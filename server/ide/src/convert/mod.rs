//! Whole-file conversions.

use std::str::FromStr;

use cfl_syntax::write::{self, Rewritten};
use cfl_theory::Model;
use cfl_theory::convert::{cnf, normal};

use crate::diagnostics::cnf_form;
use crate::{Error, Kind, Snapshot, json, phrase};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Json,
    Cnf,
    Normal,
}

impl Target {
    pub const ALL: [Target; 3] = [Target::Json, Target::Cnf, Target::Normal];

    pub fn name(self) -> &'static str {
        match self {
            Target::Json => "json",
            Target::Cnf => "cnf",
            Target::Normal => "normal",
        }
    }

    /// The title of its editor action, if it rewrites a file of this kind in place.
    pub(crate) fn action_title(self, kind: Kind) -> Option<&'static str> {
        match (self, kind) {
            (Target::Cnf, Kind::Grammar) => Some("Convert the grammar to Chomsky normal form"),
            (Target::Normal, Kind::Pda) => Some("Convert the automaton to normal form"),
            _ => None,
        }
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(name: &str) -> Result<Target, Error> {
        Target::ALL.into_iter().find(|target| target.name() == name).ok_or_else(|| {
            let all = Target::ALL.map(Target::name).join(", ");
            Error::Unsuited(format!("unknown target {}. The targets are {all}", phrase::code(name)))
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct ConvertOptions {
    pub order: cnf::Order,
}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Converted {
    /// The usual extension of the text: `cfg`, `pda` or `json`.
    pub kind: &'static str,
    pub text: String,
}

impl Snapshot {
    pub fn convert(&self, target: Target, options: &ConvertOptions) -> Result<Converted, Error> {
        match target {
            Target::Json => Ok(Converted { kind: "json", text: json::json(self.whole_model()?) }),
            _ => Ok(Converted {
                kind: self.kind().extension(),
                text: self.rewrite_as(target, options)?.text,
            }),
        }
    }

    pub(crate) fn rewrite_as(
        &self,
        target: Target,
        options: &ConvertOptions,
    ) -> Result<Rewritten, Error> {
        let result = self.with_budget(|budget| match (target, self.whole_model()?) {
            (Target::Cnf, Model::Grammar(grammar)) => {
                let form = cnf_form(&self.file().reading.header);
                Ok(Model::Grammar(cnf::convert(grammar, form, options.order, budget, None)?))
            }
            (Target::Normal, Model::Pda(pda)) => {
                Ok(Model::Pda(normal::convert(pda, budget, None)?))
            }
            (_, Model::Grammar(_)) => Err(Error::Unsuited(format!(
                "`{}` converts an automaton, and this is a grammar",
                target.name()
            ))),
            (_, Model::Pda(_)) => Err(Error::Unsuited(format!(
                "`{}` converts a grammar, and this is an automaton",
                target.name()
            ))),
        })?;
        Ok(write::rewrite(self.file(), &result)?)
    }
}
