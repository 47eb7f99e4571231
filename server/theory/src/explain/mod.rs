//! Trees, derivations and runs.
