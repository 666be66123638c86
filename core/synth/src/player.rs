//! Follows a score's instructions and drives the oscillator.

use crate::oscillator::Oscillator;
use crate::score::{HALF_SAMPLE, HEADER_BYTES, MAX_DEPTH};
use crate::{Op, Score};

/// Plays one score from start to end. The samples do not depend on how they are cut into blocks.
#[derive(Clone, Debug)]
pub struct Player<B> {
    score: Score<B>,
    position: u32,
    voice: Voice,
}

impl<B: AsRef<[u8]>> Player<B> {
    /// A player at the start of `score`.
    pub fn new(score: Score<B>) -> Self {
        Self { score, position: 0, voice: Voice::new() }
    }

    /// Fills `out`, with zeros once the score is over. Returns how many samples came from the score.
    pub fn render(&mut self, out: &mut [i16]) -> usize {
        let mut done = 0;
        while let Some(span) = self.next_span(out.len() - done) {
            self.voice.oscillator.render(&mut out[done..done + span]);
            done += span;
        }
        out[done..].fill(0);
        done
    }

    /// Moves on by `samples`, exactly as if they were rendered, at a cost per instruction only.
    pub fn skip(&mut self, samples: u32) {
        let mut left = samples as usize;
        while let Some(span) = self.next_span(left) {
            self.voice.oscillator.skip(span as u32);
            left -= span;
        }
    }

    /// How many samples have been played.
    pub fn position(&self) -> u32 {
        self.position
    }

    pub(crate) fn remaining(&self) -> u32 {
        self.score.samples().saturating_sub(self.position)
    }

    pub(crate) fn rewind(&mut self) {
        self.position = 0;
        self.voice = Voice::new();
    }

    pub(crate) fn follow_phase(&mut self, other: &Self) {
        self.voice.oscillator.follow(&other.voice.oscillator);
    }

    /// Claims up to `wanted` samples that the oscillator can play without a new instruction.
    fn next_span(&mut self, wanted: usize) -> Option<usize> {
        if wanted == 0 {
            return None;
        }
        while self.voice.samples_left == 0 {
            self.voice.follow_op(self.score.bytes())?;
        }
        let span = wanted.min(self.voice.samples_left as usize);
        self.voice.samples_left -= span as u32;
        self.position += span as u32;
        Some(span)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct OpenRepeat {
    body: usize,
    passes_left: u16,
}

#[derive(Clone, Debug)]
struct Voice {
    oscillator: Oscillator,
    next_op: usize,
    samples_left: u32,
    carry: u32,
    repeats: [OpenRepeat; MAX_DEPTH],
    depth: usize,
}

impl Voice {
    fn new() -> Self {
        Self {
            oscillator: Oscillator::default(),
            next_op: HEADER_BYTES,
            samples_left: 0,
            carry: HALF_SAMPLE,
            repeats: [OpenRepeat::default(); MAX_DEPTH],
            depth: 0,
        }
    }

    /// `None` at the end of the score.
    fn follow_op(&mut self, score: &[u8]) -> Option<()> {
        let mut rest = score.get(self.next_op..)?;
        let op = Op::read(&mut rest)?;
        self.next_op = score.len() - rest.len();
        match op {
            Op::Rest { samples } => {
                self.oscillator = Oscillator::default();
                self.samples_left = samples;
            }
            Op::Start { increment, level } => self.oscillator.start(increment, level),
            Op::Glide { samples, increment, level } => {
                self.oscillator.glide(samples, increment, level);
                self.samples_left = samples.into();
            }
            Op::Carry { fraction } => {
                let (carry, whole_sample_due) = self.carry.overflowing_add(fraction);
                self.carry = carry;
                self.oscillator.glide(1, None, None);
                self.samples_left = whole_sample_due.into();
            }
            Op::Repeat { times } => {
                *self.repeats.get_mut(self.depth)? = OpenRepeat { body: self.next_op, passes_left: times };
                self.depth += 1;
            }
            Op::Again => {
                let repeat = self.repeats.get_mut(self.depth.checked_sub(1)?)?;
                repeat.passes_left -= 1;
                match repeat.passes_left {
                    0 => self.depth -= 1,
                    _ => self.next_op = repeat.body,
                }
            }
        }
        Some(())
    }
}
