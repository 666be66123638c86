//! The instructions of a score, and their bytes: an opcode, then little-endian fields.

use crate::FULL_LEVEL;

const REST: u8 = 0x01;
const START: u8 = 0x02;
const CARRY: u8 = 0x03;
const REPEAT: u8 = 0x04;
const AGAIN: u8 = 0x05;
const GLIDE: u8 = 0x08;
const WITH_INCREMENT: u8 = 0x01;
const WITH_LEVEL: u8 = 0x02;

/// One instruction of a score.
///
/// An `increment` is the phase advance per sample in 2^-32 of a turn, below 2^31 (half the rate).
/// A `level` is the sine's peak, up to [`FULL_LEVEL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are described above")]
pub enum Op {
    /// Falls silent for `samples`, which may be 0, and returns to phase 0.
    Rest { samples: u32 },
    /// Jumps to a pitch and a level. The phase runs on, unless the level is 0.
    Start { increment: u32, level: u16 },
    /// Moves in a straight line to a pitch and a level. `None` holds the present one.
    Glide { samples: u16, increment: Option<u32>, level: Option<u16> },
    /// Saves up `fraction` / 2^32 of a sample, and holds the sound for one sample whenever a whole
    /// one is due. So a length that falls between samples does not drift as it repeats.
    Carry { fraction: u32 },
    /// Plays everything up to the matching [`Op::Again`] so many `times` in all.
    Repeat { times: u16 },
    /// Ends the innermost [`Op::Repeat`].
    Again,
}

impl Op {
    /// Appends the instruction to a score's bytes.
    pub fn write(self, score: &mut impl Extend<u8>) {
        match self {
            Self::Rest { samples } => {
                score.extend([REST]);
                score.extend(samples.to_le_bytes());
            }
            Self::Start { increment, level } => {
                score.extend([START]);
                score.extend(increment.to_le_bytes());
                score.extend(level.to_le_bytes());
            }
            Self::Glide { samples, increment, level } => {
                let flags = increment.map_or(0, |_| WITH_INCREMENT) | level.map_or(0, |_| WITH_LEVEL);
                score.extend([GLIDE | flags]);
                score.extend(samples.to_le_bytes());
                score.extend(increment.into_iter().flat_map(u32::to_le_bytes));
                score.extend(level.into_iter().flat_map(u16::to_le_bytes));
            }
            Self::Carry { fraction } => {
                score.extend([CARRY]);
                score.extend(fraction.to_le_bytes());
            }
            Self::Repeat { times } => {
                score.extend([REPEAT]);
                score.extend(times.to_le_bytes());
            }
            Self::Again => score.extend([AGAIN]),
        }
    }

    /// Takes one instruction off the front of `bytes`. `None` if it is unknown, cut off or out of range.
    pub(crate) fn read(bytes: &mut &[u8]) -> Option<Self> {
        let [opcode] = take(bytes)?;
        Some(match opcode {
            REST => Self::Rest { samples: u32::from_le_bytes(take(bytes)?) },
            START => Self::Start { increment: take_increment(bytes)?, level: take_level(bytes)? },
            CARRY => Self::Carry { fraction: u32::from_le_bytes(take(bytes)?) },
            REPEAT => Self::Repeat { times: take_count(bytes)? },
            AGAIN => Self::Again,
            _ if opcode & !(WITH_INCREMENT | WITH_LEVEL) == GLIDE => Self::Glide {
                samples: take_count(bytes)?,
                increment: match opcode & WITH_INCREMENT {
                    0 => None,
                    _ => Some(take_increment(bytes)?),
                },
                level: match opcode & WITH_LEVEL {
                    0 => None,
                    _ => Some(take_level(bytes)?),
                },
            },
            _ => return None,
        })
    }
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    let (field, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    Some(*field)
}

fn take_count(bytes: &mut &[u8]) -> Option<u16> {
    take(bytes).map(u16::from_le_bytes).filter(|&count| count > 0)
}

fn take_increment(bytes: &mut &[u8]) -> Option<u32> {
    take(bytes).map(u32::from_le_bytes).filter(|&increment| increment < 1 << 31)
}

fn take_level(bytes: &mut &[u8]) -> Option<u16> {
    take(bytes).map(u16::from_le_bytes).filter(|&level| level <= FULL_LEVEL)
}
