//! Internal to cfl: reading and writing its notation.
