//! Internal to cfl: brute-force answers and random models for tests.
