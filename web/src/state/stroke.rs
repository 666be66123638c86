//! A line drawn freehand, as a syllable.

use super::{Draft, Frame};
use birdsmith_song::{Edit, Param};
use std::ops::Range;

/// A point is left out if the line passes within this share of the picture's height without it.
const TOLERANCE: f64 = 0.012;

/// A narrower stroke, as a share of the picture, is a slip of the hand.
const LEAST_WIDTH: f64 = 0.005;

impl Draft {
    /// With `stroke`, in shares of `frame`, as a new syllable. `chosen_ms` is when the chosen step sounds,
    /// which is the last to begin before the stroke does.
    pub(super) fn with_stroke(
        &self,
        stroke: &[[f64; 2]],
        frame: &Frame,
        chosen_ms: Range<f64>,
        end_ms: f64,
    ) -> Option<Self> {
        if self.is_an_option() {
            let choice = self.at(self.place.split_last()?.1.to_vec());
            return choice.with_stroke(stroke, frame, chosen_ms, end_ms);
        }
        let line = simplified(&forwards(stroke));
        let (left, width) = (line.first()?[0], line.last()?[0] - line.first()?[0]);
        if width < LEAST_WIDTH {
            return None;
        }
        let (from_ms, length_ms) = (frame.ms_at(left), (width * frame.span_ms()).round().max(1.0));
        let last = vec![self.song.sequence().len() - 1];
        let is_plain = |param| self.song.range(&self.place, param).is_none();
        let is_rest = self.song.value(&self.place, Param::RestMs).is_some() && is_plain(Param::RestMs);
        let is_once = self.song.value(&self.place, Param::Repeat) == Some(1.0) && is_plain(Param::Repeat);
        let (before, left_over_ms) = if is_rest && is_once && (from_ms < end_ms || self.place == last) {
            let gap_ms = (from_ms - chosen_ms.start).round().max(1.0);
            (
                self.edited(Edit::Set(Param::RestMs, gap_ms))?,
                chosen_ms.end - chosen_ms.start - gap_ms - length_ms,
            )
        } else if from_ms >= end_ms {
            (self.at(last).with_rest(from_ms - end_ms)?, 0.0)
        } else {
            (self.clone(), 0.0)
        };
        let points = line.iter().map(|[x, y]| ((x - left) / width, y.clamp(0.01, 0.99) * frame.top_hz));
        let added = before.edited(Edit::AddSyllable)?.edited(Edit::Set(Param::LengthMs, length_ms))?;
        let drawn = added.edited(Edit::Points(points.collect()))?;
        Some(drawn.with_rest(left_over_ms)?.at(drawn.place))
    }

    /// With a rest after the chosen step, and that chosen, unless it would be under 1 ms.
    fn with_rest(&self, ms: f64) -> Option<Self> {
        if ms < 1.0 {
            Some(self.clone())
        } else {
            self.edited(Edit::AddRest)?.edited(Edit::Set(Param::RestMs, ms.round()))
        }
    }
}

/// From left to right, without the parts that turn back.
fn forwards(stroke: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut line = stroke.to_vec();
    if line.first().map(|first| first[0]) > line.last().map(|last| last[0]) {
        line.reverse();
    }
    line.dedup_by(|next, kept| next[0] < kept[0] + 0.001);
    line
}

/// Ramer, Douglas and Peucker's method, by the distance in pitch.
fn simplified(line: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let [first, .., last] = *line else { return line.to_vec() };
    let off_chord = |&index: &usize| {
        let [x, y] = line[index];
        (y - first[1] - (last[1] - first[1]) * (x - first[0]) / (last[0] - first[0])).abs()
    };
    match (1..line.len() - 1).max_by(|a, b| off_chord(a).total_cmp(&off_chord(b))) {
        Some(worst) if off_chord(&worst) > TOLERANCE => {
            [&simplified(&line[..=worst])[..], &simplified(&line[worst..])[1..]].concat()
        }
        _ => vec![first, last],
    }
}
