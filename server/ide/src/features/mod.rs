//! The editor's features.
