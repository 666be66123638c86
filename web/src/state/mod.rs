//! Everything that the page decides, as one reducer that knows no browser.

mod history;
#[cfg(test)]
mod tests;

use birdsmith_flash::{Autoplay, Output, RATE, Settings};
use birdsmith_song::{Edit, Error, Param, Part, Song, compile, library, printable};
use history::Draft;
pub use history::History;
use std::rc::Rc;

/// The breath after a step that plays alone, so that it loops as a call and not as a buzz.
const ALONE_GAP_MS: f64 = 120.0;

#[derive(Clone)]
pub enum Action {
    /// Takes a song off the shelf.
    Pick(usize),
    Open {
        name: String,
        bytes: Vec<u8>,
    },
    Choose(Vec<usize>),
    Edit(Edit),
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
    Warn(String),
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
    pub warning: Option<String>,
    /// What the picture shows and Play plays.
    shown: Rc<Song>,
    playback: Playback,
    sliding: bool,
}

impl State {
    pub fn new() -> Self {
        let shelf: Vec<_> = library::names().flat_map(library::song).map(History::new).collect();
        Self {
            shown: Rc::clone(&shelf[0].now.song),
            shelf,
            picked: 0,
            looping: false,
            alone: false,
            play_on_change: true,
            settings: Settings::new(Output::Mcp4822, Autoplay::Once),
            warning: None,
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

    /// How far across the picture, from 0 to 1, the sound is when it has played for `ms`.
    pub fn playhead(&self, ms: f64) -> f64 {
        let from_ms = if let Playback::Audition { from_ms } = self.playback { from_ms } else { 0.0 };
        ((from_ms + ms) / self.shown.length_ms()).min(1.0)
    }

    pub fn apply(&mut self, action: Action) -> Option<Cue> {
        if !matches!(action, Action::Slide(..) | Action::Release | Action::Ended) {
            (self.warning, self.sliding) = (None, false);
        }
        match action {
            Action::Pick(index) => return self.pick(index),
            Action::Open { name, bytes } => return self.open(&name, &bytes),
            Action::Choose(place) => {
                self.song().step(&place)?;
                self.shelf[self.picked].now.place = place;
                return if self.alone { self.show_another() } else { None };
            }
            Action::Edit(edit) => return self.edit(edit, false),
            Action::Slide(param, value) => return self.edit(Edit::Set(param, value), true),
            // The drag's last value may have come at the very end of the sound, so play it whole.
            Action::Release if std::mem::take(&mut self.sliding) => return self.audition(false, false),
            Action::Undo => return self.shelf[self.picked].undo().and_then(|()| self.changed(true, false)),
            Action::Redo => return self.shelf[self.picked].redo().and_then(|()| self.changed(true, false)),
            Action::Play => return Some(self.play(false)),
            Action::Stop => return Some(self.stop()),
            Action::Ended => self.playback = Playback::Silent,
            Action::SetLooping(looping) => {
                self.looping = looping;
                return (self.playback == Playback::Playing).then_some(Cue::Loop(looping));
            }
            Action::SetAlone(alone) => {
                self.alone = alone;
                return self.show_another();
            }
            Action::SetPlayOnChange(on) => self.play_on_change = on,
            Action::SetOutput(output) => self.settings.output = output,
            Action::SetAutoplay(autoplay) => self.settings.autoplay = autoplay,
            Action::Warn(warning) => self.warning = Some(warning),
            Action::NoSound(warning) => (self.warning, self.playback) = (Some(warning), Playback::Silent),
            Action::Release | Action::Dismiss => {}
        }
        None
    }

    fn pick(&mut self, index: usize) -> Option<Cue> {
        self.shelf.get(index)?;
        self.picked = index;
        self.show_another()
    }

    fn open(&mut self, name: &str, bytes: &[u8]) -> Option<Cue> {
        match Song::from_json(bytes).and_then(|song| check_playable(&song).map(|()| song)) {
            Ok(song) => self.shelf.push(History::new(song)),
            Err(error) => {
                self.warning = Some(format!("{} was not opened. {error}", printable(name)));
                return None;
            }
        }
        self.pick(self.shelf.len() - 1)
    }

    fn edit(&mut self, edit: Edit, sliding: bool) -> Option<Cue> {
        let audible = !matches!(edit, Edit::Title(_) | Edit::Rename(_));
        let in_context = !matches!(edit, Edit::Set(..) | Edit::Curve(_) | Edit::Ramp(_));
        let edited = self.song().edit(self.place(), edit);
        let (song, place) = match edited.and_then(|edited| check_playable(&edited.0).map(|()| edited)) {
            Ok(edited) => edited,
            Err(error) => {
                self.warning = Some(error.to_string());
                return None;
            }
        };
        self.warning = None;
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
        if !self.play_on_change || self.playback == Playback::Playing {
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
        let playable = excerpt.filter(|excerpt| check_playable(excerpt).is_ok());
        self.shown = playable.map_or_else(|| Rc::clone(self.song()), Rc::new);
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

fn check_playable(song: &Song) -> Result<(), Error> {
    compile(song, RATE, 0).map(drop)
}
