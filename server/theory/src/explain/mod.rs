//! Trees, derivations and runs.

mod chart;
mod count;
mod forest;
mod graph;
mod parser;
mod tree;

pub use count::Count;
pub use forest::Forest;
pub use parser::Parser;
pub use tree::{Derivation, Node, NodeId, Order, Tree};
