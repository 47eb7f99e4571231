//! Steps and stages, for grammars and automata alike.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::{Grammar, Id, Limit, Model, Pda, Rule, RuleId, Transition, TransitionId};

/// One change to a grammar or an automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step<M: Parts> {
    /// What to do, as in "Remove the unit rule A -> B: give A the rules of B".
    pub title: String,
    /// One sentence on why that helps and keeps the language.
    pub why: String,
    /// The rules or transitions that go, in order.
    pub removed: Vec<M::Id>,
    /// The result's names, start and acceptance, with only the new rules or transitions.
    pub added: M,
    /// For each added part, the number of old parts that stand before it.
    places: Vec<usize>,
}

impl<M: Parts> Step<M> {
    /// The step that turns `old` into `change.result`.
    pub(super) fn between(old: &M, change: Change<M>) -> Step<M> {
        let Change { title, why, result: new } = change;
        let (mut from, mut to) = (0..old.part_count(), 0..new.part_count());
        while !from.is_empty() && !to.is_empty() && old.part(from.end - 1) == new.part(to.end - 1) {
            (from.end, to.end) = (from.end - 1, to.end - 1);
        }
        let (mut removed, mut places, mut added) = (Vec::new(), Vec::new(), new.without_parts());
        // The last place of each new part, from the first difference on.
        let mut last: Option<FxHashMap<M::Part<'_>, usize>> = None;
        for index in from.clone() {
            let part = old.part(index);
            if to.is_empty() || new.part(to.start) != part {
                let last =
                    last.get_or_insert_with(|| to.clone().map(|i| (new.part(i), i)).collect());
                if last.get(&part).is_none_or(|&place| place < to.start) {
                    removed.push(M::Id::new(index));
                    continue;
                }
            }
            for addition in to.by_ref().map(|i| new.part(i)).take_while(|&other| other != part) {
                added.add_part(addition);
                places.push(index);
            }
        }
        for addition in to {
            added.add_part(new.part(addition));
            places.push(from.end);
        }
        Step { title, why, removed, added, places }
    }

    /// The result of this step on the model that it was made for.
    pub fn apply(&self, old: &M) -> M {
        let mut new = self.added.without_parts();
        let mut removed = self.removed.iter().peekable();
        let mut added = self.places.iter().enumerate().peekable();
        for index in 0..=old.part_count() {
            while let Some((addition, _)) = added.next_if(|&(_, &place)| place == index) {
                new.add_part(self.added.part(addition));
            }
            if index < old.part_count() && removed.next_if(|id| id.index() == index).is_none() {
                new.add_part(old.part(index));
            }
        }
        new
    }
}

/// An intermediate result of a conversion, with what changed and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    pub title: String,
    pub why: String,
    pub result: Model,
}

/// What a construction returns: its result, and the words for it.
pub(super) struct Change<M> {
    pub title: String,
    pub why: String,
    pub result: M,
}

impl<M> Change<M> {
    /// This change, as the second half of a step that has to do `first` before it.
    pub fn after(self, first: &str) -> Change<M> {
        Change { title: format!("{}, after {first}", self.title), ..self }
    }
}

/// A conversion under way: the latest model, and the stages so far if the caller wants them.
pub(super) struct Conversion<'a, M> {
    pub model: M,
    stages: Option<&'a mut Vec<Stage>>,
}

impl<'a, M: Parts> Conversion<'a, M> {
    pub fn new(model: &M, stages: Option<&'a mut Vec<Stage>>) -> Self {
        Conversion { model: model.clone(), stages }
    }

    /// Goes on from the change's result. One that changes nothing is no stage.
    pub fn take(&mut self, Change { title, why, result }: Change<M>) {
        if let Some(stages) = self.stages.as_mut().filter(|_| result != self.model) {
            stages.push(Stage { title, why, result: result.clone().into_model() });
        }
        self.model = result;
    }

    /// How many stages there are so far, if the caller wants them.
    pub fn stage_count(&self) -> Option<usize> {
        self.stages.as_ref().map(|stages| stages.len())
    }

    /// Goes on with `route`, or else, if that passes a limit on size, as if it had not been tried.
    /// Says whether it went through.
    pub fn attempt(
        &mut self,
        route: impl FnOnce(&mut Self) -> Result<(), Limit>,
    ) -> Result<bool, Limit> {
        let (model, count) = (self.model.clone(), self.stage_count().unwrap_or(0));
        match route(self) {
            Err(Limit::Size { .. }) => {
                self.model = model;
                self.stages.iter_mut().for_each(|stages| stages.truncate(count));
                Ok(false)
            }
            outcome => outcome.map(|()| true),
        }
    }
}

/// Shows a model that is built from nothing, one sort of part after another. `sorts` has each
/// part's place in `steps`, which are titles and reasons.
pub(super) fn show_growth<M: Parts>(
    model: &M,
    sorts: &[usize],
    steps: &[(&str, &str)],
    stages: Option<&mut Vec<Stage>>,
) {
    let Some(stages) = stages else { return };
    for (sort, &(title, why)) in steps.iter().enumerate() {
        if sorts.contains(&sort) || sorts.is_empty() && sort == 0 {
            let mut result = model.without_parts();
            let so_far = (0..sorts.len()).filter(|&part| sorts[part] <= sort);
            so_far.for_each(|part| result.add_part(model.part(part)));
            let (title, why) = (title.to_owned(), why.to_owned());
            stages.push(Stage { title, why, result: result.into_model() });
        }
    }
}

/// A model as a header and a sequence of parts: its rules, or its transitions.
pub trait Parts: Clone + Eq {
    type Id: Id + std::fmt::Debug + Eq;
    type Part<'a>: Copy + Eq + Hash
    where
        Self: 'a;

    fn part_count(&self) -> usize;
    fn part(&self, index: usize) -> Self::Part<'_>;
    fn without_parts(&self) -> Self;
    fn add_part(&mut self, part: Self::Part<'_>);
    fn into_model(self) -> Model;
}

impl Parts for Grammar {
    type Id = RuleId;
    type Part<'a> = Rule<'a>;

    fn part_count(&self) -> usize {
        self.rule_count()
    }

    fn part(&self, index: usize) -> Rule<'_> {
        self.rule(RuleId::new(index))
    }

    fn without_parts(&self) -> Grammar {
        self.without_rules()
    }

    fn add_part(&mut self, rule: Rule<'_>) {
        self.add_rule(rule.head, rule.body);
    }

    fn into_model(self) -> Model {
        Model::Grammar(self)
    }
}

impl Parts for Pda {
    type Id = TransitionId;
    type Part<'a> = &'a Transition;

    fn part_count(&self) -> usize {
        self.transitions.len()
    }

    fn part(&self, index: usize) -> &Transition {
        &self.transitions[index]
    }

    fn without_parts(&self) -> Pda {
        Pda {
            transitions: Vec::new(),
            start: self.start.clone(),
            finals: self.finals.clone(),
            initial_stack: self.initial_stack.clone(),
            accept_by: self.accept_by,
            states: self.states.clone(),
            terminals: self.terminals.clone(),
            stack_symbols: self.stack_symbols.clone(),
        }
    }

    fn add_part(&mut self, transition: &Transition) {
        self.transitions.push(transition.clone());
    }

    fn into_model(self) -> Model {
        Model::Pda(self)
    }
}
