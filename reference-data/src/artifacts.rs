//! The files of the examples.
