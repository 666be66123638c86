//! A line drawn freehand, as a syllable.

use super::{Draft, Frame};
use birdsmith_song::{Edit, Param, Take};

/// A point is left out if the line passes within this share of the picture's height without it.
const TOLERANCE: f64 = 0.012;

/// A narrower stroke, as a share of the picture, is a slip of the hand.
const LEAST_WIDTH: f64 = 0.005;

impl Draft {
    /// With `stroke`, in shares of `frame`, as a new syllable: where it was drawn if that is after the
    /// end of `take`, and else after the chosen step.
    pub(super) fn with_stroke(&self, stroke: &[[f64; 2]], frame: &Frame, take: &Take) -> Option<Self> {
        let line = simplified(&forwards(stroke));
        let (left, width) = (line.first()?[0], line.last()?[0] - line.first()?[0]);
        if width < LEAST_WIDTH {
            return None;
        }
        let gap_ms = (frame.ms_at(left) - take.length_ms()).round();
        let before = match gap_ms {
            1.0.. => {
                let last = self.at(vec![self.song.sequence().len() - 1]);
                last.edited(Edit::AddRest)?.edited(Edit::Set(Param::RestMs, gap_ms))?
            }
            _ => self.clone(),
        };
        let points = line.iter().map(|[x, y]| ((x - left) / width, y.clamp(0.01, 0.99) * frame.top_hz));
        let length = Edit::Set(Param::LengthMs, (width * frame.span_ms()).round().max(1.0));
        before.edited(Edit::AddSyllable)?.edited(length)?.edited(Edit::Points(points.collect()))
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
