//! Changing the song on show.

use super::{Attempt, Cue, Draft, State};
use crate::dial::{self, Dial};
use birdsmith_song::{Edit, Param};
use std::rc::Rc;

impl State {
    pub(super) fn vary(&mut self, param: Param, vary: bool) -> Option<Cue> {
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

    pub(super) fn turn(&self, Dial { param, end }: Dial, value: f64) -> Edit {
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

    pub(super) fn edit(&mut self, edit: Edit, sliding: bool) -> Option<Cue> {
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
    pub(super) fn adopt(&mut self, draft: Draft, in_context: bool, sliding: bool) -> Option<Cue> {
        let mid_drag = self.sliding;
        self.record(draft, sliding);
        self.changed(in_context, mid_drag)
    }

    pub(super) fn record(&mut self, draft: Draft, sliding: bool) {
        if self.sliding {
            self.shelf[self.picked].now = draft;
        } else if draft.song != *self.song() {
            self.shelf[self.picked].record(draft);
            self.sliding = sliding;
        }
    }
}
