//! Facts about a file.
