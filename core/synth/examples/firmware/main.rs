//! Plays an exported song as firmware of your own would, and prints what the hardware was given.
//!
//! The modules are what you copy: they use only `core`, and allocate nothing. This file stands in for the chip.

mod cardinal;
mod for_c;
mod piezo;
mod speaker;

use birdsmith_synth::{Score, ScoreError};
use cardinal::SCORE_CARDINAL;
use piezo::Piezo;
use speaker::Speaker;

const TIMER_HZ: u32 = 1_000_000;

fn main() -> Result<(), ScoreError> {
    let score = Score::parse(&SCORE_CARDINAL[..])?;

    let mut speaker = Speaker::new(score);
    let (mut halves, mut peak) = (0, 0);
    while let Some(half) = speaker.refill() {
        peak = half.iter().map(|sample| sample.unsigned_abs()).fold(peak, u16::max);
        halves += 1;
    }
    println!("Speaker: {halves} half buffers at {} Hz, with a peak of {peak}", score.rate());

    let (mut rises, mut was_high, mut time) = (0, false, 0);
    for (is_high, ticks) in Piezo::new(score, TIMER_HZ) {
        rises += u32::from(is_high && !was_high);
        (was_high, time) = (is_high, time + ticks);
    }
    println!("Piezo: {rises} pulses in {time} ticks of {TIMER_HZ} Hz");
    Ok(())
}
