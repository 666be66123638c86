//! A player that keeps to a stretch of its score.

use super::{FADE_BITS, FADE_SAMPLES};
use crate::Score;
use crate::choir::{Choir, Place};
use core::ops::Range;

/// It fades in and out wherever it cuts into the score, and leaves the score's own ends as they are.
#[derive(Debug)]
pub(super) struct Track<B> {
    /// `None` while nothing plays.
    score: Option<Score<B>>,
    stretch: Range<u32>,
    /// The sample at which it last came in.
    entry: u32,
    choir: Choir,
}

impl<B: AsRef<[u8]>> Track<B> {
    pub(super) const fn new() -> Self {
        Self { score: None, stretch: 0..0, entry: 0, choir: Choir::new() }
    }

    pub(super) fn load(&mut self, score: Score<B>, stretch: Range<u32>) {
        self.choir.start(score.by_ref());
        (self.stretch, self.entry, self.score) = (stretch, 0, Some(score));
    }

    /// Goes on with `other`'s score from where that has got to.
    pub(super) fn take_from(&mut self, other: &mut Self) {
        self.choir.copy(&other.choir);
        (self.stretch, self.entry, self.score) = (other.stretch.clone(), 0, other.score.take());
    }

    /// True once it is at `position`, or at the end.
    pub(super) fn leap_towards(&mut self, position: u32, instructions: u32) -> bool {
        self.score.as_ref().is_none_or(|score| self.choir.leap_towards(score.bytes(), position, instructions))
    }

    pub(super) fn unload(&mut self) {
        self.score = None;
    }

    pub(super) fn enter(&mut self, position: u32) {
        let Some(score) = &self.score else { return };
        self.entry = admit(&self.stretch, position);
        self.choir.start(score.by_ref());
        self.choir.leap_towards(score.bytes(), self.entry, u32::MAX);
    }

    pub(super) fn place(&self) -> Option<Place> {
        self.score.as_ref().map(|_| self.choir.place())
    }

    pub(super) fn join(&mut self, place: &Place) {
        let Some(score) = &self.score else { return };
        self.choir.join(score.by_ref(), place);
        if !self.stretch.contains(&self.choir.position()) {
            self.enter(0);
        }
    }

    pub(super) fn position(&self) -> Option<u32> {
        self.score.as_ref().map(|_| self.choir.position())
    }

    /// Fills `out`, and at the stretch's end either starts over or lets go of the score. Returns how
    /// many samples came before that.
    pub(super) fn render(&mut self, looping: bool, out: &mut [i16]) -> usize {
        let mut done = 0;
        while self.score.is_some() {
            done += self.render_pass(&mut out[done..]);
            match self.choir.position() >= self.stretch.end {
                true if looping => self.enter(0),
                true => self.unload(),
                false => break,
            }
        }
        out[done..].fill(0);
        done
    }

    fn render_pass(&mut self, out: &mut [i16]) -> usize {
        let Some(score) = &self.score else { return 0 };
        let from = self.choir.position();
        let span = out.len().min(self.stretch.end.saturating_sub(from) as usize);
        self.choir.render(score.bytes(), &mut out[..span]);
        let is_cut_short = self.stretch.end < self.choir.samples();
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
