//! Which items of two BOMs, or of two revisions of one, may be the same.
