//! Finding songs by chance.

mod dice;
mod rounding;
mod surprise;

pub use surprise::{Kind, surprise};
