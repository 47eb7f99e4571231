//! The LL(1) table: M[A, a] holds A → α if a is in FIRST(α FOLLOW(A)).

use super::classes::contested;
use super::{Choice, Classifier, Conflict, Conflicts, Lookahead, Place};
use crate::pda::bit_set::BitSet;
use crate::{Budget, Id, Limit, RuleId, Variable};

impl Classifier<'_> {
    /// Each rule, with the columns that it stands in.
    pub fn ll_table(&self) -> Result<Vec<(RuleId, Vec<Lookahead>)>, Limit> {
        let budget: Budget = self.part();
        let entry = |id: RuleId| {
            let columns: Vec<Lookahead> =
                self.sets.lookaheads(&self.predicts(id, &budget)?).collect();
            budget.spend(columns.len())?;
            Ok((self.original[id.index()], columns))
        };
        self.grammar.rules().map(|(id, _)| entry(id)).collect()
    }

    pub(super) fn ll_conflicts(&self, most: usize) -> Result<Conflicts, Limit> {
        let (mut conflicts, budget) = (Conflicts::default(), self.part());
        for variable in self.grammar.variables.ids().filter(|&it| self.rules[it].len() > 1) {
            let row: Vec<BitSet> = self.ll_row(variable, &budget)?;
            let cells: BitSet = contested(&row);
            conflicts.count += cells.iter().count();
            let listed = cells.iter().zip(self.sets.lookaheads(&cells));
            for (column, lookahead) in listed.take(most - conflicts.listed.len()) {
                let choices = (self.rules[variable].iter().zip(&row))
                    .filter(|(_, columns)| columns.contains(column))
                    .map(|(id, _)| Choice::Predict(self.original[id.index()]))
                    .collect();
                let place = Place::Variable(variable);
                conflicts.listed.push(Conflict { place, lookahead, choices });
            }
        }
        Ok(conflicts)
    }

    /// Whether there is no conflict, which the first conflict settles.
    pub(super) fn is_ll1(&self) -> Result<bool, Limit> {
        let budget: Budget = self.part();
        for variable in self.grammar.variables.ids().filter(|&it| self.rules[it].len() > 1) {
            if !contested(&self.ll_row(variable, &budget)?).is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn ll_row(&self, variable: Variable, budget: &Budget) -> Result<Vec<BitSet>, Limit> {
        self.rules[variable].iter().map(|&id| self.predicts(id, budget)).collect()
    }

    fn predicts(&self, id: RuleId, budget: &Budget) -> Result<BitSet, Limit> {
        let (rule, mut columns) = (self.grammar.rule(id), BitSet::default());
        budget.spend(4 * self.sets.set_work())?;
        self.sets.add_first(
            &mut columns,
            rule.body,
            &self.sets.follow[rule.head.index()],
            budget,
        )?;
        Ok(columns)
    }
}
