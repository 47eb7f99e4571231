//! Facts about a grammar or an automaton.
