//! Decides which of a bank's songs plays when.

use crate::Autoplay;
use crate::bank::{Bank, MAX_SONGS, Record};
use birdsmith_synth::{Deck, Score};

/// Plays a bank: its songs one after another with no gap, or one at a time when asked.
#[derive(Debug)]
pub struct Jukebox<'a> {
    /// Parsed at the start, because checking a large score takes longer than a block lasts.
    scores: [Option<Score<&'a [u8]>>; MAX_SONGS],
    deck: Deck<&'a [u8]>,
    next: usize,
    autoplay: Autoplay,
}

impl<'a> Jukebox<'a> {
    /// Starts as the bank's autoplay setting says.
    pub fn new(bank: &Bank<'a>) -> Self {
        let mut found = bank.records().filter_map(|record| match record {
            Record::Score(bytes) => Score::parse(bytes).ok(),
            _ => None,
        });
        let mut jukebox = Self {
            scores: core::array::from_fn(|_| found.next()),
            deck: Deck::new(),
            next: 0,
            autoplay: bank.settings().autoplay,
        };
        jukebox.carry_on();
        jukebox
    }

    /// Plays the next song now, or the first after the last. A song that is playing fades out.
    pub fn play_next(&mut self) {
        if self.is_past_last() {
            self.next = 0;
        }
        if let Some(score) = self.scores[self.next] {
            self.deck.play(score);
            self.next += 1;
        }
    }

    /// Whether a song is playing, or about to.
    pub fn is_playing(&self) -> bool {
        self.deck.position().is_some()
    }

    /// Fills `out`, with zeros while nothing plays.
    pub fn render(&mut self, out: &mut [i16]) {
        let mut done = 0;
        loop {
            done += self.deck.render(&mut out[done..]);
            if !self.is_playing() {
                self.carry_on();
            }
            if done == out.len() || !self.is_playing() {
                return;
            }
        }
    }

    fn carry_on(&mut self) {
        match self.autoplay {
            Autoplay::Off => {}
            Autoplay::Once if self.is_past_last() => self.autoplay = Autoplay::Off,
            Autoplay::Once | Autoplay::Loop => self.play_next(),
        }
    }

    fn is_past_last(&self) -> bool {
        !matches!(self.scores.get(self.next), Some(Some(_)))
    }
}
