//! What the fuzz targets share: their seeds, a board, and the promises that several parsers make.

pub mod board;
pub mod promises;
pub mod seeds;
