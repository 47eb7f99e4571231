//! The table of the Cocke–Younger–Kasami algorithm.

use crate::pda::bit_set::BitSet;
use crate::pda::lists::Lists;
use crate::{Budget, Grammar, Id, Limit, RuleId, Symbol, Terminal, Variable};

/// For each substring of a string, the variables that derive it.
#[derive(Debug)]
pub struct CykTable {
    /// By length from 1, and then by start.
    rows: Vec<Vec<BitSet>>,
}

impl CykTable {
    pub const MOST_SYMBOLS: usize = 100;

    /// A rule that the algorithm cannot use. It takes A → BC and A → a, and S → ε if S is in no body.
    pub fn obstacle(grammar: &Grammar) -> Option<RuleId> {
        let start = Symbol::Variable(grammar.start);
        let start_is_used = grammar.rules().any(|(_, rule)| rule.body.contains(&start));
        let unfit = grammar.rules().find(|(_, rule)| match rule.body {
            [Symbol::Variable(_), Symbol::Variable(_)] | [Symbol::Terminal(_)] => false,
            [] => rule.head != grammar.start || start_is_used,
            _ => true,
        });
        unfit.map(|(id, _)| id)
    }

    /// A ∈ T(i, 1) if A → wᵢ, and A ∈ T(i, l) if A → BC, B ∈ T(i, k) and C ∈ T(i + k, l − k). The
    /// grammar must have no obstacle.
    pub fn new(grammar: &Grammar, input: &[Terminal], budget: &Budget) -> Result<CykTable, Limit> {
        if input.len() > CykTable::MOST_SYMBOLS {
            return Err(Limit::Size {
                what: "columns in a CYK table",
                most: CykTable::MOST_SYMBOLS,
            });
        }
        budget.spend((input.len() + 4) * grammar.rule_count())?;
        let mut singles = vec![BitSet::default(); input.len()];
        let mut pairs: Vec<(usize, (Variable, Variable))> = Vec::new();
        for (_, rule) in grammar.rules() {
            match *rule.body {
                [Symbol::Variable(b), Symbol::Variable(c)] => {
                    pairs.push((b.index(), (c, rule.head)))
                }
                [Symbol::Terminal(a)] => {
                    for (cell, _) in singles.iter_mut().zip(input).filter(|(_, b)| a == **b) {
                        cell.insert(rule.head.index());
                    }
                }
                _ => {}
            }
        }
        let by_first = Lists::new(grammar.variables.len(), pairs.iter().copied());
        let mut rows = vec![singles];
        for length in 2..=input.len() {
            let mut row = vec![BitSet::default(); input.len() + 1 - length];
            for (start, cell) in row.iter_mut().enumerate() {
                for split in 1..length {
                    let right = &rows[length - split - 1][start + split];
                    for rules in rows[split - 1][start].iter().map(|b| &by_first[b]) {
                        budget.spend(1 + rules.len())?;
                        for (_, head) in rules.iter().filter(|(c, _)| right.contains(c.index())) {
                            cell.insert(head.index());
                        }
                    }
                }
            }
            rows.push(row);
        }
        Ok(CykTable { rows })
    }

    /// The variables that derive the `length` symbols from `start` on, in the order of their ids.
    pub fn cell(&self, start: usize, length: usize) -> impl Iterator<Item = Variable> {
        self.rows[length - 1][start].iter().map(Variable::new)
    }
}
