//! Comparing two files.
