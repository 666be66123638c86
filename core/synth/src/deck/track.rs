//! A player that keeps to a stretch of its score.

use super::{FADE_BITS, FADE_SAMPLES};
use crate::Player;
use core::ops::Range;

/// It fades in and out wherever it cuts into the score, and leaves the score's own ends as they are.
#[derive(Debug)]
pub(super) struct Track<B> {
    player: Player<B>,
    stretch: Range<u32>,
    /// The sample at which it last came in.
    entry: u32,
}

impl<B: AsRef<[u8]>> Track<B> {
    pub(super) fn new(player: Player<B>, stretch: Range<u32>) -> Self {
        Self { stretch: fit(stretch, player.position() + player.remaining()), player, entry: 0 }
    }

    pub(super) fn admit(&self, position: u32) -> u32 {
        admit(&self.stretch, position)
    }

    pub(super) fn enter(&mut self, position: u32) {
        self.entry = self.admit(position);
        self.player.rewind();
        self.player.leap_towards(self.entry, u32::MAX);
    }

    pub(super) fn join(&mut self, old: &Self) {
        self.player.join(&old.player);
        if !self.stretch.contains(&self.player.position()) {
            self.enter(0);
        }
    }

    pub(super) fn position(&self) -> u32 {
        self.player.position()
    }

    pub(super) fn is_over(&self) -> bool {
        self.player.position() >= self.stretch.end
    }

    /// Returns how many samples it wrote.
    pub(super) fn render(&mut self, out: &mut [i16]) -> usize {
        let from = self.player.position();
        let span = out.len().min(self.stretch.end.saturating_sub(from) as usize);
        self.player.render(&mut out[..span]);
        let is_cut_short = self.stretch.end < self.player.position() + self.player.remaining();
        if self.entry > 0 || is_cut_short {
            for (position, sample) in (from..).zip(&mut out[..span]) {
                let rise = if self.entry > 0 { position - self.entry } else { u32::MAX };
                let fall = if is_cut_short { self.stretch.end - position } else { u32::MAX };
                let gain = rise.min(fall).min(FADE_SAMPLES as u32);
                *sample = ((i32::from(*sample) * gain as i32) >> FADE_BITS) as i16;
            }
        }
        span
    }
}

/// As much of `stretch` as a score of so many `samples` has. If that is nothing, the whole score.
pub(super) fn fit(stretch: Range<u32>, samples: u32) -> Range<u32> {
    let stretch = stretch.start..stretch.end.min(samples);
    if stretch.is_empty() { 0..samples } else { stretch }
}

/// `position` if `stretch` has that sample, or else its first.
pub(super) fn admit(stretch: &Range<u32>, position: u32) -> u32 {
    if stretch.contains(&position) { position } else { stretch.start }
}
