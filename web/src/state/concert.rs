//! The concert: the board's own scheduler, calling on songs of the shelf.

use super::{Cue, History, Picture, Playback, State};
use birdsmith_flash::Concert;

#[derive(Clone)]
pub struct Stage {
    concert: Concert,
    /// Each turn is a new take, and leaves the take that was chosen for that song as it is.
    pub seed: u64,
    pause_ms: u32,
}

impl State {
    /// The songs that are ticked for the concert, each with its place on the shelf.
    pub fn cast(&self) -> impl Iterator<Item = (usize, &History)> {
        self.songs().filter(|(_, history)| history.in_concert)
    }

    pub fn is_in_concert(&self) -> bool {
        self.playback == Playback::Concert { goes_on: true }
    }

    pub(super) fn start_concert(&mut self, seed: u64) -> Option<Cue> {
        self.stage = Some(Stage { concert: Concert::new(seed), seed, pause_ms: 0 });
        self.next_turn()
    }

    /// Shows the next bird, and plays it.
    pub(super) fn next_turn(&mut self) -> Option<Cue> {
        let cast: Vec<usize> = self.cast().map(|(index, _)| index).collect();
        let stage = self.stage.as_mut()?;
        let Some(turn) = stage.concert.next_turn(cast.len()) else { return Some(self.stop()) };
        (stage.seed, stage.pause_ms) = (stage.seed.wrapping_add(1), turn.pause_ms);
        (self.picked, self.alone, self.playback) =
            (cast[turn.song], false, Playback::Concert { goes_on: true });
        self.picture = Picture::default();
        self.refresh_shown();
        self.sing(false)
    }

    /// Plays the bird on show, with its pause.
    pub(super) fn sing(&self, keep_place: bool) -> Option<Cue> {
        let with_pause = self.song().excerpt(&[], 0..usize::MAX, self.stage.as_ref()?.pause_ms.into())?;
        Some(Cue::Play { performance: self.shown.of(with_pause), keep_place, looping: false })
    }
}
