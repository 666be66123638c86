//! What else follows from one of the user's choices for a board.

use super::{Cargo, Choice, Duty, Outfit};
use crate::state::{Cue, State};
use birdsmith_device::{Action, Autoplay, Board, Key};
use birdsmith_song::library;

/// What a click puts on the keys that do nothing.
const BIRDS_FOR_KEYS: [&str; 7] = [
    "swoop",
    "chirp",
    "common-cuckoo",
    "chirpmaker-blackbird",
    "chirpmaker-chaffinch",
    "chirpmaker-raven",
    "square-siren",
];

/// What the Cornell labs have on keys 1 and 2.
const LAB_SONGS: [&str; 2] = ["swoop", "chirp"];

impl State {
    pub(in crate::state) fn choose(&mut self, choice: &Choice) -> Option<Cue> {
        let before = self.outfit.settings.volume;
        let cue = self.revise(&mut |state| {
            state.take_choice(choice.clone());
            None
        });
        self.journal.is_sliding |= matches!(*choice, Choice::Volume(volume) if volume != before);
        cue
    }

    fn take_choice(&mut self, choice: Choice) {
        self.connection.outcome.clear();
        let outfit = &mut self.outfit;
        outfit.has_offered_concert &=
            !matches!(choice, Choice::Cargo(_) | Choice::Autoplay(_) | Choice::Chorus | Choice::Alarm(_));
        match choice {
            Choice::Board(board) => self.choose_board(board),
            Choice::Cargo(cargo) => (outfit.cargo, outfit.is_cargo_chosen) = (cargo, true),
            Choice::Chorus => {
                if !outfit.carries_chorus() {
                    outfit.cargo = Cargo::Concert;
                }
                outfit.is_cargo_chosen = true;
                if outfit.settings.alarm.is_none() {
                    outfit.set(Choice::Autoplay(Autoplay::Concert));
                }
            }
            // Leaving its field says it again.
            Choice::Alarm(alarm) if alarm == outfit.settings.alarm => {}
            Choice::Alarm(Some(_)) if outfit.settings.alarm.is_none() => {
                // A board that sings all night is no alarm clock.
                if matches!(outfit.settings.autoplay, Autoplay::Loop | Autoplay::Concert) {
                    outfit.set(Choice::Autoplay(Autoplay::Off));
                }
                outfit.set(choice);
            }
            Choice::Reset => {
                let board = std::mem::replace(outfit, Outfit::new()).board;
                outfit.set_board(board);
                let connected =
                    self.connection.board.as_ref().filter(|there| there.identity.board == Some(board));
                connected
                    .and_then(|there| there.settings)
                    .into_iter()
                    .for_each(|there| outfit.follow_board(there));
            }
            Choice::LabKeys => self.put_on(Key::all(), in_library(&LAB_SONGS)),
            Choice::FillKeys => self.fill_keys(),
            Choice::Autoplay(autoplay) => {
                // One bird is no concert.
                match (outfit.settings.autoplay, autoplay, &outfit.cargo) {
                    (_, Autoplay::Concert, Cargo::SongOnShow) => {
                        (outfit.cargo, outfit.is_cargo_chosen) = (Cargo::Concert, false)
                    }
                    (Autoplay::Concert, _, Cargo::Concert) if !outfit.is_cargo_chosen => {
                        outfit.cargo = Cargo::SongOnShow
                    }
                    _ => {}
                }
                outfit.set(choice);
            }
            _ => outfit.set(choice),
        }
    }

    /// An ESP32 is Bird Concert's board, so it gets a concert, unless the user has begun on something else.
    fn choose_board(&mut self, board: Board) {
        let has_chosen = self.outfit.chosen.iter().any(|(_, choice)| matches!(choice, Choice::Autoplay(_)));
        let has_begun = has_chosen || self.picked != 0 || self.history().can_undo();
        let outfit = &mut self.outfit;
        if board.is_esp() && !outfit.board.is_esp() && !has_begun && outfit.cargo == Cargo::SongOnShow {
            (outfit.cargo, outfit.has_offered_concert) = (Cargo::Concert, true);
            outfit.set(Choice::Autoplay(Autoplay::Concert));
        }
        outfit.set_board(board);
        self.connection.has_firmware = false;
    }

    /// The keys that do nothing.
    pub fn free_keys(&self) -> impl Iterator<Item = Key> {
        Key::all().filter(|&key| self.shown_duty(Some(key)) == Duty::Act(Action::Nothing))
    }

    fn fill_keys(&mut self) {
        let (carried, free): (_, Vec<_>) = (self.carried(), self.free_keys().collect());
        let birds = in_library(&BIRDS_FOR_KEYS).filter(|bird| !carried.contains(bird));
        self.put_on(free, birds);
    }

    fn put_on(&mut self, keys: impl IntoIterator<Item = Key>, birds: impl Iterator<Item = usize>) {
        keys.into_iter()
            .zip(birds)
            .for_each(|(key, bird)| self.outfit.set(Choice::Duty(Some(key), Duty::Shelf(bird))));
    }
}

/// Their places on the shelf, which begins with the library.
fn in_library(birds: &[&str]) -> impl Iterator<Item = usize> {
    birds.iter().filter_map(|bird| library::names().position(|name| name == *bird))
}
