//! Comparing two languages.
