mod birds;
mod edit;
mod explore;
mod export;
mod file;
mod formulas;
mod import;
mod medley;
mod output;
mod points;
mod refusals;
mod share;
mod sound;
mod steps;
mod takes;
mod timbre;
mod timing;

use birdsmith_song::{Error, Song, compile};
use birdsmith_synth::Player;
use serde_json::{Value, json};

fn read(file: &Value) -> Result<Song, Error> {
    Song::from_json(file.to_string().as_bytes())
}

/// A song file with one syllable, `a`.
fn file_of(syllable: Value, sequence: Value) -> Value {
    json!({ "version": 1, "syllables": { "a": syllable }, "sequence": sequence })
}

fn lone(syllable: Value) -> Song {
    read(&file_of(syllable, json!([{ "play": "a" }]))).unwrap()
}

fn render(song: &Song, rate: u32) -> Vec<i16> {
    let score = compile(song, rate, 0).unwrap();
    let mut samples = vec![1; score.samples() as usize];
    assert_eq!(Player::new(score).render(&mut samples), samples.len());
    samples
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(result: Result<T, Error>, parts: &[&str]) {
    let message = result.unwrap_err().to_string();
    for part in parts {
        assert!(message.contains(part), "`{part}` is not in: {message}");
    }
}

/// How many turns a glide's phase can lag after `samples`: its slope is short by up to 2^-32 of a turn.
fn slope_rounding(samples: f64) -> f64 {
    samples * samples / 2f64.powi(33)
}
