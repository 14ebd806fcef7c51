//! The structure that the rows of a spreadsheet show.
