//! Levels and lengths for a piezo on one pin, for a timer, a PIO or an RMT to count out.

use birdsmith_synth::{PinPlayer, PinState, SAMPLE, Score};

/// Each item is whether the pin is high, and for how many ticks: at least 1. Set the pin low after the last.
pub struct Piezo<'a> {
    spans: PinPlayer<&'a [u8]>,
    /// In 2^-32 of a sample, as a span's time is.
    tick: u64,
    /// What was too short for a tick. It is carried on, so that the edges do not drift.
    owed: u64,
}

impl<'a> Piezo<'a> {
    pub fn new(score: Score<&'a [u8]>, timer_hz: u32) -> Self {
        let tick = SAMPLE * u64::from(score.rate()) / u64::from(timer_hz);
        Self { spans: PinPlayer::new(score), tick, owed: 0 }
    }
}

impl Iterator for Piezo<'_> {
    type Item = (bool, u32);

    fn next(&mut self) -> Option<Self::Item> {
        self.spans.find_map(|span| {
            let time = self.owed + span.time;
            self.owed = time % self.tick;
            (time >= self.tick).then_some((span.state == PinState::High, (time / self.tick) as u32))
        })
    }
}
