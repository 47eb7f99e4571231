//! Graphs on a grammar's variables, with their strongly connected components.

use crate::digraph::components;
use crate::{Id, Variable};

pub(super) struct Graph {
    pub edges: Vec<Vec<Variable>>,
    /// No edge leads to a component with a higher number.
    components: Vec<u32>,
    pub component_count: usize,
}

impl Graph {
    pub fn new(size: usize, pairs: impl IntoIterator<Item = (Variable, Variable)>) -> Graph {
        let pairs: Vec<(u32, u32)> = pairs.into_iter().map(|(from, to)| (from.0, to.0)).collect();
        let mut edges: Vec<Vec<Variable>> = vec![Vec::new(); size];
        pairs.iter().for_each(|&(from, to)| edges[from as usize].push(Variable(to)));
        let components: Vec<u32> = components(size, &pairs);
        let component_count = components.iter().max().map_or(0, |&last| last as usize + 1);
        Graph { edges, components, component_count }
    }

    pub fn component(&self, variable: Variable) -> usize {
        self.components[variable.index()] as usize
    }

    /// Whether each leads to the other.
    pub fn joins(&self, a: Variable, b: Variable) -> bool {
        self.component(a) == self.component(b)
    }

    /// Whether a path of one edge or more leads from `variable` back to it.
    pub fn is_on_cycle(&self, variable: Variable) -> bool {
        self.edges[variable.index()].iter().any(|&next| self.joins(variable, next))
    }

    pub fn has_cycle(&self) -> bool {
        (0..self.edges.len()).any(|variable| self.is_on_cycle(Variable::new(variable)))
    }

    /// The components that have a cycle. They and their members come in the order of `variables`.
    pub fn cycles(&self, variables: &[Variable]) -> Vec<Vec<Variable>> {
        let mut places: Vec<Option<usize>> = vec![None; self.component_count];
        let mut cycles: Vec<Vec<Variable>> = Vec::new();
        for &variable in variables.iter().filter(|&&variable| self.is_on_cycle(variable)) {
            let place = *places[self.component(variable)].get_or_insert_with(|| {
                cycles.push(Vec::new());
                cycles.len() - 1
            });
            cycles[place].push(variable);
        }
        cycles
    }
}
