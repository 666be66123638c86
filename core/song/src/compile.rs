//! From a song, in hertz and milliseconds, to a score, in integers.

use crate::fit::fit;
use crate::limits::{MAX_BREAKPOINTS, RATES};
use crate::{Error, Part, Song, Step};
use birdsmith_synth::{Op, Score, score_header};
use std::collections::HashMap;

/// Compiles `song` for `rate` samples a second, from 8,000 to 192,000.
///
/// The same song, rate and seed give the same bytes on every platform. The seed chooses among a
/// song's takes; a song with no random element has one take, whatever the seed.
pub fn compile(song: &Song, rate: u32, _seed: u64) -> Result<Score<Vec<u8>>, Error> {
    if !RATES.contains(&rate) {
        let (low, high) = RATES.into_inner();
        return Err(Error::at("rate", format!("{rate} is out of range. It must be from {low} to {high} Hz")));
    }
    song.check_pitches(rate)?;
    let bytes = score_header(rate).to_vec();
    let mut compiler = Compiler { song, rate, bytes, breakpoints: 0, fitted: HashMap::new() };
    compiler.steps(&song.sequence)?;
    Score::parse(compiler.bytes).map_err(Error::new)
}

struct Compiler<'a> {
    song: &'a Song,
    rate: u32,
    bytes: Vec<u8>,
    breakpoints: usize,
    fitted: HashMap<&'a str, Vec<Op>>,
}

impl<'a> Compiler<'a> {
    fn steps(&mut self, steps: &'a [Step]) -> Result<(), Error> {
        for step in steps {
            let times = step.repeat as u16;
            if times > 1 {
                self.write(Op::Repeat { times });
            }
            match &step.part {
                Part::Syllable(name) => self.syllable(name),
                Part::Rest { ms } => self.rest(*ms),
                Part::Phrase(steps) => self.steps(steps)?,
            }
            if step.pause_ms > 0.0 {
                self.rest(step.pause_ms);
            }
            if times > 1 {
                self.write(Op::Again);
            }
            if self.breakpoints > MAX_BREAKPOINTS {
                let problem = format!(
                    "the song needs over {MAX_BREAKPOINTS} breakpoints, which is the limit. \
                     Use `repeat` instead of listing a syllable many times, or use plainer curves"
                );
                return Err(Error::at("sequence", problem));
            }
        }
        Ok(())
    }

    fn syllable(&mut self, name: &'a str) {
        let syllable = &self.song.syllables[name];
        let (whole, fraction) = self.samples(syllable.length_ms());
        let ops = self.fitted.entry(name).or_insert_with(|| fit(syllable, self.rate, whole));
        ops.iter().for_each(|op| op.write(&mut self.bytes));
        self.breakpoints += ops.len();
        self.carry(fraction);
        // After a fade to silence, the next syllable starts at phase 0 even if it has no fade in.
        if syllable.loudness(1.0) == 0.0 {
            self.write(Op::Rest { samples: 0 });
        }
    }

    fn rest(&mut self, ms: f64) {
        let (samples, fraction) = self.samples(ms);
        self.write(Op::Rest { samples });
        self.breakpoints += 1;
        self.carry(fraction);
    }

    fn carry(&mut self, fraction: u32) {
        if fraction > 0 {
            self.write(Op::Carry { fraction });
        }
    }

    /// Whole samples, and 2^-32 of a sample. Rounding up lets a sum that ends in a half round up.
    fn samples(&self, ms: f64) -> (u32, u32) {
        let fixed = (ms * f64::from(self.rate) / 1000.0 * (1u64 << 32) as f64).ceil() as u64;
        ((fixed >> 32) as u32, fixed as u32)
    }

    fn write(&mut self, op: Op) {
        op.write(&mut self.bytes);
    }
}
