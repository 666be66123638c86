//! Plays one score.

use crate::Score;
use crate::choir::Choir;

/// Plays one score from start to end. The samples do not depend on how they are cut into blocks.
#[derive(Clone, Debug)]
pub struct Player<B> {
    score: Score<B>,
    choir: Choir,
}

impl<B: AsRef<[u8]>> Player<B> {
    /// A player at the start of `score`.
    pub fn new(score: Score<B>) -> Self {
        let mut player = Self { score, choir: Choir::new() };
        player.choir.start(player.score.by_ref());
        player
    }

    /// Fills `out`, with zeros once the score is over. Returns how many samples came from the score.
    pub fn render(&mut self, out: &mut [i16]) -> usize {
        let sung = self.choir.render(self.score.bytes(), out);
        out[sung..].fill(0);
        sung
    }

    /// Moves on by `samples`, exactly as if they were rendered. Only with a vibrato or a jitter does more cost more.
    pub fn skip(&mut self, samples: u32) {
        self.choir.skip(self.score.bytes(), samples);
    }

    /// How many samples have been played.
    pub fn position(&self) -> u32 {
        self.choir.position()
    }
}
