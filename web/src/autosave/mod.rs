//! Keeps the user's songs in the browser. Each has a key of its own, and a tab replaces only what it
//! last saw there, so no tab overwrites another's work. Of the [`setup`], a tab writes only
//! the keys whose words it has changed.

mod local;
mod record;
mod setup;
#[cfg(test)]
mod tests;

use crate::state::{Action, History, State, is_own};
use birdsmith_song::{Song, library, printable};
pub use local::Local;
use record::Heading;
use setup::Names;
use std::rc::Rc;

const SONG_PREFIX: &str = "birdsmith.1.song.";
const SETUP_PREFIX: &str = "birdsmith.1.setup.";
/// Holds the key of the song on show, or its name in the library.
const PICKED_KEY: &str = "birdsmith.1.picked";

pub trait Storage {
    fn keys(&self) -> Vec<String>;
    fn get(&self, key: &str) -> Option<String>;
    fn set(&self, key: &str, value: &str) -> Result<(), Trouble>;
    fn remove(&self, key: &str);
    /// The time in ms, and a number that no other tab draws in that ms.
    fn stamp(&self) -> (u64, u32);
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trouble {
    Blocked,
    Full,
}

impl Trouble {
    pub fn explain(self) -> &'static str {
        match self {
            Self::Blocked => {
                "This browser blocks storage for this site, so your songs go when the page closes. Allow site data, or Save each one as a file"
            }
            Self::Full => {
                "This browser’s storage is full, so your latest changes go when the page closes. Save the song as a file, or delete others under All"
            }
        }
    }
}

/// What is known of one place on the shelf.
struct Entry {
    /// The song as this page first had it.
    first: Rc<Song>,
    kept: Option<Kept>,
}

struct Kept {
    key: String,
    record: String,
    heading: Heading,
    song: Rc<Song>,
}

pub struct Autosave<S> {
    storage: S,
    entries: Vec<Entry>,
    picked: String,
    /// As this tab last read or wrote it.
    setup: Vec<(String, String)>,
}

impl<S: Storage> Autosave<S> {
    /// Puts what `storage` has on the shelf of a new `state`. What cannot be read stays where it is.
    pub fn restore(storage: S, state: &mut State) -> Self {
        let mut autosave = Self { storage, entries: Vec::new(), picked: String::new(), setup: Vec::new() };
        autosave.meet_newcomers(state);
        let mut keys = autosave.storage.keys();
        keys.sort();
        for key in keys.into_iter().filter(|key| key.starts_with(SONG_PREFIX)) {
            if let Err(cause) = autosave.load(&key, state) {
                let key = printable(&key);
                state.apply(Action::Unreadable(format!(
                    "A song that this browser kept was not opened: {cause}. It is still in its storage, as {key}"
                )));
            }
        }
        let names = autosave.names();
        for (entry, history) in autosave.entries.iter().zip(&mut state.shelf) {
            if let Some(kept) = &entry.kept {
                history.habit = setup::read_habit(&kept.heading.habit, &names);
            }
        }
        // Backwards, since the board's entry says which of the keys were chosen.
        for (key, _) in setup::write(state, &names).iter().rev() {
            let words = autosave.storage.get(&format!("{SETUP_PREFIX}{key}"));
            words.and_then(|words| setup::read(key, &words, state, &names));
        }
        autosave.setup = setup::write(state, &names);
        let place = autosave.storage.get(PICKED_KEY).and_then(|picked| names.find(&picked));
        state.apply(Action::Pick(place.unwrap_or(0)));
        autosave.picked = autosave.name(state.picked).unwrap_or_default();
        autosave
    }

    /// Stores what has changed. One song that does not fit holds no other back, and is tried again next time.
    pub fn save(&mut self, state: &State) -> Result<(), Trouble> {
        self.meet_newcomers(state);
        let (wanted, unwanted): (Vec<_>, Vec<_>) =
            (0..state.shelf.len()).partition(|&place| self.is_wanted(place, &state.shelf[place]));
        // First, since it makes room.
        unwanted.into_iter().for_each(|place| self.discard(place));
        let mut names = self.names();
        let mut outcome = self.keep_all(&wanted, state, &names);
        // A habit names the song that it answers, which may only now have got its key.
        let renamed = self.names();
        if renamed.0 != names.0 {
            names = renamed;
            outcome = self.keep_all(&wanted, state, &names);
        }
        for ((key, words), (_, stored)) in setup::write(state, &names).into_iter().zip(&mut self.setup) {
            if words != *stored {
                outcome = outcome
                    .and(self.storage.set(&format!("{SETUP_PREFIX}{key}"), &words).map(|()| *stored = words));
            }
        }
        if let Some(picked) = self.name(state.picked).filter(|picked| *picked != self.picked) {
            _ = self.storage.set(PICKED_KEY, &picked);
            self.picked = picked;
        }
        outcome
    }

    fn keep_all(&mut self, places: &[usize], state: &State, names: &Names) -> Result<(), Trouble> {
        places.iter().map(|&place| self.keep(place, state, names)).fold(Ok(()), Result::and)
    }

    fn meet_newcomers(&mut self, state: &State) {
        let newcomers = &state.shelf[self.entries.len()..];
        self.entries.extend(
            newcomers.iter().map(|history| Entry { first: Rc::clone(&history.now.song), kept: None }),
        );
    }

    fn load(&mut self, key: &str, state: &mut State) -> Result<(), String> {
        let Some(record) = self.storage.get(key) else { return Ok(()) };
        let (heading, song) = record::read(&record)?;
        let place = state.add(&printable(&heading.label), song);
        self.meet_newcomers(state);
        let history = &mut state.shelf[place];
        (history.seed, history.in_concert) = (heading.seed, heading.in_concert);
        let (heading, song) = (self.heading(place, history, heading.habit), Rc::clone(&history.now.song));
        self.entries[place].kept = Some(Kept { key: key.into(), record, heading, song });
        Ok(())
    }

    fn names(&self) -> Names {
        Names((0..self.entries.len()).map(|place| self.name(place)).collect())
    }

    fn name(&self, place: usize) -> Option<String> {
        let key = self.entries[place].kept.as_ref().map(|kept| kept.key.as_str());
        key.or_else(|| library::names().nth(place)).map(str::to_owned)
    }

    fn is_wanted(&self, place: usize, history: &History) -> bool {
        let (first, now) = (&self.entries[place].first, &history.now.song);
        if is_own(place) { !history.is_deleted } else { !Rc::ptr_eq(first, now) && first != now }
    }

    /// An edited library song comes back as one of the user's own, under the title they gave it, if any.
    fn heading(&self, place: usize, history: &History, habit: String) -> Heading {
        let title = history.now.song.title();
        let is_titled = history.is_kept_by_title || title != self.entries[place].first.title();
        let label = match &history.label {
            _ if is_titled && !title.trim().is_empty() => title.into(),
            label if is_own(place) => label.clone(),
            label => format!("{label} (edited)"),
        };
        Heading { label, seed: history.seed, in_concert: history.in_concert, habit }
    }

    fn keep(&mut self, place: usize, state: &State, names: &Names) -> Result<(), Trouble> {
        let history = &state.shelf[place];
        let heading = self.heading(place, history, setup::write_habit(history.habit, names));
        let (song, kept) = (Rc::clone(&history.now.song), self.entries[place].kept.as_ref());
        let is_gone = |kept: &Kept| self.storage.get(&kept.key).is_none();
        // Another tab may remove what this one only has on its shelf, but not what it shows.
        if kept.is_some_and(|kept| {
            Rc::ptr_eq(&kept.song, &song)
                && kept.heading == heading
                && !(place == state.picked && is_gone(kept))
        }) {
            return Ok(());
        }
        let key = kept
            .filter(|kept| self.is_as_left(kept) || is_gone(kept))
            .map_or_else(|| self.new_key(place), |kept| kept.key.clone());
        let record = record::write(&heading, &song);
        self.storage.set(&key, &record)?;
        self.entries[place].kept = Some(Kept { key, record, heading, song });
        Ok(())
    }

    fn discard(&mut self, place: usize) {
        if let Some(kept) = self.entries[place].kept.take().filter(|kept| self.is_as_left(kept)) {
            self.storage.remove(&kept.key);
        }
    }

    fn is_as_left(&self, kept: &Kept) -> bool {
        self.storage.get(&kept.key).is_some_and(|record| record == kept.record)
    }

    /// Keys sort in the order that their songs came.
    fn new_key(&self, place: usize) -> String {
        let (ms, draw) = self.storage.stamp();
        format!("{SONG_PREFIX}{ms:012x}{place:04x}{draw:08x}")
    }
}
