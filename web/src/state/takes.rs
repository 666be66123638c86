//! Choosing among a song's takes.

use super::{Attempt, Cue, State};
use birdsmith_song::printable;

/// A song with few takes may give the same one for the next seed. So many are tried.
const SEEDS_FOR_ANOTHER_TAKE: u64 = 50;

impl State {
    pub(super) fn another_take(&mut self) -> Option<Cue> {
        let mut seeds = (1..=SEEDS_FOR_ANOTHER_TAKE).map(|later| self.seed().wrapping_add(later));
        let seed = seeds.find(|&seed| self.shown.song.take(seed) != *self.take);
        self.choose_take(seed.unwrap_or(self.seed()))
    }

    pub(super) fn type_seed(&mut self, text: &str) -> Option<Cue> {
        let refusal =
            |_| format!("seed: “{}” is not a whole number from 0 to {}", printable(text.trim()), u64::MAX);
        let seed = self.warning.note(Attempt::Seed, text.trim().parse().map_err(refusal))?;
        self.choose_take(seed)
    }

    fn choose_take(&mut self, seed: u64) -> Option<Cue> {
        self.revise(&mut |state| {
            state.shelf[state.picked].seed = seed;
            state.refresh_shown();
            Some(state.play(false))
        })
    }
}
