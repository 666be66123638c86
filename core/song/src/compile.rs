//! From a song, in hertz and milliseconds, to a score, in integers.

use crate::check::{check_length, too_many_breakpoints};
use crate::limits::{MAX_BREAKPOINTS, RATES};
use crate::notation::{notate, time_of};
use crate::passage::Passage;
use crate::step::voices;
use crate::{Error, Param, Part, Song, Step};
use birdsmith_synth::{Op, Score};
use std::collections::HashMap;

/// Compiles `song` for `rate` samples a second, from 8,000 to 192,000.
///
/// The same song, rate and seed give the same bytes on every platform. The seed chooses among a
/// song's takes; a song with no random element has one take, whatever the seed.
pub fn compile(song: &Song, rate: u32, seed: u64) -> Result<Score<Vec<u8>>, Error> {
    if !RATES.contains(&rate) {
        let (low, high) = RATES.into_inner();
        return Err(Error::at("rate", format!("{rate} is out of range. It must be from {low} to {high} Hz")));
    }
    song.check_pitches(rate)?;
    let song = &song.take(seed).0;
    check_length(song.length_ms())?;
    let mut compiler = Compiler { song, rate, breakpoints: 0, notated: HashMap::new() };
    Score::parse(compiler.steps(&song.sequence)?.into_score(rate)).map_err(Error::new)
}

struct Compiler<'a> {
    song: &'a Song,
    rate: u32,
    breakpoints: usize,
    notated: HashMap<&'a str, Vec<Op>>,
}

impl<'a> Compiler<'a> {
    fn steps(&mut self, steps: &'a [Step]) -> Result<Passage, Error> {
        let mut whole = Passage::default();
        for step in steps {
            let mut passage = Passage::default();
            match &step.part {
                Part::Syllable(name) => passage = self.syllable(name),
                Part::Rest { ms } => self.rest(*ms, &mut passage),
                Part::Phrase(steps) | Part::Choice(steps) => passage = self.steps(steps)?,
                Part::Together(steps) => {
                    for voice in voices(steps) {
                        passage.beside(self.steps(voice)?);
                    }
                }
            }
            self.rest(step.number(Param::PauseMs), &mut passage);
            passage.repeat(step.number(Param::Repeat) as u16);
            whole.then(passage);
            if self.breakpoints > MAX_BREAKPOINTS {
                return Err(Error::at("sequence", too_many_breakpoints()));
            }
        }
        Ok(whole)
    }

    fn syllable(&mut self, name: &'a str) -> Passage {
        let ops = self.notated.entry(name).or_insert_with(|| notate(&self.song.syllables[name], self.rate));
        self.breakpoints +=
            ops.iter().filter(|op| !matches!(op, Op::Carry { .. } | Op::Rest { .. } | Op::Plain)).count();
        Passage::of(ops.clone())
    }

    fn rest(&mut self, ms: f64, passage: &mut Passage) {
        passage.rest(time_of(ms, self.rate));
        self.breakpoints += usize::from(ms > 0.0);
    }
}
