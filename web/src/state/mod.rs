//! Everything that the page decides, as one reducer that knows no browser.

mod action;
mod backdrop;
mod concert;
mod connection;
mod errands;
mod exploring;
mod grip;
mod history;
mod journal;
mod keypad;
mod mark;
mod next_step;
mod outfit;
mod performance;
mod picture;
mod plan;
mod playback;
mod shelf;
mod sketchpad;
mod stroke;
#[cfg(test)]
mod tests;
mod tracing;
mod warning;

use crate::dial::{self, Dial};
use crate::typed;
pub use action::Action;
use backdrop::Backdrops;
pub use backdrop::{Clip, Ink};
use birdsmith_flash::{Contents, RATE};
use birdsmith_song::{Edit, Error, Param, Song, Take, chirpmaker, compile, printable, share};
pub use concert::Casting;
pub use connection::{Connection, News, OnBoard, Task};
use errands::Errands;
pub use errands::{Errand, Word};
use exploring::Exploring;
pub use grip::{Grip, LOUDNESS_HEIGHT};
use history::Draft;
pub use history::{Billing, History};
use journal::Journal;
pub use keypad::Keypad;
pub use mark::Passage;
pub use next_step::NextStep;
pub use outfit::{Cargo, Choice, Duty, Outfit, Switch, is_wired_alike};
pub use performance::Performance;
use picture::Picture;
pub use picture::{Frame, Gesture, Line, Scene};
pub use plan::{Plan, switches};
pub use playback::Cue;
use playback::Playback;
pub use shelf::is_own;
use sketchpad::Sketchpad;
use std::rc::Rc;
use tracing::Tracing;
pub use tracing::{EDGES, Handle, Move, Selection, Source, Wish};
use warning::{Attempt, Warning};

/// A song with few takes may give the same one for the next seed. So many are tried.
const SEEDS_FOR_ANOTHER_TAKE: u64 = 50;

const SKETCH_EXTENSIONS: [&str; 5] = [".ino", ".cpp", ".c", ".h", ".pde"];

#[derive(Clone)]
pub struct State {
    /// The library, then the user's own songs. Each keeps its edits, and its place.
    pub shelf: Vec<History>,
    pub picked: usize,
    pub looping: bool,
    /// Whether the chosen step is shown and played without the rest of the song.
    pub alone: bool,
    pub play_on_change: bool,
    pub outfit: Outfit,
    pub journal: Journal,
    pub keypad: Keypad,
    pub connection: Connection,
    pub warning: Warning,
    pub sketchpad: Sketchpad,
    pub tracing: Tracing,
    pub errands: Errands,
    pub picture: Picture,
    pub exploring: Exploring,
    /// The step that was last copied, from any song, as a song of its own.
    pub copied: Option<Rc<Song>>,
    pub is_sharing: bool,
    /// Whether the address that was last visited held a whole song.
    pub came_by_link: bool,
    /// Why the browser does not have the latest changes, while it does not.
    pub unsaved: Option<&'static str>,
    /// What the picture shows and Play plays.
    shown: Performance,
    take: Rc<Take>,
    playback: Playback,
    backdrops: Backdrops,
    sliding: bool,
    /// Of a song that is too slow to compile at each move of a drag, the last draft that did compile.
    proved: Option<Draft>,
    /// The ranges that numbers were opened into, each with that number, the latest first.
    opened: Vec<(Param, [f64; 2], f64)>,
}

impl State {
    pub fn new() -> Self {
        let shelf = shelf::stock();
        Self {
            shown: Performance::new(Rc::clone(&shelf[0].now.song), 0),
            take: Rc::new(shelf[0].now.song.take(0)),
            sketchpad: Sketchpad::default(),
            tracing: Tracing::default(),
            backdrops: Backdrops::default(),
            errands: Errands::default(),
            picture: Picture::default(),
            exploring: Exploring::default(),
            copied: None,
            is_sharing: false,
            came_by_link: false,
            unsaved: None,
            shelf,
            picked: 0,
            looping: false,
            alone: false,
            play_on_change: true,
            outfit: Outfit::new(),
            journal: Journal::default(),
            keypad: Keypad::default(),
            connection: Connection::default(),
            warning: Warning::default(),
            playback: Playback::Silent,
            sliding: false,
            proved: None,
            opened: Vec::new(),
        }
    }

    pub fn history(&self) -> &History {
        &self.shelf[self.picked]
    }

    pub fn song(&self) -> &Rc<Song> {
        &self.history().now.song
    }

    pub fn place(&self) -> &[usize] {
        &self.history().now.place
    }

    pub fn shown(&self) -> &Performance {
        &self.shown
    }

    /// Whether a change is still under way.
    pub fn is_dragging(&self) -> bool {
        self.sliding
    }

    pub fn seed(&self) -> u64 {
        self.history().seed
    }

    pub fn apply(&mut self, action: Action) -> Option<Cue> {
        let cue = self.act(action);
        self.order_calls();
        self.pursue_tracing().or(cue).map(|cue| self.dub(cue))
    }

    fn act(&mut self, action: Action) -> Option<Cue> {
        if !action.continues_a_drag() || matches!(action, Action::Release) {
            self.let_go();
        }
        self.sliding &= action.continues_a_drag();
        self.journal.is_sliding &= action.continues_a_slide();
        match action {
            Action::Pick(index) => return self.pick(index),
            Action::NewSong => return self.begin_song(),
            Action::SetDeleted(place, is_deleted) => return self.set_deleted(place, is_deleted),
            Action::Visit(address) => {
                let shared = share::open(&address);
                self.came_by_link = matches!(shared, Some(Ok(_)));
                return self.follow_link(shared?);
            }
            Action::Paste(text) if let Some(shared) = share::open(&text) => return self.follow_link(shared),
            Action::ShowLink(open) => self.is_sharing = open,
            Action::Unreadable(reason) => self.warning.raise(Attempt::Restore, reason),
            Action::Open { name, bytes } => return self.open(&name, bytes),
            Action::Choose(place) => {
                self.song().step(&place)?;
                (self.shelf[self.picked].now.place, self.picture.nth) = (place, 0);
                return if self.alone { self.show_another() } else { None };
            }
            Action::Gesture(gesture) => return self.gesture(gesture),
            Action::CopyStep => {
                let (&index, parent) = self.place().split_last()?;
                self.copied = Some(Rc::new(self.song().excerpt(parent, index..index + 1, 0.0)?));
            }
            Action::PasteStep => {
                return self.edit(Edit::Insert(Box::new(Song::clone(self.copied.as_ref()?))), false);
            }
            Action::Edit(edit) => return self.edit(edit, false),
            Action::Type(dial, text) => {
                let value = self.warning.note(Attempt::Set(dial.param), typed::parse(dial.param, &text))?;
                return self.edit(self.turn(dial, value), false);
            }
            Action::Slide(dial, value) => return self.edit(self.turn(dial, value), true),
            Action::Vary(param, vary) => return self.vary(param, vary),
            Action::AnotherTake => {
                let mut seeds = (1..=SEEDS_FOR_ANOTHER_TAKE).map(|later| self.seed().wrapping_add(later));
                let seed = seeds.find(|&seed| self.shown.song.take(seed) != *self.take);
                return self.choose_take(seed.unwrap_or(self.seed()));
            }
            Action::TypeSeed(text) => {
                let refusal = |_| {
                    format!("seed: “{}” is not a whole number from 0 to {}", printable(text.trim()), u64::MAX)
                };
                let seed = self.warning.note(Attempt::Seed, text.trim().parse().map_err(refusal))?;
                return self.choose_take(seed);
            }
            Action::ShowExploring(open) => self.exploring.is_open = open,
            Action::Surprise(kind, seed) => return self.surprise(kind, seed),
            Action::Mutate(seed) => return self.mutate(seed),
            Action::Lock(aspect, is_locked) => self.exploring.lock(aspect, is_locked),
            Action::ShowSketchpad(open) => self.sketchpad.show(open),
            Action::Sketch(text) => self.sketchpad.write(text),
            Action::Paste(text) => self.paste_sketch(text),
            Action::Import => self.import_sketch(),
            Action::Tracing(made) => return self.make_move(made),
            Action::SwitchBird => return self.switch_bird(),
            Action::Errand(word) => return self.heed(word),
            Action::Cast(casting) => return self.revise(&mut |state| state.recast(casting).and(None)),
            Action::StartConcert => return self.start_concert(),
            Action::SetAsPiezo(as_piezo) => {
                self.shown.as_piezo = as_piezo;
                return if self.is_in_concert() { self.start_concert() } else { self.changed(false, false) };
            }
            // The drag's last value may have come at the very end of the sound, so play it whole.
            Action::Release if std::mem::take(&mut self.sliding) => return self.audition(false, false),
            Action::Undo => return self.undo(),
            Action::Redo => return self.redo(),
            Action::UndoChoice => return self.turn_journal(false),
            Action::RedoChoice => return self.turn_journal(true),
            Action::Play => {
                self.warning.withdraw(Attempt::Play);
                return Some(self.play(false));
            }
            Action::Stop => return Some(self.stop()),
            // Of whatever the concert took over from.
            Action::Ended if self.is_in_concert() => {}
            Action::Ended => self.playback = Playback::Silent,
            Action::SetLooping(looping) => return self.set_looping(looping),
            Action::SetAlone(alone) => {
                self.alone = alone;
                return self.show_another();
            }
            Action::SetPlayOnChange(on) => self.play_on_change = on,
            Action::Outfit(choice) => return self.choose(&choice),
            Action::Press(key) => return self.press(key),
            Action::Keypad(keypad) => self.keypad = keypad,
            Action::SaveRecording => return self.save_own_recording(),
            Action::Link(news) => return self.hear(news),
            Action::SetLive(is_live) => {
                self.connection.is_live = is_live && self.connection.board.is_some();
                return Some(self.stop());
            }
            Action::Exported(outcome) => _ = self.warning.note(Attempt::Export, outcome),
            Action::NoSound(reason) => {
                self.warning.raise(Attempt::Play, reason);
                self.playback = Playback::Silent;
            }
            Action::Dismiss => self.warning.dismiss(),
            Action::Release => {}
        }
        None
    }

    fn vary(&mut self, param: Param, vary: bool) -> Option<Cue> {
        let value = self.song().value(self.place(), param)?;
        if vary {
            let ends = dial::range_around(param, value);
            self.opened.insert(0, (param, ends, value));
            return self.edit(Edit::Range(param, ends), false);
        }
        let ends = self.song().range(self.place(), param)?;
        let untouched = self.opened.iter().find(|opened| (opened.0, opened.1) == (param, ends));
        self.edit(Edit::Set(param, untouched.map_or(value, |opened| opened.2)), false)
    }

    fn choose_take(&mut self, seed: u64) -> Option<Cue> {
        self.revise(&mut |state| {
            state.shelf[state.picked].seed = seed;
            state.refresh_shown();
            Some(state.play(false))
        })
    }

    fn turn(&self, Dial { param, end }: Dial, value: f64) -> Edit {
        let Some((mut ends, end)) = self.song().range(self.place(), param).zip(end) else {
            return Edit::Set(param, value);
        };
        let was_rising = ends[0] <= ends[1];
        ends[end] = value;
        // One end pushes the other along.
        if was_rising && ends[0] > ends[1] {
            ends = [value; 2];
        }
        Edit::Range(param, ends)
    }

    fn open(&mut self, name: &str, bytes: Result<Vec<u8>, String>) -> Option<Cue> {
        if let Some(bytes) = bytes.as_ref().ok().filter(|_| is_sketch(name)) {
            return self.act(Action::Paste(chirpmaker::decode(bytes)));
        }
        if let Some(bytes) = bytes.as_ref().ok().filter(|bytes| is_image(name) || bytes.starts_with(b"UF2\n"))
        {
            let refusal = |error| format!("{} was not opened: {error}", printable(name));
            let contents =
                self.warning.note(Attempt::Open, Contents::from_file(name, bytes).map_err(refusal))?;
            return self.revise(&mut |state| state.unpack(&contents));
        }
        let read =
            |bytes: Vec<u8>| Song::from_json(&bytes).and_then(playable).map_err(|error| error.to_string());
        let name = printable(name);
        let song = bytes.and_then(read).map_err(|error| format!("{name} was not opened. {error}"));
        let song = self.warning.note(Attempt::Open, song)?;
        self.shelve(&name, song)
    }

    fn edit(&mut self, edit: Edit, sliding: bool) -> Option<Cue> {
        let audible = match edit {
            Edit::Title(_) | Edit::Species(_) | Edit::Notes(_) => false,
            // Draws go by name.
            Edit::Rename(_) => self.song().varies(),
            _ => true,
        };
        let in_context = !matches!(
            edit,
            Edit::Set(..)
                | Edit::Range(..)
                | Edit::Curve(_)
                | Edit::Points(_)
                | Edit::Straight(_)
                | Edit::LoudnessPoints(_)
                | Edit::Harmonics(_)
                | Edit::Ramp(_)
                | Edit::Stepped(_)
                | Edit::Pulse(_)
                | Edit::Effect(..)
        );
        let attempt = Attempt::from(&edit);
        let edited = self.song().edit(self.place(), edit);
        let edited = edited.and_then(|(song, place)| self.rehearse(Draft { song: Rc::new(song), place }));
        let draft = self.warning.note(attempt, edited)?;
        if audible {
            return self.adopt(draft, in_context, sliding);
        }
        self.record(draft, false);
        self.refresh_shown();
        None
    }

    /// Makes `draft` the song on show, and has the change heard.
    fn adopt(&mut self, draft: Draft, in_context: bool, sliding: bool) -> Option<Cue> {
        let mid_drag = self.sliding;
        self.record(draft, sliding);
        self.changed(in_context, mid_drag)
    }

    fn record(&mut self, draft: Draft, sliding: bool) {
        if self.sliding {
            self.shelf[self.picked].now = draft;
        } else if draft.song != *self.song() {
            self.shelf[self.picked].record(draft);
            self.sliding = sliding;
        }
    }
}

fn is_sketch(name: &str) -> bool {
    SKETCH_EXTENSIONS.iter().any(|extension| name.to_lowercase().ends_with(extension))
}

/// Whether a file that begins with `bytes` is for the tracer.
pub fn is_recording(name: &str, bytes: &[u8]) -> bool {
    !is_sketch(name) && !is_image(name) && tracing::is_audio(name, bytes)
}

pub fn is_image(name: &str) -> bool {
    [".uf2", ".bin"].iter().any(|extension| name.to_lowercase().ends_with(extension))
}

pub fn playable(song: Song) -> Result<Song, Error> {
    compile(&song, RATE, 0).map(|_| song)
}
