//! The integer DDS player, and the score it plays.
//!
//! A [`Score`] is checked once. A [`Player`] turns it into 16-bit samples with no floats, no
//! allocation and no division per sample, so every platform gives the same bits. A [`Deck`] starts,
//! stops and swaps scores without a click. A [`PinPlayer`] turns the same score into edges for a piezo.
//!
//! ```
//! use birdsmith_synth::{Op, Player, Score, score_header};
//!
//! let mut bytes = score_header(48_000).to_vec();
//! Op::Start { increment: 1 << 30, level: 1000 }.write(&mut bytes);
//! Op::Glide { samples: 4, increment: None, level: None }.write(&mut bytes);
//!
//! let mut block = [0; 6];
//! let sung = Player::new(Score::parse(bytes)?).render(&mut block);
//! assert_eq!((sung, block), (4, [0, 1000, 0, -1000, 0, 0]));
//! # Ok::<(), birdsmith_synth::ScoreError>(())
//! ```

#![no_std]
#![warn(missing_docs)]
#![cfg_attr(not(test), deny(clippy::float_arithmetic))]

mod choir;
mod deck;
mod duty;
mod ensemble;
mod glide;
mod harmonics;
mod jitter;
mod op;
mod oscillator;
mod pin;
mod player;
mod pulse;
mod ramp;
mod reader;
mod score;
mod sine;
mod voice;
mod wheel;
mod wobble;

pub use deck::Deck;
pub use ensemble::{FULL_GAIN, MAX_VOICES, write_voices};
pub use harmonics::MAX_HARMONICS;
pub use jitter::Jitter;
pub use op::{Op, SAMPLE, short_increment};
pub use oscillator::FULL_LEVEL;
pub use pin::{PinPlayer, PinState, Pulse, Span};
pub use player::Player;
pub use ramp::glide_slope;
pub use score::{MAX_OSCILLATORS, Score, ScoreError, score_header};
pub use wobble::{FULL_DEPTH, Wobble};
