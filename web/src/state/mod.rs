//! Everything that the page decides, as one reducer that knows no browser.

mod history;
#[cfg(test)]
mod tests;
mod warning;

use crate::dial;
use birdsmith_flash::{Autoplay, Output, RATE, Settings};
use birdsmith_song::{Edit, Error, Param, Part, Song, compile, library, printable};
use history::Draft;
pub use history::History;
use std::rc::Rc;
use warning::{Attempt, Warning};

/// The breath after a step that plays alone, so that it loops as a call and not as a buzz.
const ALONE_GAP_MS: f64 = 120.0;

#[derive(Clone)]
pub enum Action {
    /// Takes a song off the shelf.
    Pick(usize),
    Open {
        name: String,
        bytes: Result<Vec<u8>, String>,
    },
    Choose(Vec<usize>),
    Edit(Edit),
    Type(Param, String),
    /// One move of a slider. All moves until `Release` are undone as one.
    Slide(Param, f64),
    Release,
    Undo,
    Redo,
    Play,
    Stop,
    Ended,
    SetLooping(bool),
    SetAlone(bool),
    SetPlayOnChange(bool),
    SetOutput(Output),
    SetAutoplay(Autoplay),
    Exported(Result<(), String>),
    NoSound(String),
    Dismiss,
}

/// What the audio must do.
#[derive(Debug, PartialEq)]
pub enum Cue {
    Play { song: Rc<Song>, keep_place: bool, looping: bool },
    Loop(bool),
    Stop,
}

#[derive(Clone, Copy, PartialEq)]
enum Playback {
    Silent,
    /// The user pressed Play.
    Playing,
    /// A change is being heard: a part of the picture, which begins at `from_ms`.
    Audition {
        from_ms: f64,
    },
}

#[derive(Clone)]
pub struct State {
    /// The library, then the files that were opened. Each keeps its edits.
    pub shelf: Vec<History>,
    pub picked: usize,
    pub looping: bool,
    /// Whether the chosen step is shown and played without the rest of the song.
    pub alone: bool,
    pub play_on_change: bool,
    pub settings: Settings,
    pub warning: Warning,
    /// What the picture shows and Play plays.
    shown: Rc<Song>,
    playback: Playback,
    sliding: bool,
}

impl State {
    pub fn new() -> Self {
        let shelf: Vec<_> = library::names()
            .flat_map(library::song)
            .map(|song| History::new(song.title().into(), song))
            .collect();
        Self {
            shown: Rc::clone(&shelf[0].now.song),
            shelf,
            picked: 0,
            looping: false,
            alone: false,
            play_on_change: true,
            settings: Settings::new(Output::Mcp4822, Autoplay::Once),
            warning: Warning::default(),
            playback: Playback::Silent,
            sliding: false,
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

    pub fn shown(&self) -> &Rc<Song> {
        &self.shown
    }

    pub fn is_sounding(&self) -> bool {
        self.playback != Playback::Silent
    }

    /// Whether the user pressed Play, as opposed to hearing a change.
    pub fn is_playing(&self) -> bool {
        self.playback == Playback::Playing
    }

    /// How far across the picture, from 0 to 1, the sound is when it has played for `ms`.
    pub fn playhead(&self, ms: f64) -> f64 {
        let from_ms = if let Playback::Audition { from_ms } = self.playback { from_ms } else { 0.0 };
        ((from_ms + ms) / self.shown.length_ms()).min(1.0)
    }

    pub fn apply(&mut self, action: Action) -> Option<Cue> {
        if !matches!(action, Action::Slide(..) | Action::Release | Action::Ended) {
            self.sliding = false;
        }
        match action {
            Action::Pick(index) => return self.pick(index),
            Action::Open { name, bytes } => return self.open(&name, bytes),
            Action::Choose(place) => {
                self.song().step(&place)?;
                self.shelf[self.picked].now.place = place;
                return if self.alone { self.show_another() } else { None };
            }
            Action::Edit(edit) => return self.edit(edit, false),
            Action::Type(param, text) => {
                let value = self.warning.note(Attempt::Set(param), dial::parse(param, &text))?;
                return self.edit(Edit::Set(param, value), false);
            }
            Action::Slide(param, value) => return self.edit(Edit::Set(param, value), true),
            // The drag's last value may have come at the very end of the sound, so play it whole.
            Action::Release if std::mem::take(&mut self.sliding) => return self.audition(false, false),
            Action::Undo => return self.shelf[self.picked].undo().and_then(|()| self.changed(true, false)),
            Action::Redo => return self.shelf[self.picked].redo().and_then(|()| self.changed(true, false)),
            Action::Play => {
                self.warning.withdraw(Attempt::Play);
                return Some(self.play(false));
            }
            Action::Stop => return Some(self.stop()),
            Action::Ended => self.playback = Playback::Silent,
            Action::SetLooping(looping) => {
                self.looping = looping;
                return self.is_playing().then_some(Cue::Loop(looping));
            }
            Action::SetAlone(alone) => {
                self.alone = alone;
                return self.show_another();
            }
            Action::SetPlayOnChange(on) => self.play_on_change = on,
            Action::SetOutput(output) => self.settings.output = output,
            Action::SetAutoplay(autoplay) => self.settings.autoplay = autoplay,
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

    fn pick(&mut self, index: usize) -> Option<Cue> {
        self.shelf.get(index)?;
        self.picked = index;
        self.show_another()
    }

    fn open(&mut self, name: &str, bytes: Result<Vec<u8>, String>) -> Option<Cue> {
        let read =
            |bytes: Vec<u8>| Song::from_json(&bytes).and_then(playable).map_err(|error| error.to_string());
        let name = printable(name);
        let song = bytes.and_then(read).map_err(|error| format!("{name} was not opened. {error}"));
        let song = self.warning.note(Attempt::Open, song)?;
        self.shelf.push(History::new(name, song));
        self.pick(self.shelf.len() - 1)
    }

    fn edit(&mut self, edit: Edit, sliding: bool) -> Option<Cue> {
        let audible = !matches!(edit, Edit::Title(_) | Edit::Species(_) | Edit::Notes(_) | Edit::Rename(_));
        let in_context = !matches!(edit, Edit::Set(..) | Edit::Curve(_) | Edit::Ramp(_));
        let attempt = Attempt::from(&edit);
        let edited =
            self.song().edit(self.place(), edit).and_then(|(song, place)| Ok((playable(song)?, place)));
        let (song, place) = self.warning.note(attempt, edited)?;
        let (differs, draft) = (song != **self.song(), Draft { song: Rc::new(song), place });
        let mid_drag = self.sliding;
        if mid_drag {
            self.shelf[self.picked].now = draft;
        } else if differs {
            self.shelf[self.picked].record(draft);
            self.sliding = sliding;
        }
        if !audible {
            self.refresh_shown();
            return None;
        }
        self.changed(in_context, mid_drag)
    }

    /// Makes a change heard: in place if the song is playing, else as an audition.
    fn changed(&mut self, in_context: bool, mid_drag: bool) -> Option<Cue> {
        self.refresh_shown();
        match self.playback {
            Playback::Playing => Some(self.play(true)),
            _ => self.audition(in_context, mid_drag),
        }
    }

    /// Plays the chosen step once: between its neighbours if `in_context`, or if it is silent itself.
    fn audition(&mut self, in_context: bool, keep_place: bool) -> Option<Cue> {
        if !self.play_on_change || self.is_playing() {
            return None;
        }
        let (&index, parent) = self.place().split_last()?;
        let is_rest = matches!(self.song().step(self.place())?.part(), Part::Rest { .. });
        let reach = usize::from((in_context || is_rest) && !self.alone);
        let first = index.saturating_sub(reach);
        let song = Rc::new(self.song().excerpt(parent, first..index + reach + 1, 0.0)?);
        let from_ms = if self.alone { 0.0 } else { self.song().start_ms(&[parent, &[first]].concat())? };
        self.playback = Playback::Audition { from_ms };
        Some(Cue::Play { song, keep_place, looping: false })
    }

    /// The picture now shows something else, so what is playing starts over with it.
    fn show_another(&mut self) -> Option<Cue> {
        self.refresh_shown();
        match self.playback {
            Playback::Silent => None,
            Playback::Playing => Some(self.play(false)),
            Playback::Audition { .. } => Some(self.stop()),
        }
    }

    fn refresh_shown(&mut self) {
        let step = self.place().split_last().filter(|_| self.alone);
        let excerpt =
            step.and_then(|(&index, parent)| self.song().excerpt(parent, index..index + 1, ALONE_GAP_MS));
        self.shown = excerpt
            .and_then(|excerpt| playable(excerpt).ok())
            .map_or_else(|| Rc::clone(self.song()), Rc::new);
    }

    fn play(&mut self, keep_place: bool) -> Cue {
        self.playback = Playback::Playing;
        Cue::Play { song: Rc::clone(&self.shown), keep_place, looping: self.looping }
    }

    fn stop(&mut self) -> Cue {
        self.playback = Playback::Silent;
        Cue::Stop
    }
}

fn playable(song: Song) -> Result<Song, Error> {
    compile(&song, RATE, 0).map(|_| song)
}
