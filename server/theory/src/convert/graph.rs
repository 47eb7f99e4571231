//! Graphs on a grammar's variables, with their strongly connected components.

use crate::{Id, Variable};

pub(super) struct Graph {
    pub edges: Vec<Vec<Variable>>,
    /// No edge leads to a component with a higher number.
    components: Vec<usize>,
    pub component_count: usize,
}

impl Graph {
    /// Kosaraju's algorithm.
    pub fn new(size: usize, pairs: impl IntoIterator<Item = (Variable, Variable)>) -> Graph {
        let (mut edges, mut back) = (vec![Vec::new(); size], vec![Vec::new(); size]);
        for (from, to) in pairs {
            edges[from.index()].push(to);
            back[to.index()].push(from);
        }
        let mut finished: Vec<Variable> = Vec::with_capacity(size);
        let mut seen = vec![false; size];
        let mut path: Vec<(Variable, bool)> =
            (0..size).map(|v| (Variable::new(v), false)).collect();
        while let Some((variable, is_finished)) = path.pop() {
            if is_finished {
                finished.push(variable);
            } else if !std::mem::replace(&mut seen[variable.index()], true) {
                path.push((variable, true));
                path.extend(back[variable.index()].iter().map(|&source| (source, false)));
            }
        }
        let (mut components, mut component_count) = (vec![usize::MAX; size], 0);
        let mut found: Vec<Variable> = Vec::new();
        for root in finished.into_iter().rev() {
            let is_new = components[root.index()] == usize::MAX;
            found.push(root);
            while let Some(variable) = found.pop() {
                if components[variable.index()] == usize::MAX {
                    components[variable.index()] = component_count;
                    found.extend(&edges[variable.index()]);
                }
            }
            component_count += usize::from(is_new);
        }
        Graph { edges, components, component_count }
    }

    pub fn component(&self, variable: Variable) -> usize {
        self.components[variable.index()]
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
