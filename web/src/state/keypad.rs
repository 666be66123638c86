//! The keypad, and its recording as a song.

use super::{Attempt, Cargo, Cue, Playback, State};
use birdsmith_device::{Key, Mode, PAUSE_MS};
use birdsmith_song::Song;
use std::rc::Rc;

/// How the page's own instrument is.
#[derive(Clone, Debug, Default)]
pub struct Keypad {
    pub mode: Mode,
    /// For each press, its song's place on the shelf, or `None` for a pause.
    pub recording: Vec<Option<usize>>,
    /// The places on the shelf of the songs that sound.
    pub singers: Vec<usize>,
}

impl State {
    /// The mode of whichever instrument the keys go to, and how many presses it has recorded.
    pub fn keypad_status(&self) -> (Mode, usize) {
        match &self.connection.board {
            Some(board) => (board.status.mode, board.status.recorded.into()),
            None => (self.keypad.mode, self.keypad.recording.len()),
        }
    }

    pub(super) fn press(&mut self, key: Key) -> Option<Cue> {
        self.warning.withdraw(Attempt::Play);
        self.playback = Playback::Silent;
        Some(Cue::Press(key, self.plan_of(self.with_recorded(self.carried())).named_by_place()))
    }

    /// A song stays in the page's bank for as long as the recording has it.
    pub(super) fn with_recorded(&self, mut places: Vec<usize>) -> Vec<usize> {
        for &place in self.keypad.recording.iter().flatten() {
            if !places.contains(&place) {
                places.push(place);
            }
        }
        places
    }

    pub(super) fn save_own_recording(&mut self) -> Option<Cue> {
        let song_at = |place: &Option<usize>| place.map(|place| Rc::clone(&self.shelf[place].now.song));
        self.save_recording(&self.keypad.recording.iter().map(song_at).collect::<Vec<_>>())
    }

    pub(super) fn save_recording(&mut self, parts: &[Option<Rc<Song>>]) -> Option<Cue> {
        let parts: Vec<_> = parts.iter().map(Option::as_deref).collect();
        let is_free = |title: &String| self.shelf.iter().all(|history| history.label != *title);
        let title = (1..).map(|number| format!("Recording {number}")).find(is_free)?;
        let song = Song::medley(&title, &parts, PAUSE_MS.into()).and_then(super::playable);
        let song = song.map_err(|error| format!("The recording was not saved, and is still there. {error}"));
        let song = self.warning.note(Attempt::Recording, song)?;
        if let Cargo::Unpacked(places) = &mut self.outfit.cargo {
            places.push(self.shelf.len());
            self.outfit.unpacked = Some(self.outfit.cargo.clone());
        }
        self.shelve(&title, song)
    }
}
