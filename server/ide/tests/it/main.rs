//! The engine, asked as the command line and the server ask it.

mod docs;
mod edits;
mod fixes;
mod languages;
mod notation;
mod support;
