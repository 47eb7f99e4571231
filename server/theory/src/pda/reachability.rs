//! Which transitions runs take.
