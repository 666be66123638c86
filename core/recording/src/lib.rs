//! Reads any stretch of a recording as mono samples, without holding the rest in memory.
//!
//! WAV, AIFF, FLAC, MP3, Ogg Vorbis, M4A and bare AAC are told by their content.
//!
//! ```no_run
//! use birdsmith_recording::Recording;
//! use std::ops::ControlFlow;
//!
//! let mut recording = Recording::open(std::fs::File::open("robin.mp3")?)?;
//! let stretch = recording.stretch(12.0..18.0, |_share| ControlFlow::Continue(()))?;
//! assert_eq!(stretch.samples.len(), 6 * stretch.rate as usize);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod chunks;
mod decode;
mod error;
mod layout;
mod mix;
mod mp3;
mod mp4;
mod packets;
mod recording;
mod source;
mod vorbis;

pub use error::Error;
pub use recording::{Recording, Stretch};

/// The length of the longest recording.
pub const MAX_RECORDING_SECONDS: f64 = 3600.0;

/// The length of the longest stretch.
pub const MAX_STRETCH_SECONDS: f64 = 60.0;

const MIN_RATE: u32 = 1_000;
const MAX_RATE: u32 = 768_000;
const MAX_CHANNELS: usize = 64;

/// Of junk in one place.
const MAX_JUNK_BYTES: u64 = 16 << 20;
