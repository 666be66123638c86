//! Writes notes as a song file.

use crate::note::{Note, Point};
use birdsmith_song::{Error, Song};
use serde_json::{Value, json};

/// A longer note is written as several syllables, so that a hundredth of a percent still tells its points apart.
const LONGEST_SYLLABLE_MS: f32 = 1000.0;
const MOST_POINTS: usize = 500;

/// The deviation of a rough pitch, as a share of how far it can reach.
const DEVIATION_PER_REACH: f32 = 0.47;

/// Less is not heard.
const LEAST_ROUGHNESS_PERCENT: f32 = 1.0;

/// Well below half of the rate at which a tracing is tried out.
const HIGHEST_HZ: f32 = 15_800.0;

/// Syllables in the order that they were added, which a JSON value would not keep.
#[derive(Default)]
pub(crate) struct Manuscript {
    syllables: Vec<String>,
}

impl Manuscript {
    /// Returns the step that plays it.
    pub(crate) fn add(&mut self, kind: &str, syllable: &Value) -> Value {
        let name = format!("{kind} {}", self.syllables.len() + 1);
        self.syllables.push(format!(r#""{name}":{syllable}"#));
        json!({ "play": name })
    }

    pub(crate) fn finish(self, sequence: Vec<Value>) -> Result<Song, Error> {
        let (syllables, sequence) = (self.syllables.join(","), Value::from(sequence));
        Song::from_json(
            format!(r#"{{"version":1,"syllables":{{{syllables}}},"sequence":{sequence}}}"#).as_bytes(),
        )
    }
}

/// Steps one after the other, from a time on.
pub(crate) struct Line {
    pub(crate) steps: Vec<Value>,
    pub(crate) ms: f32,
}

impl Line {
    pub(crate) fn from(ms: f32) -> Self {
        Self { steps: Vec::new(), ms }
    }

    pub(crate) fn rest_until(&mut self, ms: f32) {
        let gap = (ms - self.ms).round();
        if gap >= 1.0 {
            self.steps.push(json!({ "rest_ms": gap }));
            self.ms += gap;
        }
    }
}

/// `ms` long, with levels multiplied by `scale`.
pub(crate) fn song(notes: &[Note], ms: f32, scale: f32) -> Result<Song, Error> {
    let mut notes: Vec<&Note> = notes.iter().collect();
    notes.sort_by(|a, b| a.start().total_cmp(&b.start()));
    let (mut manuscript, mut whole, mut rest) = (Manuscript::default(), Line::from(0.0), &notes[..]);
    while let Some(first) = rest.first() {
        // Notes that overlap, directly or through others, sound together.
        let mut end = first.end();
        let count = rest
            .iter()
            .take_while(|note| {
                note.start() < end && {
                    end = end.max(note.end());
                    true
                }
            })
            .count();
        let mut lanes: [Line; birdsmith_synth::MAX_VOICES] =
            std::array::from_fn(|_| Line::from(first.start()));
        for note in &rest[..count] {
            let lane = &mut lanes[note.lane];
            lane.rest_until(note.start());
            lane.steps
                .extend(syllables(note, scale).iter().map(|(kind, syllable)| manuscript.add(kind, syllable)));
            lane.ms = note.end();
        }
        whole.rest_until(first.start());
        let mut voices: Vec<_> =
            lanes.into_iter().map(|lane| lane.steps).filter(|steps| !steps.is_empty()).collect();
        let voice = |mut steps: Vec<Value>| {
            if steps.len() == 1 { steps.remove(0) } else { json!({ "phrase": steps }) }
        };
        match voices.len() {
            1 => whole.steps.append(&mut voices[0]),
            _ => whole.steps.push(json!({ "together": voices.into_iter().map(voice).collect::<Vec<_>>() })),
        }
        (whole.ms, rest) = (end, &rest[count..]);
    }
    whole.rest_until(ms.max(1.0));
    manuscript.finish(whole.steps)
}

/// Mostly one. Several have no fades between them, so the wave runs on.
fn syllables(note: &Note, scale: f32) -> Vec<(&'static str, Value)> {
    let (mut found, mut from) = (Vec::new(), note.start());
    while from < note.end() {
        let first = note.points.partition_point(|point| point.ms < from + 0.2);
        let crowded = note.points.get(first + MOST_POINTS).map_or(note.end(), |point| point.ms.floor());
        let to = crowded.min(from + LONGEST_SYLLABLE_MS);
        let inside = note.points[first..].iter().copied().take_while(|point| point.ms < to - 0.2);
        let points: Vec<_> = [note.at(from)].into_iter().chain(inside).chain([note.at(to)]).collect();
        found.push(drawn(&points, &note.harmonics, scale * note.crest()));
        from = to;
    }
    found
}

pub(crate) fn rounded(value: f32, decimals: i32) -> f64 {
    (f64::from(value) * 10f64.powi(decimals)).round() / 10f64.powi(decimals)
}

/// Returns a word for what it is, too.
fn drawn(points: &[Point], harmonics: &[f32], scale: f32) -> (&'static str, Value) {
    let (start, length) = (points[0].ms, points[points.len() - 1].ms - points[0].ms);
    let extreme = |value: fn(&Point) -> f32, pick: fn(f32, f32) -> f32| {
        points.iter().map(value).fold(value(&points[0]), pick)
    };
    let (low, high) =
        (extreme(|point| point.hz, f32::min).floor(), extreme(|point| point.hz, f32::max).floor() + 1.0);
    let level = extreme(|point| point.level, f32::max).max(f32::MIN_POSITIVE);
    let pairs = |height: &dyn Fn(&Point) -> f32| -> Vec<[f64; 2]> {
        points
            .iter()
            .map(|point| {
                [
                    rounded(100.0 * (point.ms - start) / length, 2),
                    rounded(100.0 * height(point).clamp(0.0, 1.0), 1),
                ]
            })
            .collect()
    };
    let percent = (100.0 * scale * level).min(100.0);
    let mut syllable = json!({
        "curve": "drawn",
        "straight": true,
        "start_hz": low,
        "stop_hz": high,
        "points": pairs(&|point| (point.hz - low) / (high - low)),
        "length_ms": length,
        "envelope": {
            "level_percent": rounded(percent, if percent < 1.0 { 3 } else if percent < 10.0 { 2 } else { 1 }),
            "points": pairs(&|point| point.level / level),
        },
    });
    let kind = colour(&mut syllable, [low, high], points[0].width_hz, harmonics);
    (kind, syllable)
}

/// Gives it its harmonics and roughness, and returns a word for what it then is.
pub(crate) fn colour(
    syllable: &mut Value,
    [low, high]: [f32; 2],
    width_hz: f32,
    harmonics: &[f32],
) -> &'static str {
    let roughness = (100.0 * (width_hz / DEVIATION_PER_REACH).min(HIGHEST_HZ - high) / low).min(90.0);
    if roughness >= LEAST_ROUGHNESS_PERCENT {
        syllable["roughness_percent"] = json!(rounded(roughness, 1));
    }
    let Some(strongest) = harmonics.iter().copied().reduce(f32::max) else {
        return if roughness > 5.0 { "rasp" } else { "note" };
    };
    let percent = |strength: &f32| rounded(100.0 * strength / strongest.max(f32::MIN_POSITIVE), 1);
    syllable["harmonics"] = harmonics.iter().map(percent).collect();
    "call"
}
