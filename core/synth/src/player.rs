//! Plays a score's voices together.

use crate::ensemble::{Ensemble, GAIN_BITS};
use crate::voice::Voice;
use crate::{FULL_GAIN, MAX_VOICES, Score};

/// Voices are summed so many samples at a time.
const CHUNK_SAMPLES: usize = 128;

/// Plays one score from start to end. The samples do not depend on how they are cut into blocks.
#[derive(Clone, Debug)]
pub struct Player<B> {
    score: Score<B>,
    position: u32,
    voices: [Voice; MAX_VOICES],
    count: usize,
    gain: u16,
}

impl<B: AsRef<[u8]>> Player<B> {
    /// A player at the start of `score`.
    pub fn new(score: Score<B>) -> Self {
        let mut player = Self { score, position: 0, voices: Default::default(), count: 0, gain: 0 };
        player.rewind();
        player
    }

    /// Fills `out`, with zeros once the score is over. Returns how many samples came from the score.
    pub fn render(&mut self, out: &mut [i16]) -> usize {
        let (sung, after) = out.split_at_mut(self.claim(out.len()));
        let as_pin = self.score.is_heard_as_pin();
        if as_pin || (self.count, self.gain) == (1, FULL_GAIN) {
            self.voices[0]
                .play(self.score.bytes(), sung.len(), |lead, span| lead.render(&mut sung[span], as_pin));
        } else {
            sung.chunks_mut(CHUNK_SAMPLES).for_each(|chunk| self.mix(chunk));
        }
        after.fill(0);
        sung.len()
    }

    /// Moves on by `samples`, exactly as if they were rendered. Only a vibrato or a jitter costs anything per sample.
    pub fn skip(&mut self, samples: u32) {
        let samples = self.claim(samples as usize);
        for voice in &mut self.voices[..self.count] {
            voice.play(self.score.bytes(), samples, |oscillator, span| oscillator.skip(span.len() as u32));
        }
    }

    /// Moves towards `position` with about the work of so many `instructions` that take time, and none per
    /// sample. True once it is there, or at the end. The phase misses what a vibrato or a jitter would have added.
    pub fn leap_towards(&mut self, position: u32, instructions: u32) -> bool {
        let (goal, score) = (position.min(self.score.samples()), self.score.bytes());
        let voices = &mut self.voices[..self.count];
        (0..instructions).step_by(self.count).any(|_| {
            let span = voices
                .iter_mut()
                .map(|voice| voice.span(score))
                .fold(goal.saturating_sub(self.position), u32::min);
            for voice in voices.iter_mut() {
                voice.play(score, span as usize, |oscillator, _| oscillator.leap(span));
            }
            self.position += span;
            span == 0
        })
    }

    /// Goes to the sample and phases that `other` is at, or to the start if there is no such sample.
    pub(crate) fn join(&mut self, other: &Self) {
        let position = Some(other.position).filter(|&position| position < self.score.samples()).unwrap_or(0);
        if position < self.position {
            self.rewind();
        }
        self.leap_towards(position, u32::MAX);
        for (voice, old) in self.voices.iter_mut().zip(&other.voices) {
            voice.oscillator.take_phase(&old.oscillator);
        }
    }

    /// How many samples have been played.
    pub fn position(&self) -> u32 {
        self.position
    }

    pub(crate) fn remaining(&self) -> u32 {
        self.score.samples().saturating_sub(self.position)
    }

    pub(crate) fn into_score(self) -> Score<B> {
        self.score
    }

    pub(crate) fn rewind(&mut self) {
        let ensemble = Ensemble::read(self.score.bytes()).unwrap_or_default();
        let count = if self.score.is_heard_as_pin() { 1 } else { ensemble.count.max(1) };
        (self.position, self.count, self.gain) = (0, count, ensemble.gain);
        for (index, voice) in self.voices[..count].iter_mut().enumerate() {
            *voice = Voice::new(ensemble.voice(index));
        }
    }

    /// As many of the `wanted` samples as the score still has.
    fn claim(&mut self, wanted: usize) -> usize {
        let samples = wanted.min(self.remaining() as usize);
        self.position += samples as u32;
        samples
    }

    fn mix(&mut self, out: &mut [i16]) {
        let mut sums = [0; CHUNK_SAMPLES];
        for voice in &mut self.voices[..self.count] {
            voice.play(self.score.bytes(), out.len(), |oscillator, span| {
                if oscillator.is_silent() {
                    return oscillator.skip(span.len() as u32);
                }
                let samples = &mut out[span.clone()];
                oscillator.render(samples, false);
                sums[span].iter_mut().zip(samples).for_each(|(sum, sample)| *sum += i32::from(*sample));
            });
        }
        for (sample, sum) in out.iter_mut().zip(sums) {
            let scaled = (sum * i32::from(self.gain) + (1 << (GAIN_BITS - 1))) >> GAIN_BITS;
            *sample = scaled.clamp(-i32::from(i16::MAX), i16::MAX.into()) as i16;
        }
    }
}
