//! Facts about a grammar or an automaton.

mod digraph;
mod first_follow;
mod shortest;

pub use first_follow::{FirstFollow, Lookahead, first_follow};
pub use shortest::{Shortest, shortest_strings};
