//! What can be taken hold of on the picture, and the edits that pulling it comes to.

use super::picture::{DRIFTS, HZ};
use super::{Draft, Frame, Line};
use birdsmith_song::{Edit, Param, Part, Step};
use std::rc::Rc;

/// Full loudness is drawn this far up the picture.
pub const LOUDNESS_HEIGHT: f64 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grip {
    /// The whole syllable, up or down.
    Transpose,
    /// The whole syllable, earlier or later.
    Shift,
    Pitch(Param),
    Length,
    /// The corners of the envelope, which also set its level.
    Attack,
    Release,
    Point(Line, usize),
    /// A new point, after this one.
    NewPoint(Line, usize),
}

impl Draft {
    /// After a pull by `[right, up]`, in shares of `frame`, on the chosen step's `nth` sounding, from 0.
    pub(super) fn pulled(
        &self,
        grip: Grip,
        [right, up]: [f64; 2],
        frame: &Frame,
        nth: usize,
    ) -> Option<Self> {
        let hz_step = if frame.top_hz >= 6000.0 { 10.0 } else { 1.0 };
        // In a repeat that drifts, what is written moves as far as it takes for this sounding to follow.
        let (pass, across_ms) = (self.pass(self.place.len(), nth), right * frame.span_ms());
        let (ms, hz) = (across_ms / pass.time, (up * frame.top_hz / pass.pitch / hz_step).round() * hz_step);
        let percent = (100.0 * up / LOUDNESS_HEIGHT / pass.level).round();
        let level = || self.moved(Param::LevelPercent, percent);
        match grip {
            Grip::Transpose => self.transposed(hz),
            Grip::Shift => self.shifted(across_ms, nth),
            Grip::Pitch(param) => self.moved(param, hz),
            // Its earlier soundings grow too, and push this one's end along.
            Grip::Length => self.stretched(across_ms / (self.push_on(self.place.len(), nth) + pass.time)),
            Grip::Attack => level()?.moved(Param::AttackMs, whole(ms)),
            Grip::Release => level()?.moved(Param::ReleaseMs, -whole(ms)),
            Grip::Point(line, index) | Grip::NewPoint(line, index) => {
                let up = if line == Line::Pitch { hz } else { percent / 100.0 };
                self.with_point_moved(line, index, matches!(grip, Grip::NewPoint(..)), [ms, up])
            }
        }
    }

    pub(super) fn edited(&self, edit: Edit) -> Option<Self> {
        let (song, place) = self.song.edit(&self.place, edit).ok()?;
        Some(Self { song: Rc::new(song), place })
    }

    pub(super) fn at(&self, place: Vec<usize>) -> Self {
        Self { song: Rc::clone(&self.song), place }
    }

    /// A fixed number's two ends are the same.
    pub(super) fn ends(&self, param: Param) -> Option<[f64; 2]> {
        self.song.range(&self.place, param).or(Some([self.song.value(&self.place, param)?; 2]))
    }

    /// Unlike a pull, this makes or unmakes a range to suit `ends`.
    pub(super) fn given(&self, param: Param, ends: [f64; 2]) -> Option<Self> {
        if ends[0] == ends[1] {
            self.edited(Edit::Set(param, ends[0]))
        } else {
            self.edited(Edit::Range(param, ends))
        }
    }

    /// With the chosen step played once in a new phrase, which repeats and drifts as it did. There it can
    /// have neighbours in time.
    pub(super) fn enclosed(&self) -> Option<Self> {
        let once = self.given(Param::Repeat, [1.0; 2])?.edited(Edit::Group)?;
        let mut phrase = once.given(Param::Repeat, self.ends(Param::Repeat)?)?;
        for param in DRIFTS.into_iter().filter(|&param| self.ends(param) != Some([0.0; 2])) {
            let steady = phrase.at([&self.place[..], &[0]].concat()).given(param, [0.0; 2])?;
            phrase = steady.at(self.place.clone()).given(param, self.ends(param)?)?;
        }
        Some(phrase.at([&self.place[..], &[0]].concat()))
    }

    /// As much of `by` as the number has room for. One that was typed beyond the bounds may only come back.
    fn room(&self, param: Param, by: f64) -> Option<f64> {
        let [least, most] = match param {
            Param::StartHz | Param::StopHz => HZ,
            Param::LevelPercent => [0.0, 100.0],
            Param::LengthMs | Param::RestMs | Param::Periods => [1.0, f64::MAX],
            _ => [0.0, f64::MAX],
        };
        let [a, b] = self.ends(param)?;
        Some(by.clamp((least - a.min(b)).min(0.0), (most - a.max(b)).max(0.0)))
    }

    fn with_ends(&self, param: Param, ends: [f64; 2]) -> Option<Self> {
        match self.song.range(&self.place, param) {
            _ if self.ends(param)? == ends => Some(self.clone()),
            Some(_) => self.edited(Edit::Range(param, ends)),
            None => self.edited(Edit::Set(param, ends[0])),
        }
    }

    fn moved(&self, param: Param, by: f64) -> Option<Self> {
        let by = self.room(param, by)?;
        self.with_ends(param, self.ends(param)?.map(|end| added(end, by)))
    }

    fn transposed(&self, hz: f64) -> Option<Self> {
        let by = self.room(Param::StopHz, self.room(Param::StartHz, hz)?)?;
        let set = |draft: &Self, param| draft.with_ends(param, self.ends(param)?.map(|end| added(end, by)));
        // Halfway there, a sinc's ripple may be out of range in one order and not in the other.
        let in_order = |first, second| set(&set(self, first)?, second);
        in_order(Param::StartHz, Param::StopHz).or_else(|| in_order(Param::StopHz, Param::StartHz))
    }

    fn stretched(&self, ms: f64) -> Option<Self> {
        let Some(syllable) = self.syllable() else { return self.moved(Param::RestMs, whole(ms)) };
        match syllable.value(Param::Periods) {
            Some(periods) => self.moved(Param::Periods, whole(periods * ms / syllable.length_ms())),
            None => self.moved(Param::LengthMs, whole(ms)),
        }
    }

    /// The silence before it changes, and any silence after it makes up for that.
    fn shifted(&self, ms: f64, nth: usize) -> Option<Self> {
        let (&index, parent) = self.place.split_last().filter(|_| !self.is_an_option())?;
        if self.is_a_voice() {
            let phrase = self
                .edited(Edit::Group)
                .filter(|_| ms > 0.0)
                .and_then(|it| it.given(Param::Repeat, [1.0; 2]));
            return phrase
                .map_or(Some(self.clone()), |it| it.at([&self.place[..], &[0]].concat()).shifted(ms, nth));
        }
        // What is not made up for adds up over the earlier passes of its phrase.
        let (time, earlier) = (self.pass(parent.len(), nth).time, self.push_on(parent.len(), nth));
        let made_up = self
            .gap_after()
            .and_then(|(after, param)| after.room(param, -ms / time))
            .map_or(0.0, |room| -room);
        let ms = whole((ms + earlier * made_up) / (earlier + time));
        let gap = |index: usize| self.at([parent, &[index]].concat()).own_gap();
        let (shifted, ms) = match index.checked_sub(1).and_then(gap) {
            Some((before, param)) => {
                (before.moved(param, ms)?.at(self.place.clone()), before.room(param, ms)?)
            }
            None if ms < 1.0 => return Some(self.clone()),
            None => {
                let rest = self.edited(Edit::AddRest)?.edited(Edit::Set(Param::RestMs, ms))?;
                (rest.edited(Edit::Earlier)?.at([parent, &[index + 1]].concat()), ms)
            }
        };
        match shifted.gap_after() {
            Some((after, param)) => Some(after.moved(param, -ms)?.at(shifted.place)),
            None => Some(shifted),
        }
    }

    /// Whether its neighbours are played instead of it, and not around it.
    pub(super) fn is_an_option(&self) -> bool {
        matches!(self.holder(), Some(Part::Choice(_)))
    }

    pub(super) fn is_a_voice(&self) -> bool {
        matches!(self.holder(), Some(Part::Together(_)))
    }

    fn holder(&self) -> Option<&Part> {
        self.song.step(self.place.split_last()?.1).map(Step::part)
    }

    fn gap_after(&self) -> Option<(Self, Param)> {
        let (index, parent) = self.place.split_last()?;
        let next = self.at([parent, &[index + 1]].concat()).own_gap();
        next.filter(|&(_, param)| param == Param::RestMs).or_else(|| self.own_gap())
    }

    /// The number that is the silence at this step's end. A repeat has none: its pause is its rhythm.
    fn own_gap(&self) -> Option<(Self, Param)> {
        let is_rest = matches!(self.song.step(&self.place).map(Step::part)?, Part::Rest { .. });
        let param = if is_rest { Param::RestMs } else { Param::PauseMs };
        (self.ends(Param::Repeat)? == [1.0; 2]).then(|| (self.clone(), param))
    }
}

/// Without the stray digits that adding to a decimal fraction leaves.
pub(super) fn added(value: f64, by: f64) -> f64 {
    if by == 0.0 { value } else { ((value + by) * 1e6).round() / 1e6 }
}

/// At least 1 either way, or on a magnified picture an arrow key would never move anything.
fn whole(change: f64) -> f64 {
    if change == 0.0 { 0.0 } else { change.abs().round().max(1.0).copysign(change) }
}
