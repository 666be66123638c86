//! Samples for a DAC, PWM or I2S, through a buffer that DMA goes round.

use birdsmith_synth::{Player, Score};

const HALF_SAMPLES: usize = 256;

pub struct Speaker<'a> {
    player: Player<&'a [u8]>,
    /// DMA sends one half while the other is filled.
    halves: [[i16; HALF_SAMPLES]; 2],
    idle: usize,
}

impl<'a> Speaker<'a> {
    pub fn new(score: Score<&'a [u8]>) -> Self {
        Self { player: Player::new(score), halves: [[0; HALF_SAMPLES]; 2], idle: 0 }
    }

    /// Call it twice before DMA starts, and then whenever a half has gone out. Gives the half that it filled,
    /// or `None` once that is only the silence after the song.
    pub fn refill(&mut self) -> Option<&[i16]> {
        let half = &mut self.halves[self.idle];
        self.idle ^= 1;
        (self.player.render(half) > 0).then_some(half)
    }
}
