//! The numbers of a song, each with its name in the file and its allowed range.

use crate::Error;
use crate::limits::MAX_SONG_MS;
use crate::number::Number;
use std::ops::RangeInclusive;

pub(crate) const MIN_HZ: f64 = 1.0;

/// One number of a syllable or a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Param {
    /// The first of the two pitches that a curve moves between.
    StartHz,
    /// The second: where the curve ends or peaks.
    StopHz,
    /// The power of [`Curve::Power`](crate::Curve::Power).
    Exponent,
    /// How many half waves a sinc curve has on each side of its peak.
    PiMultiple,
    /// How long the syllable lasts.
    LengthMs,
    /// Its peak loudness, in percent of full scale.
    LevelPercent,
    /// How long it takes to fade in.
    AttackMs,
    /// How long it takes to fade out.
    ReleaseMs,
    /// How long a rest lasts.
    RestMs,
    /// How many times a step plays in all.
    Repeat,
    /// The silence after each of those times.
    PauseMs,
}

impl Param {
    /// Every number, in the order of the file.
    pub const ALL: &[Self] = &[
        Self::StartHz,
        Self::StopHz,
        Self::Exponent,
        Self::PiMultiple,
        Self::LengthMs,
        Self::LevelPercent,
        Self::AttackMs,
        Self::ReleaseMs,
        Self::RestMs,
        Self::Repeat,
        Self::PauseMs,
    ];

    /// Its name in the song file.
    pub fn field(self) -> &'static str {
        self.rule().0
    }

    /// `Hz`, `ms`, `%` or nothing.
    pub fn unit(self) -> &'static str {
        self.rule().1
    }

    /// The allowed range, in words.
    pub fn allowed(self) -> String {
        let (_, unit, range) = self.rule();
        let (low, high) = range.into_inner();
        match self {
            Self::StartHz | Self::StopHz => {
                format!("from {low} Hz to below half the sample rate (24000 Hz on a board)")
            }
            Self::Repeat => format!("a whole number from {low} to {high}"),
            _ => format!("from {low} to {high} {unit}").trim_end().to_owned(),
        }
    }

    /// `owner` is the path of the syllable or step in the file.
    pub(crate) fn check(self, value: f64, owner: &str) -> Result<(), Error> {
        if self.rule().2.contains(&value) && (self != Self::Repeat || value.fract() == 0.0) {
            return Ok(());
        }
        let problem = format!("{} is out of range. It must be {}", Number(value), self.allowed());
        Err(Error::at(self.path(owner), problem))
    }

    pub(crate) fn path(self, owner: &str) -> String {
        match self {
            Self::LevelPercent | Self::AttackMs | Self::ReleaseMs => {
                format!("{owner}.envelope.{}", self.field())
            }
            _ => format!("{owner}.{}", self.field()),
        }
    }

    fn rule(self) -> (&'static str, &'static str, RangeInclusive<f64>) {
        match self {
            // The top of a pitch's range depends on the rate, so `compile` checks it.
            Self::StartHz => ("start_hz", "Hz", MIN_HZ..=f64::MAX),
            Self::StopHz => ("stop_hz", "Hz", MIN_HZ..=f64::MAX),
            Self::Exponent => ("exponent", "", 0.1..=10.0),
            Self::PiMultiple => ("pi_multiple", "", 1.0..=50.0),
            Self::LengthMs => ("length_ms", "ms", 1.0..=MAX_SONG_MS),
            Self::LevelPercent => ("level_percent", "%", 0.0..=100.0),
            Self::AttackMs => ("attack_ms", "ms", 0.0..=MAX_SONG_MS),
            Self::ReleaseMs => ("release_ms", "ms", 0.0..=MAX_SONG_MS),
            Self::RestMs => ("rest_ms", "ms", 1.0..=MAX_SONG_MS),
            Self::Repeat => ("repeat", "", 1.0..=u16::MAX.into()),
            Self::PauseMs => ("pause_ms", "ms", 0.0..=MAX_SONG_MS),
        }
    }
}
