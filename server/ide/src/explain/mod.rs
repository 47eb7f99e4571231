//! Why a string gets its verdict.
